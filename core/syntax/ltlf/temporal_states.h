// The states of all the LTLf formulas in one question.
//
// A subformula stands for its transition: what it asks of the current letter, and of the rest of
// the trace. Transitions are hash-consed and closed under negation, so equal subformulas share a
// state, and so does a subformula with its negation.
#pragma once

#include <vector>

#include "core/automata/builder.h"

namespace upto::ltlf {

class TemporalStates final : public StateSource {
 public:
  static TemporalStates& of(Builder& builder);
  explicit TemporalStates(Automaton& automaton);

  Origin origin() const override { return Origin::temporal; }
  Formula expand(std::uint32_t key) override { return transitions_[key]; }

  // Accepts every word but the empty one.
  Formula non_empty() const { return non_empty_; }

  // A configuration that has this transition, whatever it says of the empty word.
  Formula configuration_with(Formula transition);
  Formula without_empty_word(Formula configuration);

  // From transitions to a transition.
  Formula until(Formula left, Formula right);

 private:
  Formula add_state();
  void define(Formula state, Formula transition);
  bool is_eventuality(Formula transition) const;

  Automaton& automaton_;
  Formulas& formulas_;
  std::vector<Formula> transitions_;
  FlatMap<Formula> by_transition_;  // for the node of a transition, the state of its plain form
  FlatMap<Formula> untils_;
  FlatMap<Formula> eventualities_;  // from the transition of F a to that of a
  Formula non_empty_;
};

}  // namespace upto::ltlf
