// Temporal formulas have too many letters to list, so the engines that let a SAT solver choose
// them go first: `pdr` settles most questions in a few calls, and `bmc` finds the longer traces of
// tightly constrained specifications. Where few propositions matter at each step, `reverse` and
// `antichain` walk a long trace sooner, one from each end. A system that is written out state by
// state suits `antichain` best.
#include "core/algebra/props_algebra.h"
#include "core/engines/auto/plans.h"
#include "core/engines/bmc.h"
#include "core/engines/engines.h"

namespace upto {
namespace {

// With so few letters, `reverse` has often finished before a SAT solver would have started.
bool has_few_letters(const Problem& problem) {
  constexpr unsigned most_propositions = 6;
  const auto* algebra = dynamic_cast<const PropsAlgebra*>(&problem.automaton.algebra());
  return algebra != nullptr && algebra->variable_count() <= most_propositions;
}

}  // namespace

Plan plan_for_traces(const Problem& problem) {
  if (!problem.automaton.has(Origin::temporal)) {
    return {};
  }
  // A first turn must be long enough to turn a large formula into clauses.
  const std::uint64_t slice =
      100'000 + 40 * std::uint64_t{problem.automaton.formulas().node_count()};
  Plan plan = {
      {"pdr", make_pdr, slice, 0, true},
      {"bmc", make_bmc, slice, 0, true},
      {"antichain", make_lazy_antichain, slice / 8, 2, true},
      {"reverse", make_reverse, slice / 8, 1, true},
      {"congruence", make_congruence, slice / 16, 4, true},
  };
  if (problem.automaton.has(Origin::table)) {
    plan.erase(plan.begin() + 2);
    plan.insert(plan.begin(), {"antichain", make_lazy_antichain, 2 * slice, 0, true});
  } else if (has_few_letters(problem)) {
    plan.erase(plan.begin() + 3);
    plan.insert(plan.begin(), {"reverse", make_reverse, slice / 8, 0, true});
  }
  return plan;
}

}  // namespace upto
