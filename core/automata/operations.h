// Languages made of other languages. Each throws `alphabet_mismatch`, or `limit` when too deep.
#pragma once

#include "core/automata/language.h"

namespace upto {

inline constexpr std::size_t most_nested_operations = 10'000;

LanguagePointer intersection_of(std::vector<LanguagePointer> parts);
LanguagePointer union_of(std::vector<LanguagePointer> parts);
LanguagePointer complement_of(LanguagePointer language);
LanguagePointer difference_of(LanguagePointer kept, LanguagePointer removed);
LanguagePointer concatenation_of(std::vector<LanguagePointer> parts);
LanguagePointer star_of(LanguagePointer language);
LanguagePointer reversal_of(LanguagePointer language);

}  // namespace upto
