#include "core/engines/audit/rule_set.h"

namespace upto::auditing {
namespace {

// Every search copies its group's declaration, so the warnings are left behind.
Declaration bare_declaration(const Language& language) {
  return {.alphabet = language.declaration().alphabet, .rules = language.declaration().rules};
}

}  // namespace

RuleSet::RuleSet(std::span<const Rule> rules, LanguagePointer within)
    : rules_(rules), within_(std::move(within)), exclusions_(rules.size()) {
  std::map<std::string_view, std::size_t> numbers;
  for (std::size_t rule = 0; rule < rules.size(); ++rule) {
    const auto [entry, is_new] = numbers.try_emplace(rules[rule].group, groups_.size());
    if (is_new) {
      groups_.push_back({within_ ? bare_declaration(*within_) : Declaration(), {}});
    }
    group_of_.push_back(entry->second);
    if (!rules[rule].language) {
      exclusions_[rule] = Obstacle{.error = rules[rule].error};
      continue;
    }
    Group& group = groups_[entry->second];
    try {
      Declaration joined = group.declaration;
      joined.join(bare_declaration(*rules[rule].language));
      group.declaration = std::move(joined);
      group.members.push_back(rule);
    } catch (const Error& error) {
      exclusions_[rule] = Obstacle{.error = error};
    }
  }
}

void RuleSet::exclude(std::size_t rule, Obstacle obstacle) {
  exclusions_[rule] = std::move(obstacle);
  std::erase(groups_[group_of_[rule]].members, rule);
}

Finding RuleSet::exclusion(std::size_t rule) const {
  const Obstacle& obstacle = *exclusions_[rule];
  return {.kind = obstacle.reason ? Finding::Kind::unknown : Finding::Kind::invalid,
          .rule = rule,
          .obstacle = obstacle};
}

const std::optional<Example>* RuleSet::recall(const RuleList& question) {
  const std::lock_guard lock(mutex_);
  const auto found = answers_.find(question);
  return found == answers_.end() ? nullptr : &found->second;
}

const std::optional<Example>& RuleSet::remember(RuleList question, std::optional<Example> answer) {
  const std::lock_guard lock(mutex_);
  return answers_.try_emplace(std::move(question), std::move(answer)).first->second;
}

void RuleSet::count_search(const Stats& stats) {
  ++searches_;
  explored_ += stats.explored;
  solver_calls_ += stats.solver_calls;
}

Stats RuleSet::stats() const {
  Stats stats{.explored = explored_, .solver_calls = solver_calls_};
  stats.count("rules", size());
  stats.count("searches", searches_);
  return stats;
}

}  // namespace upto::auditing
