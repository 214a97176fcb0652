// Recursion follows the input's nesting, so it runs on a large stack whose end Budget watches.
#pragma once

#include <cstdint>
#include <functional>

namespace upto {

// Runs `action` on a thread with a large stack, waits for it, and rethrows what it threw.
void run_on_large_stack(const std::function<void()>& action);

// The address below which this thread's stack has too little room left to go deeper.
std::uintptr_t stack_floor();

}  // namespace upto
