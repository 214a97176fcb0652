// Antichains settle most questions about expressions, and determinising settles those whose sides
// are alike. The engines that need a SAT solver wait until both have had a few milliseconds.
#include "core/engines/auto/plans.h"
#include "core/engines/engines.h"

namespace upto {

Plan general_plan(const Problem& /*problem*/) {
  return {
      {"antichain", make_lazy_antichain, 20'000, 0, true},
      {"determinize", make_determinize, 10'000, 0, true},
      {"reverse", make_reverse, 5'000, 3, true},
      {"congruence", make_lazy_congruence, 5'000, 4, true},
      {"pdr", make_pdr, 5'000, 5, true},
  };
}

}  // namespace upto
