// From any configuration back to a regular expression.
#pragma once

#include <optional>
#include <string>

#include "core/automata/builder.h"

namespace upto {

struct PatternLimits {
  std::uint64_t size;  // about as many characters
  std::uint64_t work;
};

inline constexpr PatternLimits export_limits = {100'000, 40'000'000};

// A small term for `configuration`, without assertions or embedded configurations, or nothing if
// none is found within the limits.
std::optional<Term> pattern_of(Builder& builder, Formula configuration, PatternLimits limits);

// The same, but only where it is the configuration's own term, which costs nothing to find.
std::optional<Term> own_pattern_of(Builder& builder, Formula configuration);

// A regex that would fit on a line or two, if the alphabet is `unicode` and there is one.
std::optional<std::string> short_regex_of(Builder& builder, Formula configuration);

// For the formats that are regular expressions.
void require_unicode(const Language& language, std::string_view format);
[[noreturn]] void reject_large_pattern();

// In capitals, with no leading zeros.
std::string hexadecimal(char32_t number);

}  // namespace upto
