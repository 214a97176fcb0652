#pragma once

#include <unistd.h>

#include <cstdint>

namespace upto::cli {

// The memory limit of work in this process, unless another is given.
inline std::uint64_t half_of_physical_memory_mb() {
  const auto pages = static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES));
  return pages * static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE)) / 2 >> 20;
}

}  // namespace upto::cli
