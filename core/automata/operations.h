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

// The same language, whose errors at building time (a bad guard, say) fall under `pointer`.
// For a front end's language only, and not for one that a session keeps.
LanguagePointer located_at(std::string pointer, LanguagePointer language);

}  // namespace upto
