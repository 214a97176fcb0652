#pragma once

#include <string_view>

#include "core/automata/language.h"

namespace upto {

// An SMT-LIB term of sort RegLan, read over `unicode`.
LanguagePointer parse_smt_regex(std::string_view term, Budget& budget);

}  // namespace upto
