// Programs are nearly deterministic, and have too many atoms to list, which suits the engines that
// zip diagrams. The others are for terms whose subset construction explodes.
#include "core/algebra/guarded_string_algebra.h"
#include "core/engines/auto/plans.h"
#include "core/engines/engines.h"

namespace upto {

Plan plan_for_programs(const Problem& problem) {
  if (dynamic_cast<GuardedStringAlgebra*>(&problem.automaton.algebra()) == nullptr) {
    return {};
  }
  return {
      problem.shortest ? Attempt{"pairs", make_pairs, 1'000'000, 0, true}
                       : Attempt{"union-find", make_union_find, 1'000'000, 0, false},
      {"congruence", make_congruence, 100'000, 1, true},
      {"antichain", make_antichain, 100'000, 1, true},
      {"pdr", make_pdr, 100'000, 1, true},
  };
}

}  // namespace upto
