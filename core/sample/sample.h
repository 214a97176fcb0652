#pragma once

#include <optional>
#include <vector>

#include "core/automata/language.h"

namespace upto {

inline constexpr std::size_t most_sampled_words = 1'000'000;

// `count` different words, or all if there are fewer: the shortest first, or with a seed, at
// random. Throws Error or Stopped.
std::vector<Value> sample(const Language& language, std::size_t count,
                          std::optional<std::uint64_t> seed, Budget& budget);

}  // namespace upto
