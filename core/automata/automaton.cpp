#include "core/automata/automaton.h"

#include <algorithm>

namespace upto {

bool Automaton::has(Origin origin) const {
  return std::ranges::any_of(sources_,
                             [&](const auto& source) { return source->origin() == origin; });
}

Formula Automaton::add_state(StateSource& source, std::uint32_t key, bool accepting) {
  const Formula leaf = formulas_.add_state(State{state_count()}, accepting);
  states_.push_back({&source, key, leaf, {}});
  return leaf;
}

Formula Automaton::transition(Formula configuration) {
  if (is_constant(configuration)) {
    return configuration;
  }
  if (is_dual(configuration)) {
    return dual(transition(dual(configuration)));
  }
  budget().poll();
  if (!formulas_.is_leaf(configuration)) {
    return compound_transitions_.memoised(configuration.id, [&] {
      return formulas_.rebuild(configuration, [&](Formula part) { return transition(part); });
    });
  }
  const State state = formulas_.state_in(configuration);
  if (!states_[state.id].transition.valid()) {
    const Formula expansion = source(state).expand(key(state));
    states_[state.id].transition = expansion;
  }
  return states_[state.id].transition;
}

Guard Automaton::guard_of(Formula leaf) const {
  const Guard guard = formulas_.guard_in(leaf);
  return is_dual(leaf) ? algebra_.negate(guard) : guard;
}

std::vector<State> Automaton::reachable_states(Formula configuration) {
  std::vector<State> found;
  std::vector<bool> seen;
  const auto visit = [&](const auto& self, Formula formula) -> void {
    budget().poll();
    if (node_of(formula) >= seen.size()) {
      seen.resize(2 * std::size_t{formulas_.node_count()});
    }
    if (seen[node_of(formula)]) {
      return;
    }
    seen[node_of(formula)] = true;
    if (formulas_.kind(formula) == Formulas::Kind::state) {
      found.push_back(formulas_.state_in(formula));
    }
    for (const Formula operand : formulas_.operands(formula)) {
      self(self, operand);
    }
  };
  visit(visit, configuration);
  for (std::size_t next = 0; next < found.size(); ++next) {
    visit(visit, transition(leaf(found[next])));
  }
  return found;
}

}  // namespace upto
