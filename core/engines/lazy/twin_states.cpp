#include "core/engines/lazy/twin_states.h"

#include <algorithm>
#include <array>

#include "core/automata/moves.h"
#include "core/base/run_interner.h"

namespace upto {

TwinStates::TwinStates(const Problem& problem)
    : automaton_(problem.automaton), formulas_(automaton_.formulas()), stepper_(problem.stepper) {
  std::vector<State> states = automaton_.reachable_states(problem.left);
  std::ranges::copy(automaton_.reachable_states(problem.right), std::back_inserter(states));
  std::ranges::sort(states);
  states.erase(std::unique(states.begin(), states.end()), states.end());
  first_twins_.resize(automaton_.state_count());
  std::array<Formula, 2> first_by_acceptance;
  for (const State state : states) {
    leaves_.push_back(automaton_.leaf(state));
    Formula& first = first_by_acceptance[formulas_.accepts(leaves_.back()) ? 1 : 0];
    first = first.valid() ? first : leaves_.back();
    first_twins_[state.id] = first;
  }
  while (refine()) {
    merged_ = {};
  }
}

// Says whether any block was split.
bool TwinStates::refine() {
  const std::span<const Choice> choices = stepper_.choices(leaves_);
  RunInterner<Formula> signatures;
  std::vector<Formula> firsts;
  std::vector<Formula> refined = first_twins_;
  for (const Formula leaf : leaves_) {
    std::vector<Formula> signature{merged(leaf)};
    for (const Choice choice : choices) {
      const Formula successor = merged(stepper_.step(leaf, choice));
      signature.push_back(formulas_.disjoin(cubes_of(automaton_, successor)));
    }
    const std::uint32_t block = signatures.intern(signature);
    if (block == firsts.size()) {
      firsts.push_back(leaf);
    }
    refined[formulas_.state_in(leaf).id] = firsts[block];
  }
  return std::exchange(first_twins_, refined) != refined;
}

Formula TwinStates::merged(Formula configuration) {
  automaton_.budget().poll();
  if (formulas_.is_leaf(configuration)) {
    return dual_if(is_dual(configuration), first_twins_[formulas_.state_in(configuration).id]);
  }
  return merged_.memoised(configuration.id, [&] {
    return formulas_.rebuild(configuration, [&](Formula operand) { return merged(operand); });
  });
}

Formula TwinStates::equations() {
  std::vector<Formula> all;
  for (const Formula leaf : leaves_) {
    all.push_back(formulas_.equate(leaf, merged(leaf)));
  }
  return formulas_.conjoin(all);
}

}  // namespace upto
