#include "core/automata/formulas.h"

#include <algorithm>
#include <array>

namespace upto {
namespace {

constexpr std::uint32_t most_nodes = 0x7FFFFFF0;
constexpr std::uint32_t saturated_depth = 0xFFFF;

}  // namespace

Formulas::Formulas(Budget& budget) : budget_(budget) {
  nodes_.reserve(256);
  marks_.reserve(256);
  add({});
}

Formula Formulas::add(const Node& fresh) {
  if (nodes_.size() == nodes_.capacity()) {
    budget_.reserve(nodes_.size() * sizeof(Node));
  }
  if (nodes_.size() == most_nodes) {
    throw Stopped(StopReason::memory);
  }
  nodes_.push_back(fresh);
  marks_.push_back(0);
  return formula_at(node_count() - 1);
}

Formula Formulas::add_state(State state, bool accepting) {
  return add({.size_or_leaf = state.id,
              .kind = Kind::state,
              .accepts = accepting,
              .has_states = {true, false}});
}

Formula Formulas::guard(Guard guard) {
  if (guard == any_letter || guard == no_letter) {
    return constant_formula(guard == any_letter);
  }
  if (guard.id >= guard_leaves_.size()) {
    guard_leaves_.resize(guard.id + 1);
  }
  if (!guard_leaves_[guard.id].valid()) {
    guard_leaves_[guard.id] =
        add({.size_or_leaf = guard.id, .kind = Kind::guard, .has_guards = true});
  }
  return guard_leaves_[guard.id];
}

Formula Formulas::conjoin(Formula left, Formula right) {
  if (left == right || right == true_formula) {
    return left;
  }
  if (left == true_formula) {
    return right;
  }
  return combine(std::array{left, right}, false);
}

Formula Formulas::equate(Formula left, Formula right) {
  const Formula forwards = disjoin(dual(left), right);
  const Formula backwards = disjoin(left, dual(right));
  return conjoin(forwards, backwards);
}

Formula Formulas::combine(std::span<const Formula> operands, bool dualised) {
  if (operands.size() <= 1) {
    return operands.empty() ? constant_formula(!dualised) : operands[0];
  }
  if (!gather(operands, dualised)) {
    return constant_formula(dualised);
  }
  budget_.poll(1 + scratch_.size() / 4);
  if (scratch_.size() <= 1) {
    return dual_if(dualised, scratch_.empty() ? true_formula : scratch_[0]);
  }
  if (!std::is_sorted(scratch_.begin(), scratch_.end())) {
    std::sort(scratch_.begin(), scratch_.end());
  }
  return dual_if(dualised, intern_conjunction(scratch_));
}

// Puts the distinct conjuncts in `scratch_`, and says whether they can all hold.
bool Formulas::gather(std::span<const Formula> operands, bool dualised) {
  last_mark_ += 2;
  if (last_mark_ == 0) {
    std::ranges::fill(marks_, 0);
    last_mark_ = 2;
  }
  scratch_.clear();
  bool consistent = true;
  const auto is_new = [&](Formula conjunct) {
    const std::uint32_t own = last_mark_ | (conjunct.id & 1);
    const std::uint32_t before = std::exchange(marks_[node_of(conjunct)], own);
    consistent = consistent && before != (own ^ 1);
    return before != own;
  };
  is_new(true_formula);
  for (const Formula given : operands) {
    const Formula operand = dual_if(dualised, given);
    if (!is_new(operand)) {
      continue;
    }
    const Node& stored = node(operand);
    if (is_dual(operand) || stored.kind != Kind::conjunction) {
      scratch_.push_back(operand);
      continue;
    }
    for (const Formula conjunct : std::span(stored.operands, stored.size_or_leaf)) {
      if (is_new(conjunct)) {
        scratch_.push_back(conjunct);
      }
    }
  }
  return consistent;
}

Formula Formulas::intern_conjunction(std::span<const Formula> sorted) {
  std::uint64_t hash = sorted.size();
  for (const Formula operand : sorted) {
    hash = hash_combine(hash, operand.id);
  }
  const std::uint32_t known = conjunctions_.find(hash, [&](std::uint32_t id) {
    return std::ranges::equal(std::span(nodes_[id].operands, nodes_[id].size_or_leaf), sorted);
  });
  if (known != HashIndex::absent) {
    return formula_at(known);
  }
  Node fresh{.operands = operands_.copy(sorted).data(),
             .size_or_leaf = static_cast<std::uint32_t>(sorted.size())};
  std::uint32_t below = 0;
  for (const Formula operand : sorted) {
    below = std::max(below, depth(operand));
    fresh.accepts &= accepts(operand);
    fresh.has_guards |= has_guards(operand);
    fresh.has_states[0] |= has_plain_states(operand);
    fresh.has_states[1] |= has_dual_states(operand);
  }
  fresh.depth = static_cast<std::uint16_t>(std::min(below + 1, saturated_depth));
  const Formula formula = add(fresh);
  conjunctions_.insert(hash, node_of(formula));
  return formula;
}

std::vector<Formula> Formulas::leaves(Formula formula) const {
  std::vector<Formula> found;
  FlatMap<bool> seen;
  for (std::vector<Formula> waiting{formula}; !waiting.empty();) {
    budget_.poll();
    const Formula next = waiting.back();
    waiting.pop_back();
    if (!seen.try_insert(next.id, true)) {
      continue;
    }
    if (is_leaf(next)) {
      found.push_back(next);
    }
    const Operands parts = operands(next);
    for (std::size_t index = parts.size(); index-- > 0;) {
      waiting.push_back(parts[index]);
    }
  }
  return found;
}

}  // namespace upto
