#pragma once

#include <algorithm>

#include "core/base/budget.h"

namespace upto::smt {

// The tighter of two time limits, of which zero means none.
inline std::uint64_t sooner(std::uint64_t first_ms, std::uint64_t second_ms) {
  return first_ms == 0 || second_ms == 0 ? first_ms + second_ms : std::min(first_ms, second_ms);
}

// The budget's own limits, with the time that is left of it, but no more than `most_ms`.
inline Limits limits_within(const Budget& budget, std::uint64_t most_ms) {
  Limits limits = budget.limits();
  if (limits.time_ms != 0) {
    limits.time_ms -= std::min(static_cast<std::uint64_t>(budget.elapsed_ms()), limits.time_ms - 1);
  }
  limits.time_ms = sooner(limits.time_ms, most_ms);
  return limits;
}

}  // namespace upto::smt
