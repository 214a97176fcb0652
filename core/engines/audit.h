// Questions about whole sets of rules: which rules can go, and what a change does.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/automata/language.h"
#include "core/base/stats.h"

namespace upto {

struct Rule {
  std::string name;
  LanguagePointer language;    // null if it could not be read
  std::optional<Error> error;  // why not
  std::string group;           // only rules of one group are compared
  bool keep = false;           // something depends on it, so it is never removable
  bool inert = false;          // its matches have no effect, so it makes no other rule removable
};

struct RuleSetOptions {
  LanguagePointer within;  // the words that matter; null for all
  std::uint64_t rule_time_ms = 2000;
  std::size_t threads = 1;
  // Called on the caller's thread, before it polls its budget.
  std::function<void(std::uint64_t done, std::uint64_t total)> on_progress;
};

struct AuditOptions : RuleSetOptions {
  bool ordered = false;
  bool overlaps = false;
};

// Why something was left undecided. Exactly one of the two is set.
struct Obstacle {
  std::optional<StopReason> reason;
  std::optional<Error> error;
};

struct Finding {
  enum class Kind {
    empty,
    universal,
    duplicate,
    redundant,
    shadowed,
    overlap,
    gained,
    lost,
    unknown,
    invalid,
  };

  Kind kind = Kind::unknown;
  std::size_t rule = 0;
  std::vector<std::size_t> by;
  std::optional<Value> witness;
  bool removable = false;
  bool minimal = true;  // false if time ran out while `by` was being shrunk
  Obstacle obstacle;    // of `unknown` and `invalid`
};

struct RuleSetReport {
  std::vector<Finding> findings;  // in the order of the rules
  Stats stats;
};

// Both stop a little before the budget ends, and report what is left as `unknown`. They throw
// Stopped only when cancelled.
RuleSetReport audit(std::span<const Rule> rules, const AuditOptions& options, Budget& budget);

// The first `old_count` rules are the old set, and the others the new one. A rule that has not
// changed should have the same pointer in both, which spares its comparison.
RuleSetReport diff(std::span<const Rule> rules, std::size_t old_count,
                   const RuleSetOptions& options, Budget& budget);

}  // namespace upto
