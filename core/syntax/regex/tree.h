// What a pattern means, free of its dialect and its flags. Nodes may be shared.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <span>
#include <vector>

#include "core/algebra/range_set.h"
#include "core/base/handle.h"
#include "core/base/hash_index.h"

namespace upto::regex {

using NodeId = Handle<struct NodeTag>;

inline constexpr std::uint32_t unbounded = 0xFFFFFFFF;

// Nodes that every tree has.
inline constexpr NodeId empty_text{0};
inline constexpr NodeId no_text{1};
inline constexpr NodeId any_character{2};
inline constexpr NodeId any_text{3};
inline constexpr NodeId text_start{4};
inline constexpr NodeId text_end{5};

enum class Side : std::uint8_t { left, right };

constexpr Side opposite(Side side) {
  return side == Side::left ? Side::right : Side::left;
}

struct Node {
  enum class Kind : std::uint8_t {
    characters,  // one of its ranges
    sequence,
    choice,    // in order of preference
    repeat,    // of its body, from `least` to `most` times
    look,      // asserts that its body matches on `side` of here
    edge,      // asserts that the text has nothing on `side` of here
    boundary,  // its body, which is \b or, if `negated`, \B; the second child is \w
  };

  Kind kind = Kind::sequence;
  Side side = Side::left;
  bool negated = false;
  bool lazy = false;
  std::uint32_t first = 0;  // of its ranges or its children
  std::uint32_t count = 0;
  std::uint32_t least = 0;
  std::uint32_t most = 0;

  // Derived from the above.
  std::uint32_t shortest = 0;  // bounds on the length of a match
  std::uint32_t longest = 0;
  bool nullable = false;  // matches the empty text whatever surrounds it
  bool has_assertions = false;
  bool one_way = false;  // has at most one match from any place, so backtracking finds no other
};

// Making a node keeps the order in which a backtracking matcher prefers its matches, and
// invalidates the references and spans that were handed out.
class Tree {
 public:
  Tree();

  // The ranges must be normalised. Equal sets get the same node.
  NodeId characters(std::span<const Range> ranges);
  NodeId characters(const RangeSet& set) { return characters(set.ranges()); }
  NodeId character(char32_t only);
  NodeId sequence(std::span<const NodeId> parts);
  NodeId sequence(std::initializer_list<NodeId> parts) { return sequence(std::span(parts)); }
  NodeId choice(std::span<const NodeId> alternatives);
  NodeId choice(std::initializer_list<NodeId> parts) { return choice(std::span(parts)); }
  NodeId repeat(NodeId body, std::uint32_t least, std::uint32_t most, bool lazy = false);
  NodeId look(Side side, NodeId body, bool negated = false);
  NodeId boundary(NodeId word_character, bool negated);
  // `id`, which the caller knows to be `one_way`.
  NodeId as_one_way(NodeId id);

  const Node& operator[](NodeId id) const { return nodes_[id.id]; }
  NodeId child(NodeId id, std::size_t index = 0) const {
    return children_[nodes_[id.id].first + index];
  }
  std::span<const Range> ranges(NodeId id) const {
    return std::span(ranges_).subspan(nodes_[id.id].first, nodes_[id.id].count);
  }
  std::size_t size() const { return nodes_.size(); }

 private:
  NodeId add(Node node);
  NodeId add(Node node, std::span<const NodeId> children);

  std::vector<Node> nodes_;
  std::vector<NodeId> children_;
  std::vector<Range> ranges_;
  HashIndex sets_;
};

// The code points outside `ranges`.
RangeSet complement(std::span<const Range> ranges);

inline RangeSet complement(const RangeSet& set) {
  return complement(set.ranges());
}

}  // namespace upto::regex
