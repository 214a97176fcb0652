// The form of `auto` that shares its plan with a second core.
#pragma once

#include <functional>

#include "core/engines/engine.h"

namespace upto {

// The second core takes every other attempt of the plan.
struct Sharing {
  bool is_second = false;
  // Asked by the first core between turns: whether the second is at work. It may throw.
  std::function<bool()> has_help;
};

std::unique_ptr<Engine> make_shared_auto(const Problem& problem, Sharing sharing);

}  // namespace upto
