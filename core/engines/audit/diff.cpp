// Two rule sets match the same words exactly when each rule is covered by the other set.
#include <algorithm>
#include <set>
#include <tuple>

#include "core/engines/audit.h"
#include "core/engines/audit/crew.h"

namespace upto {
namespace auditing {
namespace {

class Comparison {
 public:
  Comparison(const RuleSet& rules, std::size_t old_count) : rules_(rules), old_count_(old_count) {
    for (std::size_t rule = 0; rule < rules.size(); ++rule) {
      present_.insert(identity(rule, is_old(rule)));
    }
  }

  // What the rule's set matches through it, and the other set does not.
  std::optional<Finding> examine(Examiner& examiner, std::size_t rule,
                                 std::uint64_t attempt_ms) const {
    if (!rules_.takes_part(rule)) {
      return rules_.exclusion(rule);
    }
    if (present_.contains(identity(rule, !is_old(rule)))) {
      return std::nullopt;
    }
    Coverage coverage;
    const std::optional<Obstacle> obstacle = examiner.attempt(attempt_ms, [&] {
      coverage = examiner.cover(rule, [&](std::size_t other) { return stands_for(other, rule); });
    });
    if (obstacle) {
      return Finding{.kind = Finding::Kind::unknown, .rule = rule, .obstacle = *obstacle};
    }
    if (coverage.is_covered()) {
      return std::nullopt;
    }
    const Finding::Kind kind = is_old(rule) ? Finding::Kind::lost : Finding::Kind::gained;
    return Finding{.kind = kind, .rule = rule, .witness = coverage.escape->word};
  }

 private:
  using Identity = std::tuple<bool, const Language*, std::string_view, bool, std::string_view>;

  bool is_old(std::size_t rule) const { return rule < old_count_; }

  Identity identity(std::size_t index, bool among_old) const {
    const Rule& rule = rules_[index];
    return {among_old, rule.language.get(), rule.group, rule.inert,
            rule.inert ? std::string_view(rule.name) : ""};
  }

  // An inert rule matters only to what names it, so it is compared with its namesake alone.
  bool stands_for(std::size_t other, std::size_t rule) const {
    return is_old(other) != is_old(rule) &&
           (rules_[rule].inert ? rules_[other].name == rules_[rule].name : !rules_[other].inert);
  }

  const RuleSet& rules_;
  std::size_t old_count_;
  std::set<Identity> present_;
};

}  // namespace
}  // namespace auditing

RuleSetReport diff(std::span<const Rule> rules, std::size_t old_count,
                   const RuleSetOptions& options, Budget& budget) {
  using namespace auditing;
  RuleSet set(rules, options.within);
  Crew crew(set, options, rules.size(), budget);
  crew.admit_rules();
  const Comparison comparison(set, old_count);
  std::vector<std::optional<Finding>> findings(rules.size());
  const auto is_open = [](const std::optional<Finding>& finding) {
    return finding && may_pass(finding->obstacle);
  };
  crew.in_rounds([&](std::uint64_t attempt_ms) {
    crew.run(rules.size(), [&](Examiner& examiner, std::size_t rule) {
      findings[rule] = comparison.examine(examiner, rule, attempt_ms);
      crew.advance(is_open(findings[rule]) ? 0 : 1);
    });
    return std::ranges::any_of(findings, is_open);
  });

  RuleSetReport report{.stats = set.stats()};
  for (std::optional<Finding>& finding : findings) {
    if (finding) {
      report.findings.push_back(std::move(*finding));
    }
  }
  report.stats.ms = budget.elapsed_ms();
  return report;
}

}  // namespace upto
