// An atomic group keeps only the match that a backtracking matcher finds first. That matcher takes
// a less preferred way exactly where no preferred one lets the rest of the group match, and a
// negative lookahead can say so. Below, first(A, k) is A confined to its most preferred match
// after which k, the rest of the group, matches.
#include "core/syntax/regex/rewriting.h"

namespace upto::regex {
namespace {

class FirstMatch {
 public:
  FirstMatch(Tree& tree, Budget& budget) : tree_(tree), budget_(budget) {}

  std::optional<NodeId> of(NodeId body) {
    const NodeId result = first(body, empty_text);
    return exact_ ? std::optional(tree_.as_one_way(result)) : std::nullopt;
  }

 private:
  static constexpr std::size_t most_unrolled_copies = 1000;

  NodeId first(NodeId id, NodeId rest) {
    budget_.poll();
    const Node node = tree_[id];
    if (node.one_way || !exact_) {
      return id;
    }
    switch (node.kind) {
      case Node::Kind::sequence:
        return first_of_sequence(id, rest);
      case Node::Kind::choice:
        return first_of_choice(id, rest);
      default:
        return first_of_repeat(tree_.child(id), node, rest);
    }
  }

  // first(AB, k) = first(A, Bk) first(B, k)
  NodeId first_of_sequence(NodeId id, NodeId rest) {
    std::vector<NodeId> parts(tree_[id].count);
    for (std::size_t index = parts.size(); index-- > 0;) {
      const NodeId part = tree_.child(id, index);
      parts[index] = first(part, rest);
      rest = then(part, rest);
    }
    return tree_.sequence(parts);
  }

  // first(A|B, k) = first(A, k) | (?!Ak) first(B, k)
  NodeId first_of_choice(NodeId id, NodeId rest) {
    std::size_t index = tree_[id].count - 1;
    NodeId result = first(tree_.child(id, index), rest);
    while (index-- > 0) {
      const NodeId preferred = tree_.child(id, index);
      result =
          tree_.choice({first(preferred, rest), tree_.sequence({unless(preferred, rest), result})});
    }
    return result;
  }

  NodeId first_of_repeat(NodeId body, const Node& loop, NodeId rest) {
    if (tree_[body].shortest == 0 && loop.most > 1) {
      // Matchers differ in how they leave a loop after an empty round.
      exact_ = false;
      return no_text;
    }
    if (loop.lazy && rest == empty_text && loop.least != loop.most) {
      return first(tree_.repeat(body, loop.least, loop.least), rest);
    }
    const bool rounds_are_alike = loop.most == unbounded || rest == empty_text;
    if (!rounds_are_alike || (loop.least > 1 && !tree_[body].one_way)) {
      return unroll(body, loop, rest);
    }
    const NodeId later = then(tree_.repeat(body, 0, unbounded), rest);
    const NodeId round = first(body, later);
    if (loop.lazy) {
      // first(A*?, k) = ((?!k) first(A, A*k))*
      const NodeId forced_round = tree_.sequence({unless(empty_text, rest), round});
      return tree_.sequence(
          {tree_.repeat(round, loop.least, loop.least), tree_.repeat(forced_round, 0, unbounded)});
    }
    // first(A*, k) = first(A, A*k)* (?!AA*k), and a bounded loop also stops when it is full.
    const NodeId stuck =
        tree_.sequence({tree_.repeat(round, loop.least, loop.most), unless(body, later)});
    return loop.most == unbounded
               ? stuck
               : tree_.choice({stuck, tree_.repeat(round, loop.most, loop.most)});
  }

  // A{n,m} = A A{n-1,m-1}, and A{0,m} = A A{0,m-1} | ()
  NodeId unroll(NodeId body, const Node& loop, NodeId rest) {
    if (loop.most > 1 && ++unrolled_copies_ > most_unrolled_copies) {
      exact_ = false;
      return no_text;
    }
    const std::uint32_t taken = tree_[body].one_way && loop.least > 0 ? loop.least : 1;
    const std::uint32_t least = loop.least == 0 ? 0 : loop.least - taken;
    const std::uint32_t most = loop.most == unbounded ? unbounded : loop.most - taken;
    const NodeId more = tree_.sequence(
        {tree_.repeat(body, taken, taken), tree_.repeat(body, least, most, loop.lazy)});
    if (loop.least > 0) {
      return first(more, rest);
    }
    return first(loop.lazy ? tree_.choice({empty_text, more}) : tree_.choice({more, empty_text}),
                 rest);
  }

  // Only whether a rest matches is asked, so one that always does is as good as none.
  NodeId then(NodeId part, NodeId rest) {
    return rest == empty_text && tree_[part].nullable ? empty_text : tree_.sequence({part, rest});
  }

  NodeId unless(NodeId part, NodeId rest) {
    return tree_.look(Side::right, then(part, rest), true);
  }

  Tree& tree_;
  Budget& budget_;
  std::size_t unrolled_copies_ = 0;
  bool exact_ = true;
};

}  // namespace

std::optional<NodeId> make_atomic(Tree& tree, NodeId body, Budget& budget) {
  return FirstMatch(tree, budget).of(body);
}

}  // namespace upto::regex
