#include "core/syntax/regex/tree.h"

#include <algorithm>

#include "core/syntax/unicode/unicode.h"

namespace upto::regex {
namespace {

constexpr Range all_code_points[] = {{0, unicode::last_code_point}};

std::uint32_t saturated_length(std::uint64_t length) {
  return static_cast<std::uint32_t>(std::min<std::uint64_t>(length, unbounded));
}

}  // namespace

Tree::Tree() {
  constexpr std::size_t everyday_size = 64;
  nodes_.reserve(everyday_size);
  children_.reserve(everyday_size);
  ranges_.reserve(everyday_size);
  // In the order of their constants.
  add({.kind = Node::Kind::sequence, .nullable = true});
  characters(RangeSet());
  characters(all_code_points);
  repeat(any_character, 0, unbounded);
  add({.kind = Node::Kind::edge, .side = Side::left, .has_assertions = true});
  add({.kind = Node::Kind::edge, .side = Side::right, .has_assertions = true});
}

NodeId Tree::add(Node node) {
  node.one_way |= node.shortest == node.longest && node.longest != unbounded;
  nodes_.push_back(node);
  return {static_cast<std::uint32_t>(nodes_.size() - 1)};
}

NodeId Tree::add(Node node, std::span<const NodeId> children) {
  node.first = static_cast<std::uint32_t>(children_.size());
  for (const NodeId id : children) {
    if (id != empty_text || node.kind != Node::Kind::sequence) {
      children_.push_back(id);
      node.has_assertions |= (*this)[id].has_assertions;
      ++node.count;
    }
  }
  return add(node);
}

NodeId Tree::characters(std::span<const Range> set) {
  std::uint64_t hash = 1;
  for (const Range range : set) {
    hash = hash_combine(hash, pair_key(range.first, range.last));
  }
  const NodeId known{
      sets_.find(hash, [&](std::uint32_t id) { return std::ranges::equal(ranges({id}), set); })};
  if (known.valid()) {
    return known;
  }
  const NodeId fresh = add({.kind = Node::Kind::characters,
                            .first = static_cast<std::uint32_t>(ranges_.size()),
                            .count = static_cast<std::uint32_t>(set.size()),
                            .shortest = 1,
                            .longest = 1});
  ranges_.insert(ranges_.end(), set.begin(), set.end());
  sets_.insert(hash, fresh.id);
  return fresh;
}

NodeId Tree::character(char32_t only) {
  const Range range{only, only};
  return characters(std::span(&range, 1));
}

NodeId Tree::sequence(std::span<const NodeId> parts) {
  Node node{.kind = Node::Kind::sequence, .nullable = true, .one_way = true};
  NodeId last = empty_text;
  std::size_t count = 0;
  for (const NodeId id : parts) {
    if (id == empty_text) {
      continue;
    }
    const Node& part = (*this)[id];
    node.shortest = saturated_length(std::uint64_t{node.shortest} + part.shortest);
    node.longest = saturated_length(std::uint64_t{node.longest} + part.longest);
    node.nullable &= part.nullable;
    node.one_way &= part.one_way;
    last = id;
    ++count;
  }
  return count <= 1 ? last : add(node, parts);
}

NodeId Tree::choice(std::span<const NodeId> alternatives) {
  if (alternatives.size() <= 1) {
    return alternatives.empty() ? no_text : alternatives[0];
  }
  Node node{.kind = Node::Kind::choice, .shortest = unbounded};
  for (const NodeId id : alternatives) {
    const Node& alternative = (*this)[id];
    node.shortest = std::min(node.shortest, alternative.shortest);
    node.longest = std::max(node.longest, alternative.longest);
    node.nullable |= alternative.nullable;
  }
  return add(node, alternatives);
}

NodeId Tree::repeat(NodeId body, std::uint32_t least, std::uint32_t most, bool lazy) {
  const Node& inner = (*this)[body];
  if (most == 0 || (inner.longest == 0 && least == 0)) {
    return empty_text;
  }
  if (inner.longest == 0 || (least == 1 && most == 1)) {
    return body;
  }
  return add({.kind = Node::Kind::repeat,
              .lazy = lazy,
              .least = least,
              .most = most,
              .shortest = saturated_length(std::uint64_t{inner.shortest} * least),
              .longest = saturated_length(std::uint64_t{inner.longest} * most),
              .nullable = least == 0 || inner.nullable,
              .one_way = least == most && inner.one_way},
             std::span(&body, 1));
}

NodeId Tree::look(Side side, NodeId body, bool negated) {
  return add({.kind = Node::Kind::look, .side = side, .negated = negated, .has_assertions = true},
             std::span(&body, 1));
}

NodeId Tree::boundary(NodeId word_character, bool negated) {
  const auto beside = [&](bool word_before, bool word_after) {
    return sequence({look(Side::left, word_character, !word_before),
                     look(Side::right, word_character, !word_after)});
  };
  const NodeId children[] = {choice({beside(true, negated), beside(false, !negated)}),
                             word_character};
  return add({.kind = Node::Kind::boundary, .negated = negated}, children);
}

NodeId Tree::as_one_way(NodeId id) {
  Node node = (*this)[id];
  if (node.one_way) {
    return id;
  }
  node.one_way = true;
  return add(node);
}

RangeSet complement(std::span<const Range> ranges) {
  std::vector<Range> outside;
  outside.reserve(ranges.size() + 1);
  subtract_ranges(all_code_points, ranges, outside);
  return RangeSet(std::move(outside));
}

}  // namespace upto::regex
