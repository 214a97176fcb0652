// Temporal formulas have too many letters to list, so the engines that let a SAT solver choose
// them go first: `pdr` settles most questions in a few calls, and `bmc` finds the longer traces of
// tightly constrained specifications.
#include "core/engines/auto/plans.h"
#include "core/engines/bmc.h"
#include "core/engines/engines.h"

namespace upto {

Plan plan_for_traces(const Problem& problem) {
  if (!problem.automaton.has(Origin::temporal)) {
    return {};
  }
  return {
      {"pdr", make_pdr, 100'000, 0, true},
      {"bmc", make_bmc, 100'000, 0, true},
      {"congruence", make_congruence, 10'000, 2, true},
      {"reverse", make_reverse, 10'000, 3, true},
  };
}

}  // namespace upto
