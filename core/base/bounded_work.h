#pragma once

#include "core/base/budget.h"

namespace upto {

// Runs `action`, and says whether it ended within `units` of work. A caller's ceiling still throws.
template <typename Action>
bool within_work(Budget& budget, std::uint64_t units, Action&& action) {
  const std::uint64_t work_before = budget.work();
  try {
    const WorkCeiling ceiling(budget, units);
    action();
    return true;
  } catch (const CeilingReached&) {
    if (budget.work() - work_before < units) {
      throw;
    }
    return false;
  }
}

}  // namespace upto
