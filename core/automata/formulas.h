// Positive Boolean formulas over states and guards, as one hash-consed DAG.
//
// A formula without guards is a *configuration*, and denotes a language. One with guards is a
// *transition*: given a letter, each guard becomes a constant, and a configuration remains.
//
// Every state has a dual, which accepts the complement, and the lowest bit of a handle turns a
// formula into its dual: `and` swaps with `or`, and each leaf with its dual. So complement costs
// nothing, and a formula shares its cached successors with its complement.
#pragma once

#include <cstdint>
#include <iterator>
#include <span>
#include <utility>
#include <vector>

#include "core/algebra/algebra.h"
#include "core/base/arena.h"
#include "core/base/hash_index.h"

namespace upto {

using State = Handle<struct StateTag>;
using Formula = Handle<struct FormulaTag>;

// The empty conjunction and the empty disjunction.
inline constexpr Formula true_formula{0};
inline constexpr Formula false_formula{1};

constexpr Formula dual(Formula formula) {
  return {formula.id ^ 1};
}
constexpr bool is_dual(Formula formula) {
  return (formula.id & 1) != 0;
}
constexpr Formula dual_if(bool condition, Formula formula) {
  return condition ? dual(formula) : formula;
}
constexpr Formula constant_formula(bool value) {
  return value ? true_formula : false_formula;
}
constexpr bool is_constant(Formula formula) {
  return formula.id < 2;
}

// A formula and its dual are one node. Nodes are dense, and operands precede their parents.
constexpr std::uint32_t node_of(Formula formula) {
  return formula.id >> 1;
}
constexpr Formula formula_at(std::uint32_t node) {
  return {node << 1};
}

// The stored operands of a node, seen under the sign of a formula.
struct Operands {
  struct Iterator {
    using iterator_category = std::input_iterator_tag;
    using difference_type = std::ptrdiff_t;
    using value_type = Formula;
    using reference = Formula;
    using pointer = void;

    Formula operator*() const { return dual_if(dualised, *at); }
    Iterator& operator++() { return *this = {at + 1, dualised}; }
    Iterator operator++(int) { return std::exchange(*this, {at + 1, dualised}); }
    bool operator==(const Iterator& other) const { return at == other.at; }

    const Formula* at = nullptr;
    bool dualised = false;
  };

  Iterator begin() const { return {first, dualised}; }
  Iterator end() const { return {first + count, dualised}; }
  std::size_t size() const { return count; }
  Formula operator[](std::size_t index) const { return dual_if(dualised, first[index]); }

  const Formula* first;
  std::uint32_t count;
  bool dualised;
};

class Formulas {
 public:
  enum class Kind : std::uint8_t { state, guard, conjunction, disjunction };

  explicit Formulas(Budget& budget);

  // Operands are flattened, sorted and made distinct; a formula beside its dual decides.
  Formula conjoin(std::span<const Formula> operands) { return combine(operands, false); }
  Formula disjoin(std::span<const Formula> operands) { return combine(operands, true); }
  Formula conjoin(Formula left, Formula right);
  Formula disjoin(Formula left, Formula right) { return dual(conjoin(dual(left), dual(right))); }
  // Holds where both hold, and where neither does.
  Formula equate(Formula left, Formula right);
  Formula guard(Guard guard);
  Formula move(Guard on, Formula target) { return conjoin(guard(on), target); }

  Kind kind(Formula formula) const {
    const Kind stored = node(formula).kind;
    return stored == Kind::conjunction && is_dual(formula) ? Kind::disjunction : stored;
  }
  bool is_leaf(Formula formula) const { return node(formula).kind != Kind::conjunction; }

  // Of a conjunction or a disjunction. The view stays valid while new formulas are made.
  Operands operands(Formula formula) const {
    const Node& stored = node(formula);
    return {stored.operands, is_leaf(formula) ? 0 : stored.size_or_leaf, is_dual(formula)};
  }

  // What a leaf holds, whatever its sign: where `is_dual(leaf)`, the leaf means the opposite.
  State state_in(Formula leaf) const { return {node(leaf).size_or_leaf}; }
  Guard guard_in(Formula leaf) const { return {node(leaf).size_or_leaf}; }

  // Whether a configuration accepts the empty word.
  bool accepts(Formula formula) const { return node(formula).accepts != is_dual(formula); }
  bool has_guards(Formula formula) const { return node(formula).has_guards; }
  bool has_plain_states(Formula formula) const { return node(formula).has_states[formula.id & 1]; }
  bool has_dual_states(Formula formula) const { return has_plain_states(dual(formula)); }
  // Leaves and constants have depth 0. It saturates at 65,535.
  std::uint32_t depth(Formula formula) const { return node(formula).depth; }
  std::uint32_t node_count() const { return static_cast<std::uint32_t>(nodes_.size()); }

  // The connective of `compound`, over `replace(operand)` for each operand. It stops at the first
  // replacement that decides. `replace` may make formulas, and call this again.
  template <typename Replace>
  Formula rebuild(Formula compound, Replace&& replace) {
    const bool is_disjunction = is_dual(compound);
    const Formula decisive = constant_formula(is_disjunction);
    const StackFrame frame{stack_, stack_.size()};
    for (const Formula operand : operands(compound)) {
      const Formula replacement = replace(operand);
      if (replacement == decisive) {
        return decisive;
      }
      if (replacement != dual(decisive)) {
        stack_.push_back(replacement);
      }
    }
    return combine(std::span(stack_).subspan(frame.base), is_disjunction);
  }

  // The distinct leaves of `formula`, each with the sign under which it occurs.
  std::vector<Formula> leaves(Formula formula) const;

 private:
  friend class Automaton;

  struct Node {
    const Formula* operands = nullptr;
    std::uint32_t size_or_leaf = 0;
    std::uint16_t depth = 0;
    Kind kind = Kind::conjunction;
    bool accepts = true;
    bool has_guards = false;
    bool has_states[2] = {false, false};  // plain ones, and duals
  };

  // Pops what one `rebuild` has pushed, however it ends.
  struct StackFrame {
    ~StackFrame() { stack.resize(base); }

    std::vector<Formula>& stack;
    std::size_t base;
  };

  const Node& node(Formula formula) const { return nodes_[node_of(formula)]; }
  Formula add(const Node& fresh);
  Formula add_state(State state, bool accepting);
  Formula combine(std::span<const Formula> operands, bool dualised);
  bool gather(std::span<const Formula> operands, bool dualised);
  Formula intern_conjunction(std::span<const Formula> sorted);

  Budget& budget_;
  std::vector<Node> nodes_;
  Arena<Formula> operands_;
  HashIndex conjunctions_;
  std::vector<Formula> guard_leaves_;
  std::vector<Formula> scratch_;
  std::vector<Formula> stack_;
  // By node: the last `gather` that met it, and under which sign.
  std::vector<std::uint32_t> marks_;
  std::uint32_t last_mark_ = 0;
};

}  // namespace upto
