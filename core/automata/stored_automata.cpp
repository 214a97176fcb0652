#include "core/automata/stored_automata.h"

#include <algorithm>

#include "core/algebra/diagram_algebra.h"
#include "core/automata/builder.h"
#include "core/automata/named_states.h"
#include "core/automata/nfa_conversion.h"

namespace upto {
namespace {

// The guards of a circuit's gates without states, in one question.
class GateGuards {
 public:
  GateGuards(const StoredAutomaton& stored, Builder& builder)
      : algebra_(builder.algebra()), diagrams_(dynamic_cast<DiagramAlgebra*>(&algebra_)) {
    const Circuit& circuit = stored.circuit;
    for (Gate gate{0}; gate.id < circuit.size(); ++gate.id) {
      builder.budget().poll();
      if (circuit.has_states(gate)) {
        guards_.emplace_back();
      } else if (circuit.kind(gate) == Circuit::Kind::atom) {
        guards_.push_back(stored.read_atom(builder, circuit.number(gate)));
      } else if (circuit.kind(gate) == Circuit::Kind::negation) {
        guards_.push_back(algebra_.negate(guards_[circuit.inputs(gate)[0].id]));
      } else {
        guards_.push_back(join(circuit.kind(gate), circuit.inputs(gate)));
      }
    }
  }

  // For a gate that labels a move. Whole labels make far fewer letter classes than their names.
  Guard label(Gate gate) const {
    const Guard guard = guards_[gate.id];
    return diagrams_ == nullptr ? guard : diagrams_->atom(diagram_of(guard));
  }

 private:
  // By halves, since adding one operand at a time would copy the growing result each time.
  Guard join(Circuit::Kind kind, std::span<const Gate> inputs) {
    const bool all = kind == Circuit::Kind::conjunction;
    if (inputs.empty()) {
      return all ? any_letter : no_letter;
    }
    if (inputs.size() == 1) {
      return guards_[inputs[0].id];
    }
    algebra_.budget().poll();
    const Guard left = join(kind, inputs.first(inputs.size() / 2));
    const Guard right = join(kind, inputs.subspan(inputs.size() / 2));
    return all ? algebra_.conjoin(left, right) : algebra_.disjoin(left, right);
  }

  Algebra& algebra_;
  DiagramAlgebra* diagrams_;
  std::vector<Guard> guards_;
};

template <typename Stored>
class StoredLanguage : public NamedStatesLanguage {
 public:
  explicit StoredLanguage(Stored stored)
      : NamedStatesLanguage(std::move(stored.declaration)),
        stored_(std::make_shared<const Stored>(std::move(stored))) {}

  std::optional<std::uint32_t> find_state(std::string_view name) const override {
    const std::uint32_t number = stored_->states.find(name);
    return number == NameTable::absent ? std::nullopt : std::optional(number);
  }
  const NameTable& state_names() const override { return stored_->states; }

 protected:
  std::shared_ptr<const Stored> stored_;
};

std::vector<Guard> label_guards(const StoredNfa& stored, Builder& builder) {
  const GateGuards gates(stored, builder);
  std::vector<Guard> guards;
  for (const Gate label : stored.labels) {
    guards.push_back(gates.label(label));
  }
  return guards;
}

class StoredNfaSource : public NfaSource {
 public:
  StoredNfaSource(const std::shared_ptr<const StoredNfa>& stored, Builder& builder)
      : NfaSource(builder.automaton(), {stored, &stored->table}, label_guards(*stored, builder)) {}
};

class StoredNfaLanguage : public StoredLanguage<StoredNfa> {
 public:
  using StoredLanguage::StoredLanguage;

  Formula build(Builder& builder) const override { return source(builder).initial(); }

  Formula build_reversed(Builder& builder) const override {
    if (&builder.rules() != &WordRules::plain()) {
      return Language::build_reversed(builder);
    }
    Automaton& automaton = builder.automaton();
    auto mirror = std::make_shared<const Nfa>(reversed(stored_->table, builder.budget()));
    return automaton.add_source<NfaSource>(automaton, mirror, label_guards(*stored_, builder))
        .initial();
  }

  Formula build_state(Builder& builder, std::uint32_t number) const override {
    return source(builder).leaf(number);
  }

 private:
  NfaSource& source(Builder& builder) const {
    return builder.shared_source<StoredNfaSource>(this, stored_, builder);
  }
};

class StoredAfaSource : public StateSource {
 public:
  StoredAfaSource(const StoredAfa& stored, Builder& builder) : stored_(stored) {
    for (std::uint32_t state = 0; state < stored.accepting.size(); ++state) {
      builder.budget().poll();
      leaves_.push_back(builder.automaton().add_state(*this, state, stored.accepting[state] != 0));
    }
    build_gates(builder);
  }

  Origin origin() const override { return Origin::table; }
  Formula expand(std::uint32_t key) override { return gates_[stored_.transitions[key].id]; }

  Formula leaf(std::uint32_t state) const { return leaves_[state]; }
  Formula initial() const { return gates_[stored_.initial.id]; }

 private:
  void build_gates(Builder& builder) {
    const Circuit& circuit = stored_.circuit;
    const GateGuards guards(stored_, builder);
    Formulas& formulas = builder.formulas();
    gates_.resize(circuit.size());
    const auto formula_of = [&](Gate gate) {
      builder.budget().poll();
      if (!circuit.has_states(gate)) {
        gates_[gate.id] = formulas.guard(guards.label(gate));
      }
      return gates_[gate.id];
    };
    std::vector<Formula> operands;
    for (Gate gate{0}; gate.id < circuit.size(); ++gate.id) {
      if (circuit.kind(gate) == Circuit::Kind::state) {
        gates_[gate.id] = leaves_[circuit.number(gate)];
      } else if (circuit.has_states(gate)) {
        operands.clear();
        std::ranges::transform(circuit.inputs(gate), std::back_inserter(operands), formula_of);
        const bool all = circuit.kind(gate) == Circuit::Kind::conjunction;
        gates_[gate.id] = all ? formulas.conjoin(operands) : formulas.disjoin(operands);
      }
    }
    std::ranges::for_each(stored_.transitions, formula_of);
    formula_of(stored_.initial);
  }

  const StoredAfa& stored_;
  std::vector<Formula> leaves_;
  std::vector<Formula> gates_;
};

class StoredAfaLanguage : public StoredLanguage<StoredAfa> {
 public:
  using StoredLanguage::StoredLanguage;

  Formula build(Builder& builder) const override { return source(builder).initial(); }

  Formula build_state(Builder& builder, std::uint32_t number) const override {
    return source(builder).leaf(number);
  }

 private:
  StoredAfaSource& source(Builder& builder) const {
    return builder.shared_source<StoredAfaSource>(this, *stored_, builder);
  }
};

}  // namespace

Gate Circuit::add_leaf(Kind kind, std::uint32_t number) {
  gates_.push_back({kind, kind == Kind::state, number, 0});
  return Gate{size() - 1};
}

Gate Circuit::add(Kind kind, std::span<const Gate> inputs) {
  if (inputs.size() == 1 && kind != Kind::negation) {
    return inputs[0];
  }
  const bool with_states = std::ranges::any_of(inputs, [&](Gate gate) { return has_states(gate); });
  gates_.push_back({kind, with_states, static_cast<std::uint32_t>(inputs_.size()),
                    static_cast<std::uint32_t>(inputs.size())});
  inputs_.insert(inputs_.end(), inputs.begin(), inputs.end());
  return Gate{size() - 1};
}

LanguagePointer language_of(StoredNfa nfa) {
  return std::make_shared<StoredNfaLanguage>(std::move(nfa));
}

LanguagePointer language_of(StoredAfa afa) {
  return std::make_shared<StoredAfaLanguage>(std::move(afa));
}

}  // namespace upto
