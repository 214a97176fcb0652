// One thread's means of asking about rules.
#pragma once

#include <memory>

#include "core/engines/audit/matcher.h"

namespace upto::auditing {

// How the thread that watches the whole budget steers the others.
struct Reins {
  std::atomic<bool> stopped = false;
  std::atomic<StopReason> reason = StopReason::cancelled;  // set before `stopped`
  std::atomic<std::uint64_t> memory_mb = 0;                // for one attempt
};

// Either rules that together cover a rule, or a word of it that none of them matches.
struct Coverage {
  bool is_covered() const { return escape == nullptr; }

  RuleList by;
  const Example* escape = nullptr;
};

class Examiner {
 public:
  // How much a rule is wanted in a cover: the more the better, and 0 for not at all.
  using Worth = std::function<std::size_t(std::size_t rule)>;

  Examiner(RuleSet& rules, const Reins& reins);

  // Runs `action` under limits of its own. All the methods below belong inside one.
  std::optional<Obstacle> attempt(std::uint64_t time_ms, const std::function<void()>& action);

  // Whether the whole budget is spent, so that only remembered answers can be had.
  bool is_stopped() const { return reins_.stopped; }

  // Throws what building the rule does.
  void build(std::size_t rule);
  // A word of `rule` that none of `others` matches, or null.
  const Example* escape(std::size_t rule, std::span<const std::size_t> others = {});
  bool is_universal(std::size_t rule);
  Coverage cover(std::size_t rule, const Worth& worth);
  // A word that some rule of each list matches. Unlike the others, this is not remembered.
  std::optional<Value> common_word(std::span<const std::size_t> some,
                                   std::span<const std::size_t> others);

 private:
  using Describe = std::function<std::pair<Formula, Formula>(Builder& builder)>;

  // A word of the first configuration that is not in the second.
  std::optional<Value> find_word(const Group& group, const Describe& describe);
  Formula build_union(Builder& builder, std::span<const std::size_t> rules) const;
  RuleList matching(const Group& group, const Value& word);

  RuleSet& rules_;
  const Reins& reins_;
  std::optional<Budget> attempt_budget_;
  // Matchers outlive attempts, so they have a budget that only passes on the attempt's end.
  Budget matching_budget_;
  bool is_matching_ = false;
  std::map<const Group*, std::unique_ptr<Matcher>> matchers_;
};

}  // namespace upto::auditing
