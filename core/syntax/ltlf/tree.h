// An LTLf formula as it was written.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/syntax/ltlf.h"

namespace upto::ltlf {

enum class Operator : std::uint8_t {
  atom,
  truth,
  falsity,
  negation,
  next,
  weak_next,
  eventually,
  always,
  until,
  weak_until,
  release,
  strong_release,
  conjunction,
  disjunction,
  exclusive_or,
  implication,
  equivalence,
};

// A range of bytes in the formula's text.
struct Extent {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
};

struct Node {
  Operator op;
  bool has_until = false;   // whether U, or one of its kin, is reached through Boolean operators
  std::uint32_t left = 0;   // the first operand, or an atom's number
  std::uint32_t right = 0;  // the second operand
  std::uint32_t first = 0;  // the nodes from `first` to this one are its subtree
  Extent extent;            // without the brackets around it
};

struct Tree {
  std::string_view text_of(Extent extent) const {
    return std::string_view(text).substr(extent.begin, extent.end - extent.begin);
  }
  std::uint32_t root() const { return static_cast<std::uint32_t>(nodes.size() - 1); }

  std::string text;
  std::vector<Node> nodes;    // operands first
  std::vector<Extent> atoms;  // the first mention of each, without its braces
  std::vector<std::string> warnings;
};

// Atoms in braces are refused unless `has_terms`.
Tree parse_tree(std::string_view text, LtlfSyntax syntax, bool has_terms, Budget& budget);

}  // namespace upto::ltlf
