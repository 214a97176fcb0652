// Automata that outlive a question, and so cannot hold any algebra's guards.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "core/automata/language.h"
#include "core/automata/name_table.h"
#include "core/automata/nfa.h"

namespace upto {

using Gate = Handle<struct GateTag>;

// Boolean formulas over numbered atoms and states, as one DAG whose inputs precede their gates.
class Circuit {
 public:
  enum class Kind : std::uint8_t { atom, state, negation, conjunction, disjunction };

  Gate atom(std::uint32_t number) { return add_leaf(Kind::atom, number); }
  Gate state(std::uint32_t number) { return add_leaf(Kind::state, number); }
  Gate constant(bool value) { return add(value ? Kind::conjunction : Kind::disjunction, {}); }
  // A negation has one input, without states.
  Gate add(Kind kind, std::span<const Gate> inputs);

  Kind kind(Gate gate) const { return gates_[gate.id].kind; }
  bool has_states(Gate gate) const { return gates_[gate.id].has_states; }
  // Of an atom or a state.
  std::uint32_t number(Gate gate) const { return gates_[gate.id].first; }
  std::span<const Gate> inputs(Gate gate) const {
    const Entry& entry = gates_[gate.id];
    return entry.count == 0 ? std::span<const Gate>()
                            : std::span(&inputs_[entry.first], entry.count);
  }
  std::uint32_t size() const { return static_cast<std::uint32_t>(gates_.size()); }

 private:
  struct Entry {
    Kind kind;
    bool has_states;
    std::uint32_t first;
    std::uint32_t count;
  };

  Gate add_leaf(Kind kind, std::uint32_t number);

  std::vector<Entry> gates_;
  std::vector<Gate> inputs_;
};

struct StoredAutomaton {
  Declaration declaration;
  NameTable states;
  Circuit circuit;
  // An atom's guard in one question.
  std::function<Guard(Builder&, std::uint32_t)> read_atom;
};

struct StoredNfa : StoredAutomaton {
  Nfa table;
  std::vector<Gate> labels;
};

struct StoredAfa : StoredAutomaton {
  Gate initial;
  std::vector<std::uint8_t> accepting;
  std::vector<Gate> transitions;
};

// Both are languages with named states.
LanguagePointer language_of(StoredNfa nfa);
LanguagePointer language_of(StoredAfa afa);

}  // namespace upto
