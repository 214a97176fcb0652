#include "core/syntax/ltlf/temporal_states.h"

namespace upto::ltlf {
namespace {

// Formulas flatten, so a U (b U (c U …)) would copy its ever longer tail at each level.
constexpr std::size_t most_copied_operands = 32;

}  // namespace

TemporalStates& TemporalStates::of(Builder& builder) {
  static const char key = 0;
  return builder.shared_source<TemporalStates>(&key, builder.automaton());
}

TemporalStates::TemporalStates(Automaton& automaton)
    : automaton_(automaton), formulas_(automaton.formulas()), non_empty_(add_state()) {}

Formula TemporalStates::add_state() {
  transitions_.push_back(true_formula);
  return automaton_.add_state(*this, static_cast<std::uint32_t>(transitions_.size() - 1), false);
}

void TemporalStates::define(Formula state, Formula transition) {
  transitions_[automaton_.key(formulas_.state_in(state))] = transition;
  by_transition_.try_insert(node_of(transition), dual_if(is_dual(transition), state));
}

Formula TemporalStates::configuration_with(Formula transition) {
  if (is_constant(transition)) {
    return transition;
  }
  if (const Formula* known = by_transition_.find(node_of(transition))) {
    return dual_if(is_dual(transition), *known);
  }
  const Formula state = add_state();
  define(state, transition);
  return state;
}

Formula TemporalStates::without_empty_word(Formula configuration) {
  return formulas_.accepts(configuration) ? formulas_.conjoin(non_empty_, configuration)
                                          : configuration;
}

bool TemporalStates::is_eventuality(Formula transition) const {
  return eventualities_.find(transition.id) != nullptr;
}

Formula TemporalStates::until(Formula left, Formula right) {
  // a U true = true, a U false = false, false U b = b U b = b, and a U F b = F b.
  if (is_constant(right) || left == false_formula || left == right || is_eventuality(right)) {
    return right;
  }
  // !b U b = F b.
  if (left == dual(right)) {
    left = true_formula;
  }
  // On a finite trace, F G b says that b holds at the last step.
  if (left == true_formula && is_eventuality(dual(right))) {
    right = formulas_.conjoin(dual(non_empty_), dual(*eventualities_.find(dual(right).id)));
    return until(left, right);
  }
  return untils_.memoised(pair_key(left.id, right.id), [&] {
    // a U b = b | (a & X (a U b)) = (b | a) & (b | X (a U b)).
    const Formula state = add_state();
    const bool is_long = formulas_.kind(right) == Formulas::Kind::disjunction &&
                         formulas_.operands(right).size() > most_copied_operands;
    const Formula transition =
        is_long ? formulas_.conjoin(formulas_.disjoin(right, left), formulas_.disjoin(right, state))
                : formulas_.disjoin(right, formulas_.conjoin(left, state));
    define(state, transition);
    if (left == true_formula) {
      eventualities_.try_insert(transition.id, right);
    }
    return transition;
  });
}

}  // namespace upto::ltlf
