#include "core/smtlib/hand_over.h"

namespace upto::smt {
namespace {

std::vector<Term> free_variables(TermList roots, const Terms& terms, Budget& budget) {
  std::vector<Term> variables;
  std::vector<Term> waiting(roots.begin(), roots.end());
  FlatMap<bool> seen;
  while (!waiting.empty()) {
    const Term term = waiting.back();
    waiting.pop_back();
    budget.poll();
    if (terms[term].is_ground || !seen.try_insert(term.id, true)) {
      continue;
    }
    if (terms.is_free_variable(term)) {
      variables.push_back(term);
    }
    waiting.insert(waiting.end(), terms[term].arguments.begin(), terms[term].arguments.end());
  }
  return variables;
}

}  // namespace

Status hand_over(TermList assertions, Model& model, Terms& terms, Budget& budget) {
  Z3Solver solver(Z3Solver::Kind::general);
  Z3Terms z3(terms, budget);
  for (const Term assertion : assertions) {
    Z3_ast translated = z3.translate(assertion);
    solver.add(translated);
  }
  if (!solver.satisfiable(budget)) {
    return Status::unsat;
  }
  model.context = z3.context();
  model.of_z3 = solver.model();
  for (const Term variable : free_variables(assertions, terms, budget)) {
    if (const std::optional<Term> value = z3.literal_of(z3.evaluate(model.of_z3, variable))) {
      model.values[variable] = *value;
    }
  }
  return Status::sat;
}

}  // namespace upto::smt
