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
  // A first turn must be long enough to turn a large formula into clauses.
  const std::uint64_t slice =
      100'000 + 40 * std::uint64_t{problem.automaton.formulas().node_count()};
  return {
      {"pdr", make_pdr, slice, 0, true},
      {"bmc", make_bmc, slice, 0, true},
      {"reverse", make_reverse, slice / 8, 1, true},
      {"congruence", make_congruence, slice / 8, 3, true},
  };
}

}  // namespace upto
