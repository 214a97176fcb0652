// The sets of characters that PCRE2 names.
#pragma once

#include <optional>
#include <string_view>

#include "core/algebra/range_set.h"

namespace upto::regex {

RangeSet horizontal_space();
RangeSet vertical_space();

// [:name:], with or without the option UCP.
std::optional<RangeSet> pcre_class(std::string_view name, bool unicode_classes);

// \p{name}
std::optional<RangeSet> pcre_property(std::string_view name);

}  // namespace upto::regex
