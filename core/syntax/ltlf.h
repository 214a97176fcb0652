#pragma once

#include <string_view>

#include "core/automata/language.h"

namespace upto {

enum class LtlfSyntax { plain, spin, spot };

// `alphabet` is unspecified, props or smt.
LanguagePointer parse_ltlf(std::string_view text, LtlfSyntax syntax, const Alphabet& alphabet,
                           Budget& budget);

}  // namespace upto
