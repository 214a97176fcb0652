#include "core/engines/reduce/guard_oracle.h"

#include <algorithm>

#include "core/algebra/props_algebra.h"
#include "core/algebra/range_algebra.h"

namespace upto {

GuardOracle::GuardOracle(Algebra& algebra)
    : algebra_(algebra),
      handles_are_canonical_(dynamic_cast<RangeAlgebra*>(&algebra) != nullptr ||
                             dynamic_cast<PropsAlgebra*>(&algebra) != nullptr) {}

Guard GuardOracle::disjoin_distinct(Guard left, Guard right) {
  const auto [first, second] = std::minmax(left.id, right.id);
  return disjunctions_.memoised(pair_key(first, second),
                                [&] { return algebra_.disjoin(left, right); });
}

bool GuardOracle::satisfiable(Guard guard) {
  return satisfiable_.memoised(guard.id, [&] {
    ++checks_;
    return algebra_.satisfiable(guard);
  });
}

std::optional<Letter> GuardOracle::letter_only_in(Guard inside, Guard outside) {
  ++checks_;
  return algebra_.witness(algebra_.subtract(inside, outside));
}

Guard GuardOracle::classify(Guard guard) {
  const auto holds = [&](Guard item, Letter letter) {
    algebra_.budget().poll();
    return algebra_.contains(item, letter);
  };
  const auto separate = [&](Guard left, Guard right) {
    const std::optional<Letter> letter = letter_only_in(left, right);
    return letter ? letter : letter_only_in(right, left);
  };
  Guard first = no_letter;
  if (!handles_are_canonical_) {
    first = classes_.classify(guard, holds, separate);
  } else if (satisfiable(guard)) {
    first = guard;
  }
  if (guard.id >= canonical_.size()) {
    canonical_.resize(2 * std::size_t{guard.id} + 2);
  }
  canonical_[guard.id] = first;
  return first;
}

}  // namespace upto
