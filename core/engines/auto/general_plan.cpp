// Antichains settle most questions about expressions, and determinising settles those whose sides
// are alike. Automata that are written out tend to alternate, which costs `reverse` nothing. The
// engines that need a SAT solver wait until the others have had a few milliseconds.
#include "core/engines/auto/plans.h"
#include "core/engines/engines.h"
#include "core/engines/lazy/refinement.h"

namespace upto {

Plan general_plan(const Problem& problem) {
  const bool has_tables = problem.automaton.has(Origin::table);
  Plan plan = {
      {"antichain", make_lazy_antichain, 20'000, 0, true},
      {"determinize", make_determinize, 10'000, 0, true},
      {"congruence", make_lazy_congruence, 5'000, 4, true},
      {"reverse", make_reverse, has_tables ? 40'000U : 5'000U, has_tables ? 0U : 3U, true},
      {"pdr", make_pdr, 5'000, 5, true},
  };
  if (rejecting_conjuncts(problem) >= 4) {
    plan.insert(plan.begin(), {"antichain", make_refining_antichain, 60'000, 0, true});
  }
  return plan;
}

}  // namespace upto
