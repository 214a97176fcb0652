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

Formula Construction::step(Action action, std::uint32_t target) {
  return formulas_.move(guard_of(algebra_.doing(action)), state(target));
}

Formula Construction::provided(Diagram condition, Formula moves) {
  return formulas_.move(guard_of(condition), moves);
}

Formula Construction::expand(std::uint32_t key) {
  std::vector<Formula> moves;
  for (const Move move : listed(factored(key))) {
    moves.push_back(formulas_.move(move.guard, move.target));
  }
  return formulas_.disjoin(moves);
}

// Like `moves_of`, but successive states share most of their transitions, and so their lists.
std::span<const Move> Construction::listed(Formula transition) {
  algebra_.budget().poll();
  return lists_.memoised(transition.id, [&] { return moves_.copy(list(transition)); });
}

std::vector<Move> Construction::list(Formula transition) {
  if (formulas_.is_leaf(transition)) {
    return {{any_letter, transition}};
  }
  // A conjunction has guards, and one other operand.
  Guard shared = any_letter;
  std::vector<Move> all;
  for (const Formula operand : formulas_.operands(transition)) {
    if (formulas_.kind(operand) == Formulas::Kind::guard) {
      shared = algebra_.conjoin(shared, automaton_.guard_of(operand));
    } else {
      std::ranges::copy(listed(operand), std::back_inserter(all));
    }
  }
  algebra_.budget().poll(all.size());
  std::ranges::stable_sort(all, {}, &Move::target);
  std::vector<Move> merged;
  for (const Move move : all) {
    const Guard guard = algebra_.conjoin(shared, move.guard);
    if (!merged.empty() && merged.back().target == move.target) {
      merged.back().guard = algebra_.disjoin(merged.back().guard, guard);
    } else if (guard != no_letter) {
      merged.push_back({guard, move.target});
    }
  }
  return merged;
}

}  // namespace upto::kat
