#include "core/syntax/kat/construction.h"

namespace upto::kat {

Construction::Construction(Builder& builder)
    : automaton_(builder.automaton()),
      formulas_(builder.formulas()),
      algebra_(builder.algebra_as<GuardedStringAlgebra>()),
      diagrams_(algebra_.diagrams()),
      programs_(algebra_),
      end_(end_of_run(builder)) {}

Formula Construction::build(const Tree& tree, bool mirrored) {
  return state(start(programs_.translate(tree, mirrored)));
}

Formula Construction::state(std::uint32_t key) {
  if (key == 0) {
    return false_formula;
  }
  return states_.memoised(key, [&] { return automaton_.add_state(*this, key, false); });
}

Formula Construction::ending(Diagram condition) {
  return formulas_.move(guard_of(diagrams_.conjoin(algebra_.closing(), condition)), end_);
}

Formula Construction::transition(Diagram ends, std::vector<Step> steps) {
  algebra_.budget().poll(steps.size());
  std::ranges::stable_sort(steps, {}, &Step::target);
  std::vector<Formula> moves = {ending(ends)};
  for (std::size_t at = 0; at < steps.size();) {
    const std::uint32_t target = steps[at].target;
    Diagram letters = false_diagram;
    for (; at < steps.size() && steps[at].target == target; ++at) {
      letters = diagrams_.disjoin(
          letters, diagrams_.conjoin(algebra_.doing(steps[at].action), steps[at].condition));
    }
    moves.push_back(formulas_.move(guard_of(letters), state(target)));
  }
  return formulas_.disjoin(moves);
}

}  // namespace upto::kat
