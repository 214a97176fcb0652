#include "core/engines/lazy/goal_index.h"

namespace upto {

bool GoalIndex::implies(const Goal& stronger, const Goal& weaker) {
  budget_.poll(1 + weaker.rest.demands.size() / 16);
  return stronger.cube.implies(weaker.cube) &&
         (stronger.rest.formula == weaker.rest.formula || stronger.rest.implies(weaker.rest));
}

bool GoalIndex::covers_below(std::uint32_t node, std::span<const Demand> demands,
                             const Goal& goal) {
  budget_.poll(1 + demands.size() + entries_[node].size() / 8);
  for (const Entry& entry : entries_[node]) {
    if ((entry.signature & ~goal.rest.signature) == 0 && implies(goal, goals_[entry.number])) {
      return true;
    }
  }
  for (std::size_t index = 0; index < demands.size(); ++index) {
    const std::uint32_t* child = children_.find(pair_key(node, demands[index].subject.id));
    if (child != nullptr && covers_below(*child, demands.subspan(index + 1), goal)) {
      return true;
    }
  }
  return false;
}

std::span<const std::uint32_t> GoalIndex::insert(const Goal& goal) {
  std::uint32_t node = 0;
  for (const Demand& demand : goal.cube.demands) {
    node = children_.memoised(pair_key(node, demand.subject.id), [&] {
      entries_.emplace_back();
      return static_cast<std::uint32_t>(entries_.size() - 1);
    });
  }
  covered_.clear();
  std::erase_if(entries_[node], [&](const Entry& entry) {
    const bool is_covered =
        (goal.rest.signature & ~entry.signature) == 0 && implies(goals_[entry.number], goal);
    if (is_covered) {
      covered_.push_back(entry.number);
    }
    return is_covered;
  });
  entries_[node].push_back({goal.rest.signature, static_cast<std::uint32_t>(goals_.size())});
  goals_.push_back(goal);
  return covered_;
}

}  // namespace upto
