// Rules that cover each other cannot all go. So each rule is first compared with all the others, in
// parallel; then the covered ones are removed one by one, each only if what is left still covers
// it; and last each cover is rewritten in terms of the rules that stay.
#include "core/engines/audit.h"

#include <algorithm>
#include <set>
#include <tuple>

#include "core/base/minimal_subset.h"
#include "core/engines/audit/overlaps.h"

namespace upto {
namespace auditing {
namespace {

// How many stages count towards the progress, each with a step for every rule.
constexpr std::uint64_t stages = 5;
constexpr std::uint64_t overlap_stages = 20;

// What is known of one rule. A task writes only its own rule's, and reads only what earlier stages
// wrote in the others'.
struct Status {
  const Example* example = nullptr;
  std::size_t breadth = 0;  // how many rules' examples it matches
  bool is_empty = false;
  bool is_universal = false;
  std::optional<std::size_t> original;  // of which it is a duplicate
  std::optional<RuleList> cover;
  bool is_removed = false;  // for its cover
  RuleList lasting_cover;
  bool is_minimal = false;
  std::optional<Obstacle> obstacle;
};

// One pass over the rule set. A later one starts afresh, but finds most answers remembered.
class Round {
 public:
  Round(const RuleSet& rules, bool ordered, Crew& crew, std::uint64_t attempt_ms)
      : rules_(rules),
        ordered_(ordered),
        crew_(crew),
        attempt_ms_(attempt_ms),
        statuses_(rules.size()) {
    for_each_rule(&Round::sample);
    measure_breadth();
    for_each_rule(&Round::classify);
    for_each_rule(&Round::find_cover);
    crew_.run(1, [&](Examiner& examiner, std::size_t) { remove_covered(examiner); });
    for_each_rule(&Round::find_cover_of_lasting);
    for_each_rule(&Round::tidy_cover);
  }

  bool needs_more_time() const {
    return std::ranges::any_of(statuses_, may_pass, &Status::obstacle);
  }

  void add_findings(std::size_t rule, std::vector<Finding>& findings) const {
    using enum Finding::Kind;
    const Status& status = statuses_[rule];
    const bool may_go = !rules_[rule].keep;
    if (status.is_universal) {
      findings.push_back({universal, rule});
    }
    if (status.is_empty) {
      findings.push_back({.kind = empty, .rule = rule, .removable = may_go});
    } else if (status.original) {
      findings.push_back({duplicate, rule, {*status.original}, status.example->word, may_go});
    } else if (status.cover) {
      findings.push_back({ordered_ ? shadowed : redundant, rule, status.lasting_cover,
                          status.example->word, status.is_removed, status.is_minimal});
    } else if (status.obstacle) {
      findings.push_back({.kind = unknown, .rule = rule, .obstacle = *status.obstacle});
    }
  }

 private:
  void for_each_rule(void (Round::*stage)(Examiner&, std::size_t)) {
    crew_.run(rules_.size(), [&](Examiner& examiner, std::size_t rule) {
      if (rules_.takes_part(rule)) {
        attempt(examiner, rule, [&] { (this->*stage)(examiner, rule); });
      }
      crew_.advance(may_pass(statuses_[rule].obstacle) ? 0 : 1);
    });
  }

  void attempt(Examiner& examiner, std::size_t rule, const std::function<void()>& action) {
    if (std::optional<Obstacle> obstacle = examiner.attempt(attempt_ms_, action)) {
      statuses_[rule].obstacle = std::move(obstacle);
    }
  }

  void sample(Examiner& examiner, std::size_t rule) {
    statuses_[rule].example = examiner.escape(rule);
    statuses_[rule].is_empty = statuses_[rule].example == nullptr;
  }

  void measure_breadth() {
    for (std::size_t rule = 0; rule < rules_.size(); ++rule) {
      if (const Example* example = statuses_[rule].example) {
        ++examples_[&rules_.group_of(rule)];
        for (const std::size_t other : example->matching) {
          ++statuses_[other].breadth;
        }
      }
    }
  }

  void classify(Examiner& examiner, std::size_t rule) {
    Status& status = statuses_[rule];
    if (status.example != nullptr) {
      status.original = find_original(examiner, rule);
      status.is_universal =
          status.breadth == examples_.at(&rules_.group_of(rule)) && examiner.is_universal(rule);
    }
  }

  // Of equal rules, the first in this order is the original.
  std::tuple<bool, bool, std::size_t> rank(std::size_t rule) const {
    return {!ordered_ && rules_[rule].inert, !ordered_ && !rules_[rule].keep, rule};
  }

  std::optional<std::size_t> find_original(Examiner& examiner, std::size_t rule) const {
    RuleList candidates = statuses_[rule].example->matching;
    std::erase_if(candidates, [&](std::size_t other) {
      return rank(other) >= rank(rule) || statuses_[other].breadth != statuses_[rule].breadth ||
             (rules_[other].inert && !rules_[rule].inert);
    });
    std::ranges::sort(candidates, {}, [&](std::size_t other) { return rank(other); });
    while (!candidates.empty()) {
      const std::size_t first = candidates.front();
      const Example* difference = examiner.escape(rule, {&first, 1});
      if (difference == nullptr) {
        difference = examiner.escape(first, {&rule, 1});
      }
      if (difference == nullptr) {
        return first;
      }
      // A word that tells one candidate from the rule mostly tells many.
      const auto matches = [&](std::size_t some) {
        return std::ranges::binary_search(difference->matching, some);
      };
      std::erase_if(candidates, [&](std::size_t other) { return matches(other) != matches(rule); });
    }
    return std::nullopt;
  }

  // Broad rules are preferred, since they are the ones that stay.
  std::optional<RuleList> cover_among_present(Examiner& examiner, std::size_t rule,
                                              bool inert_too) const {
    Coverage coverage = examiner.cover(rule, [&](std::size_t other) {
      const Status& status = statuses_[other];
      const bool is_present = !status.original && !status.is_removed;
      const bool counts = (inert_too || !rules_[other].inert) && (!ordered_ || other < rule);
      return is_present && counts ? status.breadth + 1 : 0;
    });
    return coverage.is_covered() ? std::optional(std::move(coverage.by)) : std::nullopt;
  }

  bool is_distinct(std::size_t rule) const {
    return statuses_[rule].example != nullptr && !statuses_[rule].original;
  }

  void find_cover(Examiner& examiner, std::size_t rule) {
    if (is_distinct(rule) && !rules_[rule].keep) {
      statuses_[rule].cover = cover_among_present(examiner, rule, false);
    }
  }

  // Narrow and late rules go first, which leaves most covers as they are.
  void remove_covered(Examiner& examiner) {
    RuleList covered;
    for (std::size_t rule = rules_.size(); rule-- > 0;) {
      if (statuses_[rule].cover) {
        covered.push_back(rule);
      }
    }
    if (!ordered_) {
      std::ranges::stable_sort(covered, {}, [&](std::size_t rule) {
        return std::pair(statuses_[rule].is_universal, statuses_[rule].breadth);
      });
    }
    const auto is_removed = [&](std::size_t rule) { return statuses_[rule].is_removed; };
    for (const std::size_t rule : covered) {
      std::optional<RuleList>& cover = statuses_[rule].cover;
      if (std::ranges::any_of(*cover, is_removed)) {
        cover.reset();
        attempt(examiner, rule, [&] { cover = cover_among_present(examiner, rule, false); });
      }
      statuses_[rule].is_removed = cover.has_value();
    }
  }

  // A rule may be covered although it has to stay.
  void find_cover_of_lasting(Examiner& examiner, std::size_t rule) {
    Status& status = statuses_[rule];
    if (!is_distinct(rule) || status.is_removed) {
      return;
    }
    if (rules_[rule].keep) {
      status.cover = cover_among_present(examiner, rule, false);
    }
    if (!status.cover && !status.obstacle) {
      status.cover = cover_among_present(examiner, rule, true);
    }
  }

  // A removed rule's cover holds only rules that were removed later, or not at all.
  RuleList without_removed(RuleList pending) const {
    std::set<std::size_t> seen;
    RuleList lasting;
    while (!pending.empty()) {
      const std::size_t rule = pending.back();
      pending.pop_back();
      if (!seen.insert(rule).second) {
        continue;
      }
      if (statuses_[rule].is_removed) {
        pending.insert(pending.end(), statuses_[rule].cover->begin(), statuses_[rule].cover->end());
      } else {
        lasting.push_back(rule);
      }
    }
    return lasting;
  }

  void tidy_cover(Examiner& examiner, std::size_t rule) {
    Status& status = statuses_[rule];
    if (!status.cover) {
      return;
    }
    status.lasting_cover = without_removed(*status.cover);
    shrink_to_minimal(status.lasting_cover, [&](std::span<const std::size_t> some) {
      return examiner.escape(rule, some) == nullptr;
    });
    std::ranges::sort(status.lasting_cover);
    status.is_minimal = true;
  }

  const RuleSet& rules_;
  bool ordered_;
  Crew& crew_;
  std::uint64_t attempt_ms_;
  std::vector<Status> statuses_;
  std::map<const Group*, std::size_t> examples_;
};

// Sorts them, and leaves a rule at most one `unknown`.
void put_in_order(std::vector<Finding>& findings) {
  const auto key = [](const Finding& finding) {
    return std::tie(finding.rule, finding.kind, finding.by);
  };
  std::ranges::stable_sort(findings, {}, key);
  const auto same = [&](const Finding& left, const Finding& right) {
    return key(left) == key(right);
  };
  findings.erase(std::unique(findings.begin(), findings.end(), same), findings.end());
}

}  // namespace
}  // namespace auditing

RuleSetReport audit(std::span<const Rule> rules, const AuditOptions& options, Budget& budget) {
  using namespace auditing;
  RuleSet set(rules, options.within);
  const std::uint64_t overlap_steps = options.overlaps ? overlap_stages * rules.size() : 0;
  Crew crew(set, options, stages * rules.size() + overlap_steps, budget);
  crew.admit_rules();
  std::optional<Round> round;
  crew.in_rounds([&](std::uint64_t attempt_ms) {
    return round.emplace(set, options.ordered, crew, attempt_ms).needs_more_time();
  });

  RuleSetReport report;
  if (options.overlaps) {
    report.findings = find_overlaps(set, overlap_steps, crew);
  }
  for (std::size_t rule = 0; rule < rules.size(); ++rule) {
    if (set.takes_part(rule)) {
      round->add_findings(rule, report.findings);
    } else {
      report.findings.push_back(set.exclusion(rule));
    }
  }
  put_in_order(report.findings);
  report.stats = set.stats();
  report.stats.ms = budget.elapsed_ms();
  return report;
}

}  // namespace upto
