// \b looks both ways, but the pattern mostly tells what one side holds: \bcat is (?<!\w)cat.
#include "core/syntax/regex/rewriting.h"

namespace upto::regex {
namespace {

// What the character next to a boundary may be.
struct Neighbour {
  bool settled() const { return !elsewhere && word != other; }

  bool word = false;
  bool other = false;
  bool elsewhere = false;  // it may lie beyond what was looked at
};

class NeighbourFinder {
 public:
  NeighbourFinder(const Tree& tree, NodeId word, Side side, Budget& budget)
      : tree_(tree), word_(word), side_(side), budget_(budget) {}

  // `part(0)` is the nearest of the `count` parts of a sequence that lie on this side.
  template <typename Part>
  Neighbour among(std::size_t count, Part part, int depth = 0) {
    Neighbour found{.elsewhere = true};
    for (std::size_t index = 0; index < count && index < horizon && found.elsewhere; ++index) {
      const Neighbour next = in(part(index), depth);
      found = {found.word || next.word, found.other || next.other, next.elsewhere};
    }
    if (count > horizon && found.elsewhere) {
      return unknown;
    }
    return found;
  }

 private:
  // Looking no further or deeper than this keeps parsing linear.
  static constexpr int horizon = 8;
  static constexpr Neighbour unknown{true, true, true};

  Neighbour in(NodeId id, int depth) {
    budget_.poll();
    const Node& node = tree_[id];
    if (node.longest == 0) {
      return {.elsewhere = true};
    }
    if (depth == horizon) {
      return unknown;
    }
    if (node.kind == Node::Kind::characters) {
      return in_ranges(tree_.ranges(id));
    }
    if (node.kind == Node::Kind::sequence) {
      const auto part = [&](std::size_t index) {
        return tree_.child(id, side_ == Side::right ? index : node.count - 1 - index);
      };
      return among(node.count, part, depth + 1);
    }
    Neighbour found{.elsewhere = node.shortest == 0};
    for (std::size_t index = 0; index < node.count; ++index) {
      const Neighbour next = in(tree_.child(id, index), depth + 1);
      found.word |= next.word;
      found.other |= next.other;
    }
    return found;
  }

  Neighbour in_ranges(std::span<const Range> ranges) {
    const std::span<const Range> word = tree_.ranges(word_);
    if (ranges.size() == 1 && ranges[0].first == ranges[0].last) {
      const bool is_word = ranges_contain(word, ranges[0].first);
      return {.word = is_word, .other = !is_word};
    }
    Neighbour found;
    intersect_ranges(ranges, word, scratch_);
    found.word = !scratch_.empty();
    subtract_ranges(ranges, word, scratch_);
    found.other = !scratch_.empty();
    return found;
  }

  const Tree& tree_;
  NodeId word_;
  Side side_;
  Budget& budget_;
  std::vector<Range> scratch_;
};

}  // namespace

void simplify_boundaries(Tree& tree, std::span<NodeId> parts, Budget& budget) {
  for (std::size_t at = 0; at < parts.size(); ++at) {
    if (tree[parts[at]].kind != Node::Kind::boundary) {
      continue;
    }
    const bool sides_agree = tree[parts[at]].negated;
    const NodeId word = tree.child(parts[at], 1);
    const Neighbour before =
        NeighbourFinder(tree, word, Side::left, budget).among(at, [&](std::size_t index) {
          return parts[at - 1 - index];
        });
    const Neighbour after =
        NeighbourFinder(tree, word, Side::right, budget)
            .among(parts.size() - at - 1, [&](std::size_t index) { return parts[at + 1 + index]; });
    if (before.settled() && after.settled()) {
      parts[at] = (before.word == after.word) == sides_agree ? empty_text : no_text;
    } else if (before.settled()) {
      parts[at] = tree.look(Side::right, word, before.word != sides_agree);
    } else if (after.settled()) {
      parts[at] = tree.look(Side::left, word, after.word != sides_agree);
    }
  }
}

}  // namespace upto::regex
