#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/base/budget.h"
#include "core/syntax/regex/tree.h"

namespace upto::regex {

struct Pattern {
  Tree tree;
  NodeId root;
  std::vector<std::string> warnings;
};

// The flags must be among those that the dialect lists.
Pattern parse_pcre(std::string_view text, std::string_view flags, Budget& budget);
Pattern parse_python(std::string_view text, std::string_view flags, Budget& budget);
Pattern parse_ecma(std::string_view text, std::string_view flags, Budget& budget);
Pattern parse_posix(std::string_view text, std::string_view flags, Budget& budget);

inline constexpr std::string_view pcre_flags = "imsxunDJU";
inline constexpr std::string_view python_flags = "imsxau";
inline constexpr std::string_view ecma_flags = "imsuvydg";
inline constexpr std::string_view posix_flags = "ims";

inline bool has_flag(std::string_view flags, char flag) {
  return flags.find(flag) != std::string_view::npos;
}

}  // namespace upto::regex
