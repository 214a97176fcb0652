// A KAT term as it was written, with `if` and `while` spelt out.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/automata/name_table.h"
#include "core/base/budget.h"

namespace upto::kat {

struct Tree {
  // 0 is the empty sum, and 1 the empty sequence.
  enum class Kind : std::uint8_t { test, action, negation, sum, sequence, star };

  struct Node {
    Kind kind;
    std::uint32_t name = 0;  // in `tests` or `actions`
    std::vector<std::uint32_t> operands;
  };

  std::vector<Node> nodes;
  std::uint32_t root = 0;
  // Both in the order of their first mention.
  NameTable tests;
  NameTable actions;
  std::vector<std::string> warnings;
};

// Every name that is not among `tests` is an action.
Tree parse_tree(std::string_view text, const std::vector<std::string>& tests, Budget& budget);

}  // namespace upto::kat
