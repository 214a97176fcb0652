#pragma once

#include <string_view>

#include "core/automata/language.h"

namespace upto {

// Neither keeps a reference to `text`.
LanguagePointer parse_mata(std::string_view text, Budget& budget);
LanguagePointer parse_timbuk(std::string_view text, Budget& budget);

}  // namespace upto
