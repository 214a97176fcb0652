#pragma once

#include <map>

#include "core/smtlib/model.h"
#include "core/smtlib/skeleton.h"

namespace upto::smt {

// The value of `Stats::engine` after a hand-over.
inline constexpr std::string_view hand_over_engine = "z3";

struct CheckResult {
  Status status = Status::unknown;
  Model model;
  std::string reason;  // why it is unknown, as an s-expression
};

// Decides assertions. What shares no variable is solved apart, and remembered for later checks.
class Solver {
 public:
  explicit Solver(Terms& terms) : terms_(terms) {}

  // `may_hand_over` lets Z3 take what lies outside our fragment. Every model has been evaluated
  // against the assertions. Throws Stopped when the budget is spent.
  CheckResult check(TermList assertions, bool may_hand_over, Budget& budget, Stats& stats);

 private:
  const Solution& solve_part(const std::vector<Term>& constraints, Languages& languages);
  Solution solve_regular(TermList constraints, Languages& languages);
  CheckResult verified(TermList assertions, Model model, Languages& languages);

  Terms& terms_;
  std::map<std::vector<Term>, Solution> solved_;
  std::size_t remembered_terms_ = 0;
};

}  // namespace upto::smt
