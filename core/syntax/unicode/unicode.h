// Unicode's properties and case rules.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/algebra/range_set.h"

namespace upto::unicode {

inline constexpr char32_t last_code_point = 0x10FFFF;

// `name` in lower case, without spaces, hyphens and underscores.
std::string loose_name(std::string_view name);

// Takes the loose name of a binary property, or of a value after "gc=", "sc=", "scx=" or "bc=".
std::optional<RangeSet> find_property(std::string_view name);

// The same for a name that is known to exist.
RangeSet property(std::string_view name);

// Which characters count as the same when case is ignored.
enum class CaseRule {
  ascii,
  folding,     // those with the same simple case folding
  python,      // those with the same lower case or the same upper case
  upper_unit,  // those whose upper case is the same UTF-16 unit, ASCII being kept apart
};

// Appends the other cases of all members. The result is not normalised.
void add_other_cases(std::vector<Range>& ranges, CaseRule rule);

}  // namespace upto::unicode
