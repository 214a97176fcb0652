// Why is a conjunction empty?
#pragma once

#include "core/engines/decide.h"

namespace upto {

struct Conflict {
  struct Member {
    std::size_t index;  // among the language's conjuncts
    std::string text;
  };

  std::vector<Member> members;
  bool minimal = true;  // false if the budget ran out while it was being shrunk
};

// A minimal set of the conjuncts of an empty `language` that is empty by itself.
Conflict find_conflict(const LanguagePointer& language, const std::string& engine, Budget& budget);

}  // namespace upto
