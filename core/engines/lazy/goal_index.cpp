#include "core/engines/lazy/goal_index.h"

#include <algorithm>

namespace upto {

std::span<const Formula> GoalIndex::conjuncts_of(const Formula& formula) const {
  if (formulas_.kind(formula) != Formulas::Kind::conjunction) {
    return {&formula, 1};
  }
  const Operands operands = formulas_.operands(formula);
  return {operands.first, operands.size()};
}

GoalIndex::Entry GoalIndex::entry_of(Formula rest, std::uint32_t number) const {
  std::uint64_t signature = 0;
  for (const Formula conjunct : conjuncts_of(rest)) {
    signature |= std::uint64_t{1} << (conjunct.id * 0x9E3779B1U >> 26);
  }
  return {signature, rest, number};
}

bool GoalIndex::is_weaker(const Entry& weak, const Entry& strong) const {
  return (weak.signature & ~strong.signature) == 0 &&
         (weak.rest == strong.rest ||
          std::ranges::includes(conjuncts_of(strong.rest), conjuncts_of(weak.rest)));
}

bool GoalIndex::covers(const Goal& goal) {
  return covers_below(0, conjuncts_of(goal.cube), entry_of(goal.rest, none));
}

bool GoalIndex::covers_below(std::uint32_t node, std::span<const Formula> leaves,
                             const Entry& wanted) {
  budget_.poll(1 + leaves.size() + entries_[node].size() / 8);
  if (std::ranges::any_of(entries_[node],
                          [&](const Entry& entry) { return is_weaker(entry, wanted); })) {
    return true;
  }
  for (std::size_t index = 0; index < leaves.size(); ++index) {
    const std::uint32_t* child = children_.find(pair_key(node, leaves[index].id));
    if (child != nullptr && covers_below(*child, leaves.subspan(index + 1), wanted)) {
      return true;
    }
  }
  return false;
}

std::span<const std::uint32_t> GoalIndex::insert(const Goal& goal, std::uint32_t number) {
  std::uint32_t node = 0;
  for (const Formula leaf : conjuncts_of(goal.cube)) {
    node = children_.memoised(pair_key(node, leaf.id), [&] {
      entries_.emplace_back();
      return static_cast<std::uint32_t>(entries_.size() - 1);
    });
  }
  const Entry fresh = entry_of(goal.rest, number);
  covered_.clear();
  std::erase_if(entries_[node], [&](const Entry& entry) {
    const bool is_covered = is_weaker(fresh, entry);
    if (is_covered) {
      covered_.push_back(entry.number);
    }
    return is_covered;
  });
  entries_[node].push_back(fresh);
  return covered_;
}

}  // namespace upto
