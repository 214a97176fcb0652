// The files in which model checkers and automata libraries exchange automata.
#pragma once

#include <string>
#include <string_view>

#include "core/automata/language.h"

namespace upto {

// Neither keeps a reference to `text`. Both give languages with named states.
LanguagePointer parse_mata(std::string_view text, Budget& budget);
LanguagePointer parse_timbuk(std::string_view text, Budget& budget);

// Both throw `unsupported` on an alphabet that the format cannot hold. A .mata file keeps any
// alternation; for Timbuk it is removed.
std::string write_mata(const Language& language, Budget& budget);
std::string write_timbuk(const Language& language, Budget& budget);

}  // namespace upto
