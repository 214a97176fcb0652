// Reduced ordered decision diagrams, Boolean and multi-terminal, in one flat store.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/base/budget.h"
#include "core/base/handle.h"
#include "core/base/hash_index.h"

namespace upto {

// Equal functions have equal handles. Handles are dense, and children precede their parents.
using Diagram = Handle<struct DiagramTag>;
// A smaller variable stands nearer the root.
using Variable = std::uint32_t;

// The leaves 0 and 1. A diagram with no other leaves is *Boolean*.
inline constexpr Diagram false_diagram{0};
inline constexpr Diagram true_diagram{1};

struct Literal {
  Variable variable;
  bool positive;
};

// Nodes are never freed: a store lives for one question. It is consistent whenever it throws.
class Diagrams {
 public:
  // What `variable` gives for a leaf, which so sorts after every inner node.
  static constexpr Variable leaf_level = 0xFFFFFFFF;

  explicit Diagrams(Budget& budget);

  Diagram leaf(std::uint32_t value);
  // `variable` must be smaller than every variable of `low` and `high`.
  Diagram node(Variable variable, Diagram low, Diagram high);
  Diagram literal(Variable variable, bool positive = true);
  // Literals may come in any order, repeat, and contradict each other.
  Diagram cube(std::vector<Literal> literals);

  bool is_leaf(Diagram diagram) const { return variable(diagram) == leaf_level; }
  std::uint32_t value(Diagram leaf) const { return nodes_[leaf.id].low.id; }
  Variable variable(Diagram diagram) const { return nodes_[diagram.id].variable; }
  Diagram low(Diagram inner) const { return nodes_[inner.id].low; }
  Diagram high(Diagram inner) const { return nodes_[inner.id].high; }
  // Fixes `top`, which must be no larger than the diagram's own variable.
  Diagram branch(Diagram diagram, Variable top, bool high) const {
    const Node& at = nodes_[diagram.id];
    return at.variable != top ? diagram : high ? at.high : at.low;
  }
  std::uint32_t size() const { return static_cast<std::uint32_t>(nodes_.size()); }
  Budget& budget() const { return budget_; }

  // `condition` is Boolean; the branches may have any leaves.
  Diagram if_then_else(Diagram condition, Diagram then, Diagram otherwise);

  // On Boolean diagrams.
  Diagram negate(Diagram diagram) { return if_then_else(diagram, false_diagram, true_diagram); }
  Diagram conjoin(Diagram left, Diagram right);
  Diagram disjoin(Diagram left, Diagram right);
  Diagram subtract(Diagram left, Diagram right) { return if_then_else(right, false_diagram, left); }
  Diagram equate(Diagram left, Diagram right) { return if_then_else(left, right, negate(right)); }
  bool implies(Diagram left, Diagram right) { return subtract(left, right) == false_diagram; }
  // These work from the bottom up, so that a long chain of literals takes linear time.
  Diagram conjoin(std::vector<Diagram> operands);
  Diagram disjoin(std::vector<Diagram> operands);

  // `variables` is a cube of positive literals.
  Diagram exists(Diagram variables, Diagram body) {
    return exists_both(variables, body, true_diagram);
  }
  Diagram for_all(Diagram variables, Diagram body) {
    return negate(exists(variables, negate(body)));
  }
  // The relational product: exists(variables, left ∧ right), without building the conjunction.
  Diagram exists_both(Diagram variables, Diagram left, Diagram right);

  // Fixes the variables of a satisfiable cube. `diagram` may have any leaves.
  Diagram restrict(Diagram diagram, Diagram cube);

  // Results by operand, which the caller keeps for as long as the operation stays the same.
  using Memo = FlatMap<Diagram>;

  // Puts the Boolean `replacement(variable)` in the place of each variable, all at once.
  template <typename Replacement>
  Diagram compose(Diagram diagram, Memo& memo, Replacement&& replacement);

  // Puts the leaf `change(value)` in the place of each leaf.
  template <typename Change>
  Diagram map_leaves(Diagram diagram, Memo& memo, Change&& change);

  // Combines two diagrams point by point. `settle(left, right)` gives the result, or an invalid
  // handle to go deeper; it must settle two leaves.
  template <typename Settle>
  Diagram apply(Diagram left, Diagram right, Memo& memo, Settle&& settle);

  // The leaf that is reached where exactly `true_variables`, in rising order, are true.
  Diagram evaluate(Diagram diagram, std::span<const Variable> true_variables) const;

  // The true variables, in rising order, of a model that has as few as any.
  std::optional<std::vector<Variable>> sparsest_model(Diagram diagram) const;

  // The same for each leaf of any diagram, the sparsest first.
  struct LeafModel {
    Diagram leaf;
    std::vector<Variable> true_variables;
  };
  std::vector<LeafModel> sparsest_models(Diagram diagram) const;

  // Every node that `diagram` reaches, leaves too, children before their parents.
  std::vector<Diagram> nodes_of(Diagram diagram) const;
  // The variables that it depends on, in rising order.
  std::vector<Variable> support(Diagram diagram) const;

 private:
  struct Node {
    Variable variable;
    Diagram low;  // a leaf keeps its value here
    Diagram high;
    std::uint32_t fewest_true;  // on a path to a leaf other than 0
  };

  // An operation other than if-then-else marks `first` with one of the two highest bits.
  struct CacheKey {
    bool operator==(const CacheKey&) const = default;

    std::uint32_t first = 0;
    std::uint32_t second = 0;
    std::uint32_t third = 0;
  };
  struct CacheEntry {
    CacheKey key;
    Diagram result;
  };

  Diagram intern(const Node& fresh);
  void grow_table();
  CacheEntry& cache_slot(CacheKey key);
  Diagram remember(CacheKey key, Diagram result);
  void sort_deepest_first(std::vector<Diagram>& operands) const;

  Budget& budget_;
  std::vector<Node> nodes_;
  std::vector<Diagram> table_;
  std::vector<CacheEntry> cache_;
  std::size_t cache_writes_ = 0;
};

template <typename Replacement>
Diagram Diagrams::compose(Diagram diagram, Memo& memo, Replacement&& replacement) {
  if (is_leaf(diagram)) {
    return diagram;
  }
  budget_.poll();
  return memo.memoised(diagram.id, [&] {
    const Diagram condition = replacement(variable(diagram));
    if (is_leaf(condition)) {
      return compose(condition == true_diagram ? high(diagram) : low(diagram), memo, replacement);
    }
    const Diagram then = compose(high(diagram), memo, replacement);
    const Diagram otherwise = compose(low(diagram), memo, replacement);
    return if_then_else(condition, then, otherwise);
  });
}

template <typename Change>
Diagram Diagrams::map_leaves(Diagram diagram, Memo& memo, Change&& change) {
  budget_.poll();
  return memo.memoised(diagram.id, [&] {
    if (is_leaf(diagram)) {
      return leaf(change(value(diagram)));
    }
    const Diagram new_low = map_leaves(low(diagram), memo, change);
    const Diagram new_high = map_leaves(high(diagram), memo, change);
    return node(variable(diagram), new_low, new_high);
  });
}

template <typename Settle>
Diagram Diagrams::apply(Diagram left, Diagram right, Memo& memo, Settle&& settle) {
  budget_.poll();
  if (const Diagram settled = settle(left, right); settled.valid()) {
    return settled;
  }
  return memo.memoised(pair_key(left.id, right.id), [&] {
    const Variable top = std::min(variable(left), variable(right));
    const Diagram new_low =
        apply(branch(left, top, false), branch(right, top, false), memo, settle);
    const Diagram new_high = apply(branch(left, top, true), branch(right, top, true), memo, settle);
    return node(top, new_low, new_high);
  });
}

}  // namespace upto
