#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace upto {

// What an answer cost.
struct Stats {
  // Adds to a counter that only some engines keep.
  void count(std::string_view name, std::uint64_t amount) {
    for (auto& [known, total] : counters) {
      if (known == name) {
        total += amount;
        return;
      }
    }
    counters.emplace_back(name, amount);
  }

  std::uint64_t counter(std::string_view name) const {
    for (const auto& [known, total] : counters) {
      if (known == name) {
        return total;
      }
    }
    return 0;
  }

  std::string engine;
  double ms = 0;
  std::uint64_t explored = 0;
  std::uint64_t solver_calls = 0;
  std::vector<std::pair<std::string, std::uint64_t>> counters;
};

}  // namespace upto
