#include "core/syntax/kat/programs.h"

namespace upto::kat {
namespace {

// Brackets inside a sum or a sequence are seen through, so a long chain takes linear time however
// it nests.
class Translation {
 public:
  Translation(const Tree& tree, bool mirrored, Programs& programs, GuardedStringAlgebra& algebra)
      : tree_(tree),
        mirrored_(mirrored),
        programs_(programs),
        algebra_(algebra),
        known_(tree.nodes.size()) {
    // The variables take the order of the text.
    for (std::uint32_t name = 0; name < tree.tests.size(); ++name) {
      algebra.budget().poll();
      tests_.push_back(diagram_of(algebra.proposition(tree.tests[name])));
    }
  }

  Program of(std::uint32_t index) {
    algebra_.budget().poll();
    if (!known_[index].valid()) {
      known_[index] = compute(index);
    }
    return known_[index];
  }

 private:
  Program compute(std::uint32_t index) {
    const Tree::Node& node = tree_.nodes[index];
    switch (node.kind) {
      case Tree::Kind::test:
        return programs_.test(tests_[node.name]);
      case Tree::Kind::action:
        return programs_.action(algebra_.action_named(tree_.actions[node.name]));
      case Tree::Kind::negation:
        return programs_.test(algebra_.diagrams().negate(programs_.ends(of(node.operands[0]))));
      case Tree::Kind::star:
        return programs_.star(of(node.operands[0]));
      case Tree::Kind::sum:
        return programs_.sum(operands_of(index));
      case Tree::Kind::sequence:
        break;
    }
    std::vector<Program> parts = operands_of(index);
    if (!mirrored_) {
      std::ranges::reverse(parts);
    }
    Program whole = skip;
    for (const Program part : parts) {
      whole = programs_.sequence(part, whole);
    }
    return whole;
  }

  std::vector<Program> operands_of(std::uint32_t index) {
    std::vector<Program> operands;
    gather(index, operands);
    return operands;
  }

  void gather(std::uint32_t index, std::vector<Program>& operands) {
    algebra_.budget().poll();
    for (const std::uint32_t operand : tree_.nodes[index].operands) {
      if (tree_.nodes[operand].kind == tree_.nodes[index].kind) {
        gather(operand, operands);
      } else {
        operands.push_back(of(operand));
      }
    }
  }

  const Tree& tree_;
  bool mirrored_;
  Programs& programs_;
  GuardedStringAlgebra& algebra_;
  std::vector<Diagram> tests_;
  std::vector<Program> known_;
};

}  // namespace

Programs::Programs(GuardedStringAlgebra& algebra)
    : algebra_(algebra), diagrams_(algebra.diagrams()) {
  test(false_diagram);
  test(true_diagram);
}

Program Programs::translate(const Tree& tree, bool mirrored) {
  return Translation(tree, mirrored, *this, algebra_).of(tree.root);
}

template <typename Ends>
Program Programs::intern(Node fresh, Ends&& ends) {
  algebra_.budget().poll();
  const std::uint64_t hash =
      hash_combine(hash_combine(static_cast<std::uint64_t>(fresh.kind) << 32, fresh.payload),
                   pair_key(fresh.head.id, fresh.tail.id));
  std::uint32_t id = index_.find(hash, [&](std::uint32_t candidate) {
    const Node& known = nodes_[candidate];
    return known.kind == fresh.kind && known.payload == fresh.payload && known.head == fresh.head &&
           known.tail == fresh.tail;
  });
  if (id == HashIndex::absent) {
    fresh.ends = ends();
    id = static_cast<std::uint32_t>(nodes_.size());
    nodes_.push_back(fresh);
    index_.insert(hash, id);
  }
  return {id};
}

Program Programs::test(Diagram condition) {
  return intern({Kind::test, condition.id}, [&] { return condition; });
}

Program Programs::action(Action number) {
  return intern({Kind::action, number}, [] { return false_diagram; });
}

Program Programs::sum(std::span<const Program> operands) {
  std::vector<Program> parts;
  std::vector<Diagram> conditions;
  for (const Program& operand : operands) {
    const bool is_sum = node(operand).kind == Kind::sum;
    for (const Program part : is_sum ? summands(operand) : std::span(&operand, 1)) {
      algebra_.budget().poll();
      if (node(part).kind == Kind::test) {
        conditions.push_back(ends(part));
      } else {
        parts.push_back(part);
      }
    }
  }
  if (const Program tests = test(diagrams_.disjoin(std::move(conditions))); tests != fail) {
    parts.push_back(tests);
  }
  std::ranges::sort(parts);
  parts.erase(std::unique(parts.begin(), parts.end()), parts.end());
  if (parts.size() <= 1) {
    return parts.empty() ? fail : parts.front();
  }
  return intern({Kind::sum, sums_.intern(parts)}, [&] {
    std::vector<Diagram> endings;
    endings.reserve(parts.size());
    for (const Program part : parts) {
      endings.push_back(ends(part));
    }
    return diagrams_.disjoin(std::move(endings));
  });
}

Program Programs::sequence(Program head, Program tail) {
  if (head == fail || tail == skip) {
    return head;
  }
  if (tail == fail || head == skip) {
    return tail;
  }
  const Node first = node(head);
  const Node second = node(tail);
  if (first.kind == Kind::sequence) {
    algebra_.budget().poll();
    return joined_sequences_.memoised(pair_key(head.id, tail.id), [&] {
      return sequence(first.head, sequence(first.tail, tail));
    });
  }
  if (first.kind == Kind::test && second.kind == Kind::test) {
    return test(diagrams_.conjoin(first.ends, second.ends));
  }
  if (first.kind == Kind::test && second.kind == Kind::sequence &&
      node(second.head).kind == Kind::test) {
    return sequence(sequence(head, second.head), second.tail);
  }
  return intern({Kind::sequence, 0, head, tail},
                [&] { return diagrams_.conjoin(first.ends, second.ends); });
}

Program Programs::star(Program body) {
  const Kind kind = node(body).kind;
  if (kind == Kind::test || kind == Kind::star) {
    return kind == Kind::test ? skip : body;
  }
  return intern({Kind::star, 0, body}, [] { return true_diagram; });
}

}  // namespace upto::kat
