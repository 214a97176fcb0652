#pragma once

#include <string_view>

#include "core/automata/language.h"
#include "core/base/stats.h"

namespace upto {

struct Reduction {
  LanguagePointer language;  // null unless it was asked for
  std::size_t states = 0;
  std::size_t transitions = 0;
  Stats stats;
};

// `method` is auto, simple, greedy, counting, simulation or minimal. Throws Error or Stopped.
Reduction reduce(const Language& language, std::string_view method, bool keep_language,
                 Budget& budget);

}  // namespace upto
