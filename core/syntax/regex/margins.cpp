// Most assertions stand at an end of their pattern, where they speak only of the margin, and so can
// become part of it. A search also has no need of a pattern's optional ends. The equations below
// are for the right side, with T for any text; those for the left are their mirror images.
#include <algorithm>

#include "core/syntax/regex/rewriting.h"

namespace upto::regex {
namespace {

// `node`, then `margin`, then the edge of the text.
struct Flanked {
  NodeId node;
  Margin margin;
};

NodeId text_of(Margin margin) {
  return margin == Margin::anything ? any_text : empty_text;
}

class MarginTrimmer {
 public:
  MarginTrimmer(Tree& tree, Side side, Budget& budget)
      : tree_(tree), side_(side), budget_(budget) {}

  Flanked trim(NodeId id, Margin margin) {
    budget_.poll();
    const Node node = tree_[id];
    if (margin == Margin::anything && node.nullable) {
      return {empty_text, margin};
    }
    if (margin == Margin::nothing && !node.has_assertions) {
      return {id, margin};
    }
    switch (node.kind) {
      case Node::Kind::characters:
        break;
      case Node::Kind::sequence:
        return trim_sequence(id, margin);
      case Node::Kind::choice:
        return trim_choice(id, margin);
      case Node::Kind::repeat:
        return trim_repeat(id, margin);
      case Node::Kind::boundary:
        return trim(tree_.child(id), margin);
      case Node::Kind::look:
        return node.side == side_ ? trim_look(id, margin) : Flanked{id, margin};
      case Node::Kind::edge:
        return node.side == side_ ? Flanked{empty_text, Margin::nothing} : Flanked{id, margin};
    }
    return {id, margin};
  }

 private:
  Flanked trim_sequence(NodeId id, Margin margin) {
    const std::size_t count = tree_[id].count;
    const auto from_edge = [&](std::size_t index) {
      return tree_.child(id, side_ == Side::left ? index : count - 1 - index);
    };
    Flanked outermost{empty_text, margin};
    std::size_t used = 0;
    while (used < count && outermost.node == empty_text) {
      outermost = trim(from_edge(used++), outermost.margin);
    }
    if (used == 1 && outermost.node == from_edge(0)) {
      return {id, outermost.margin};
    }
    std::vector<NodeId> parts;
    parts.reserve(count);
    parts.push_back(outermost.node);
    while (used < count) {
      parts.push_back(from_edge(used++));
    }
    if (side_ == Side::right) {
      std::ranges::reverse(parts);
    }
    return {tree_.sequence(parts), outermost.margin};
  }

  Flanked trim_choice(NodeId id, Margin margin) {
    std::vector<NodeId> open;
    std::vector<NodeId> closed;
    for (std::size_t index = 0; index < tree_[id].count; ++index) {
      const Flanked alternative = trim(tree_.child(id, index), margin);
      (alternative.margin == Margin::anything ? open : closed).push_back(alternative.node);
    }
    if (closed.empty()) {
      return {tree_.choice(open), Margin::anything};
    }
    if (!open.empty()) {
      closed.push_back(before_any_text(tree_.choice(open)));
    }
    return {tree_.choice(closed), Margin::nothing};
  }

  Flanked trim_repeat(NodeId id, Margin margin) {
    const Node node = tree_[id];
    const NodeId body = tree_.child(id);
    if (margin == Margin::anything) {
      // A{n,m} T = A{n} T
      return node.least == 1 ? trim(body, margin)
                             : Flanked{tree_.repeat(body, node.least, node.least), margin};
    }
    return {node.most == 1 ? tree_.repeat(trim(body, margin).node, 0, 1) : id, margin};
  }

  Flanked trim_look(NodeId id, Margin margin) {
    const bool negated = tree_[id].negated;
    const NodeId body = tree_.child(id);
    if (margin == Margin::nothing) {
      // Only the empty text is there to be seen.
      if (tree_[body].shortest > 0) {
        return {negated ? empty_text : no_text, margin};
      }
      if (tree_[trim(body, margin).node].nullable) {
        return {negated ? no_text : empty_text, margin};
      }
    } else if (!negated) {
      // (?=A) T = A T
      return trim(body, margin);
    } else if (tree_[body].kind == Node::Kind::characters) {
      // (?![a]) T = ([^a] T)?
      const NodeId other = tree_.characters(complement(tree_.ranges(body)));
      return {tree_.choice({empty_text, before_any_text(other)}), Margin::nothing};
    }
    return {id, margin};
  }

  NodeId before_any_text(NodeId id) {
    return side_ == Side::right ? tree_.sequence({id, any_text}) : tree_.sequence({any_text, id});
  }

  Tree& tree_;
  Side side_;
  Budget& budget_;
};

}  // namespace

NodeId add_margins(Tree& tree, NodeId pattern, Margin left, Margin right, Budget& budget) {
  const Flanked end = MarginTrimmer(tree, Side::right, budget).trim(pattern, right);
  const Flanked start = MarginTrimmer(tree, Side::left, budget).trim(end.node, left);
  return tree.sequence({text_of(start.margin), start.node, text_of(end.margin)});
}

}  // namespace upto::regex
