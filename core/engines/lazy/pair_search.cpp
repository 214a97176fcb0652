#include "core/engines/lazy/pair_search.h"

namespace upto {

Progress PairSearch::step() {
  if (deepest_ == 0) {
    return start();
  }
  if (waiting_.empty()) {
    return Progress::holds;
  }
  const Pair pair = waiting_.top();
  waiting_.pop();
  if (!admit(pair.left, pair.right)) {
    return Progress::running;
  }
  relation_.emplace_back(pair.left, pair.right);
  return expand(pair);
}

Progress PairSearch::start() {
  const Formulas& formulas = problem_.automaton.formulas();
  const auto [left, right] = problem_.as_equality();
  deepest_ = std::max(formulas.depth(left), formulas.depth(right)) + 2;
  if (formulas.accepts(left) != formulas.accepts(right)) {
    failure_ = empty_path;
    return Progress::fails;
  }
  if (is_new(left, right)) {
    waiting_.push({0, empty_path, left, right});
  }
  return Progress::running;
}

Progress PairSearch::expand(const Pair& pair) {
  Automaton& automaton = problem_.automaton;
  Stepper& stepper = problem_.stepper;
  for (const Choice choice : stepper.choices(pair.left, pair.right)) {
    automaton.budget().poll();
    const Formula left = normalised(stepper.step(pair.left, choice));
    const Formula right = normalised(stepper.step(pair.right, choice));
    if (automaton.formulas().accepts(left) != automaton.formulas().accepts(right)) {
      failure_ = trail_.extend(pair.path, choice);
      return Progress::fails;
    }
    if (is_new(left, right)) {
      const std::uint32_t order = problem_.shortest ? 0 : rank(left, right);
      waiting_.push({order, trail_.extend(pair.path, choice), left, right});
    }
  }
  return Progress::running;
}

Formula PairSearch::invariant() {
  Formulas& formulas = problem_.automaton.formulas();
  std::vector<Formula> equations;
  for (const auto& [left, right] : relation_) {
    equations.push_back(formulas.equate(left, right));
  }
  return formulas.conjoin(equations);
}

}  // namespace upto
