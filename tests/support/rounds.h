#pragma once

#include <cstdlib>
#include <string>

// UPTO_TEST_ROUNDS multiplies the number of seeded inputs, for a longer run.
inline unsigned scaled(unsigned count) {
  const char* rounds = std::getenv("UPTO_TEST_ROUNDS");
  return rounds == nullptr ? count : count * static_cast<unsigned>(std::stoul(rounds));
}
