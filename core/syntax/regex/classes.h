// Sets of characters that several dialects name.
#pragma once

#include <optional>
#include <string_view>

#include "core/algebra/range_set.h"

namespace upto::regex {

// A POSIX class such as "alpha", or "word" or "ascii", as the C locale has it.
std::optional<RangeSet> ascii_class(std::string_view name);

// The name of the class behind \d, \s or \w, in either case; empty for any other letter.
std::string_view shorthand_name(char32_t letter);

// `set` for a shorthand in lower case, and its complement for one in upper case.
RangeSet as_shorthand(char32_t letter, RangeSet set);

// The letters and numbers of all scripts, and the underscore.
const RangeSet& unicode_word_characters();

// What \p{key=value} names, or \p{value} where the key is empty. Both are loose names. A bare
// value is a general category or a binary property.
std::optional<RangeSet> keyed_property(std::string_view key, std::string_view value);

}  // namespace upto::regex
