// A symbolic alternating automaton that holds the states of every operand of one question.
#pragma once

#include <memory>
#include <vector>

#include "core/automata/formulas.h"

namespace upto {

// How a source's states are made, which says much about the engines that suit them.
enum class Origin : std::uint8_t { expression, table, temporal, program };

// Bounds on the lengths of the words that something accepts. They need not be tight.
struct Lengths {
  static constexpr std::uint32_t unbounded = 0xFFFFFFFF;

  std::uint32_t shortest = 0;
  std::uint32_t longest = unbounded;
};

// Makes states, and works out their transitions when they are first asked for.
class StateSource {
 public:
  virtual ~StateSource() = default;
  virtual Origin origin() const = 0;

  // The transition of the state that was added with `key`. It may add states, but no atoms.
  virtual Formula expand(std::uint32_t key) = 0;
  virtual Lengths lengths(std::uint32_t /*key*/) const { return {}; }
};

class Automaton {
 public:
  explicit Automaton(Algebra& algebra) : algebra_(algebra), formulas_(algebra.budget()) {}

  Algebra& algebra() const { return algebra_; }
  Budget& budget() const { return algebra_.budget(); }
  Formulas& formulas() { return formulas_; }
  const Formulas& formulas() const { return formulas_; }

  // Makes a source that lives as long as the automaton.
  template <typename Source, typename... Arguments>
  Source& add_source(Arguments&&... arguments) {
    auto source = std::make_unique<Source>(std::forward<Arguments>(arguments)...);
    Source& added = *source;
    sources_.push_back(std::move(source));
    return added;
  }
  bool has(Origin origin) const;

  // A new state, as a leaf.
  Formula add_state(StateSource& source, std::uint32_t key, bool accepting);

  std::uint32_t state_count() const { return static_cast<std::uint32_t>(states_.size()); }
  Formula leaf(State state) const { return states_[state.id].leaf; }
  StateSource& source(State state) const { return *states_[state.id].source; }
  std::uint32_t key(State state) const { return states_[state.id].key; }
  Lengths lengths(State state) const { return source(state).lengths(key(state)); }

  // The transition of any configuration: that of each of its states, put in its place.
  Formula transition(Formula configuration);

  // The guard that a guard leaf means, its sign taken into account.
  Guard guard_of(Formula leaf) const;

  // Every state that `configuration` can reach, expanded, in the order of discovery.
  std::vector<State> reachable_states(Formula configuration);

 private:
  struct StateEntry {
    StateSource* source;
    std::uint32_t key;
    Formula leaf;
    Formula transition;
  };

  Algebra& algebra_;
  Formulas formulas_;
  std::vector<std::unique_ptr<StateSource>> sources_;
  std::vector<StateEntry> states_;
  FlatMap<Formula> compound_transitions_;
};

}  // namespace upto
