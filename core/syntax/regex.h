#pragma once

#include <string>
#include <string_view>

#include "core/algebra/range_set.h"
#include "core/automata/language.h"

namespace upto {

struct RegexOptions {
  enum class Match { full, search };
  enum class Dialect { pcre, python, ecma, posix };

  std::string flags;
  Match match = Match::full;
  Dialect dialect = Dialect::pcre;
};

// Errors in the pattern have the pointer "/regex", and errors in the flags "/flags".
LanguagePointer parse_regex(std::string_view pattern, const RegexOptions& options, Budget& budget);

// A regex for exactly one character, as a guard over `unicode` is.
RangeSet parse_character_set(std::string_view pattern, Budget& budget);

}  // namespace upto
