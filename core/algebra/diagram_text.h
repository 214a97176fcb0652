// Boolean diagrams as infix formulas.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "core/algebra/diagrams.h"

namespace upto {

// ASCII letters and digits, `_` and `.`.
bool is_name_byte(char byte);
// The constant that a bare word spells: `0`, `1`, or `true` or `false` in any letter case.
std::optional<bool> constant_named(std::string_view word);
// `name` as a guard writes it: bare, or else in double quotes, with `\` before `"` and `\`.
std::string quoted_if_needed(std::string_view name);

// How a formula is written with `!`, `&`, `|` and round brackets. The default is a guard's way.
struct Notation {
  std::string_view truth = "true";
  std::string_view falsity = "false";
  bool has_equivalence = true;  // whether `<->` may be used
  std::string (*spell)(std::string_view name) = quoted_if_needed;
};

// Linear in the diagram for nested conjunctions, disjunctions and parities of separate runs of
// variables, and polynomial for any diagram of bounded width.
std::string print_diagram(Diagrams& diagrams, Diagram diagram, const Notation& notation,
                          const std::function<std::string(Variable)>& text_of);

}  // namespace upto
