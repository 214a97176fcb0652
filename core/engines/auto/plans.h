// Which engines `auto` tries on each shape of problem.
#pragma once

#include <string_view>
#include <vector>

#include "core/engines/engine.h"

namespace upto {

// In round r = 0, 1, 2…, from `first_round` on, an attempt runs for `slice << r` units of work.
struct Attempt {
  std::string_view engine;  // the name that the stats give
  EngineFactory make;
  std::uint64_t slice;
  unsigned first_round = 0;
  bool finds_shortest = false;
};

using Plan = std::vector<Attempt>;

// Each is empty unless the problem has its shape.
Plan plan_for_programs(const Problem& problem);
Plan plan_for_traces(const Problem& problem);
Plan plan_for_nfas(const Problem& problem);

// Suits any problem, and can find shortest counterexamples.
Plan general_plan(const Problem& problem);

}  // namespace upto
