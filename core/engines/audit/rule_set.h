// The rules under examination, and the answers that all threads share.
#pragma once

#include <atomic>
#include <map>
#include <mutex>

#include "core/engines/audit.h"

namespace upto::auditing {

using RuleList = std::vector<std::size_t>;

// Rules that are compared with each other, over the union of their alphabets.
struct Group {
  Declaration declaration;
  RuleList members;
};

// A word, and every rule of its group that matches it, in order.
struct Example {
  Value word;
  RuleList matching;
};

class RuleSet {
 public:
  RuleSet(std::span<const Rule> rules, LanguagePointer within);

  std::size_t size() const { return rules_.size(); }
  const Rule& operator[](std::size_t rule) const { return rules_[rule]; }
  const LanguagePointer& within() const { return within_; }
  const std::vector<Group>& groups() const { return groups_; }
  const Group& group_of(std::size_t rule) const { return groups_[group_of_[rule]]; }

  // A rule that cannot be read or built takes no part.
  void exclude(std::size_t rule, Obstacle obstacle);
  bool takes_part(std::size_t rule) const { return !exclusions_[rule]; }
  Finding exclusion(std::size_t rule) const;

  // Answers by their questions, which are lists of rules. No example means that there is none.
  // An answer stays where it is.
  const std::optional<Example>* recall(const RuleList& question);
  const std::optional<Example>& remember(RuleList question, std::optional<Example> answer);

  void count_search(const Stats& stats);
  Stats stats() const;

 private:
  std::span<const Rule> rules_;
  LanguagePointer within_;
  std::vector<Group> groups_;
  std::vector<std::size_t> group_of_;
  std::vector<std::optional<Obstacle>> exclusions_;

  std::mutex mutex_;
  std::map<RuleList, std::optional<Example>> answers_;
  std::atomic<std::uint64_t> searches_ = 0;
  std::atomic<std::uint64_t> explored_ = 0;
  std::atomic<std::uint64_t> solver_calls_ = 0;
};

}  // namespace upto::auditing
