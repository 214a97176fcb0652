#include "core/smtlib/solver.h"

#include "core/base/sexpr.h"
#include "core/smtlib/bounded_length.h"
#include "core/smtlib/disjoint_sets.h"
#include "core/smtlib/fragment.h"
#include "core/smtlib/hand_over.h"
#include "core/smtlib/regular_terms.h"

namespace upto::smt {
namespace {

constexpr std::size_t most_remembered_terms = 1'000'000;

// The positions of `conjuncts`, in groups that share no variable.
std::vector<std::vector<std::size_t>> independent_parts(TermList conjuncts, const Terms& terms,
                                                        Budget& budget) {
  DisjointSets sets(conjuncts.size());
  FlatMap<std::size_t> first_user;
  for (std::size_t index = 0; index < conjuncts.size(); ++index) {
    std::vector<Term> waiting{conjuncts[index]};
    while (!waiting.empty()) {
      const Term term = waiting.back();
      waiting.pop_back();
      budget.poll();
      if (terms[term].is_ground) {
        continue;
      }
      if (first_user.try_insert(term.id, index)) {
        waiting.insert(waiting.end(), terms[term].arguments.begin(), terms[term].arguments.end());
      } else {
        sets.unite(*first_user.find(term.id), index);
      }
    }
  }
  std::vector<std::vector<std::size_t>> parts(conjuncts.size());
  for (std::size_t index = 0; index < conjuncts.size(); ++index) {
    parts[sets.find(index)].push_back(index);
  }
  std::erase(parts, std::vector<std::size_t>());
  return parts;
}

}  // namespace

CheckResult Solver::check(TermList assertions, bool may_hand_over, Budget& budget, Stats& stats) {
  Languages languages(terms_, budget, stats);
  auto [conjuncts, definitions] = eliminate_definitions(assertions, terms_, budget, languages);
  Model model{.values = std::move(definitions)};
  Fragment fragment(terms_, budget, languages);
  std::vector<Term> outside;
  for (const std::vector<std::size_t>& part : independent_parts(conjuncts, terms_, budget)) {
    std::vector<Term> constraints;
    for (const std::size_t index : part) {
      if (const std::optional<Term> normal = fragment.normalise(conjuncts[index])) {
        constraints.push_back(*normal);
      }
    }
    // Even where Z3 must take the part, what we can read of it may be contradictory already.
    const Solution& solution = solve_part(constraints, languages);
    if (solution.status == Status::unsat) {
      return {Status::unsat};
    }
    if (solution.status == Status::sat && constraints.size() == part.size()) {
      model.values.insert(solution.values.begin(), solution.values.end());
      continue;
    }
    for (const std::size_t index : part) {
      outside.push_back(conjuncts[index]);
    }
  }
  if (!outside.empty()) {
    if (!may_hand_over) {
      return {.reason = "incomplete"};
    }
    stats.engine = hand_over_engine;
    ++stats.solver_calls;
    if (hand_over(outside, model, terms_, budget) == Status::unsat) {
      return {Status::unsat};
    }
  }
  return verified(assertions, std::move(model), languages);
}

const Solution& Solver::solve_part(const std::vector<Term>& constraints, Languages& languages) {
  if (const auto known = solved_.find(constraints); known != solved_.end()) {
    return known->second;
  }
  Solution solution = solve_regular(constraints, languages);
  if (solution.status == Status::unknown) {
    solution = solve_bounded_length(constraints, languages);
    languages.stats().engine = "lengths";
  }
  if (solution.status == Status::unknown) {
    // Searches name their engines, but the skeleton is what decides.
    languages.stats().engine = "skeleton";
    solution = solve_with_skeleton(constraints, languages);
    languages.stats().engine = "skeleton";
  }
  remembered_terms_ += constraints.size() + solution.values.size();
  if (remembered_terms_ > most_remembered_terms) {
    solved_.clear();
    remembered_terms_ = 0;
  }
  return solved_[constraints] = std::move(solution);
}

// The status is `unknown` unless each constraint is about one string variable.
Solution Solver::solve_regular(TermList constraints, Languages& languages) {
  if (std::ranges::find(constraints, false_term) != constraints.end()) {
    return {Status::unsat};
  }
  RegularTerms regular(terms_, languages, RegularTerms::Counting::small);
  if (!std::ranges::all_of(constraints,
                           [&](Term part) { return regular.variable_of(part).valid(); })) {
    return {Status::unknown};
  }
  std::map<Term, std::vector<Formula>> by_variable;
  for (const Term constraint : constraints) {
    by_variable[regular.variable_of(constraint)].push_back(regular.language_of(constraint));
  }
  Solution solution{Status::sat};
  for (const auto& [variable, parts] : by_variable) {
    const auto word = languages.find_word(languages.formulas().conjoin(parts));
    if (!word) {
      return {Status::unsat};
    }
    solution.values[variable] = terms_.string(*word);
  }
  return solution;
}

CheckResult Solver::verified(TermList assertions, Model model, Languages& languages) {
  const bool is_ours = model.context == nullptr;
  const std::string engine = languages.stats().engine;
  Evaluator evaluator(model, terms_, languages);
  for (const Term assertion : assertions) {
    const Term value = evaluator.fold(assertion);
    if (is_ours && value != true_term) {
      throw Error(ErrorKind::internal, "a model was found that does not satisfy the assertions");
    }
    if (value == false_term) {
      languages.stats().engine = engine;
      return {.reason = quote_string("the model that Z3 gave does not satisfy the assertions")};
    }
  }
  languages.stats().engine = engine;
  return {Status::sat, std::move(model)};
}

}  // namespace upto::smt
