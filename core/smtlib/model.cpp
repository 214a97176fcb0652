#include "core/smtlib/model.h"

#include "core/algebra/smt/literals.h"

namespace upto::smt {

Evaluator::Evaluator(const Model& model, Terms& terms, Languages& languages)
    : model_(model),
      terms_(terms),
      budget_(languages.budget()),
      simplifier_(terms, budget_, &languages,
                  [this](Term variable) { return value_of(variable); }) {}

Term Evaluator::value_of(Term variable) {
  if (const auto found = model_.values.find(variable); found != model_.values.end()) {
    return found->second;
  }
  const Sort sort = terms_.sort(variable);
  if (sort == bool_sort) {
    return false_term;
  }
  if (sort == int_sort) {
    return terms_.number(0);
  }
  if (sort == string_sort) {
    return terms_.string(U"");
  }
  return sort == regex_sort ? terms_.make(Op::re_none, regex_sort, {}) : variable;
}

Z3Terms& Evaluator::z3() {
  if (!z3_) {
    z3_.emplace(terms_, budget_, model_.context ? model_.context : Z3Context::shared());
    z3_model_ = model_.context ? model_.of_z3 : z3_->empty_model();
  }
  return *z3_;
}

std::string Evaluator::print(Term term) {
  const Term folded = fold(term);
  const Sort sort = terms_.sort(term);
  if (terms_[folded].is_value && sort <= regex_sort && sort != real_sort) {
    return print_term(folded, terms_, budget_);
  }
  Z3Terms& theirs = z3();
  return theirs.print(theirs.evaluate(z3_model_, folded));
}

std::string Evaluator::print_function(Term application) {
  Z3Terms& theirs = z3();
  return theirs.print(theirs.interpret(z3_model_, application));
}

}  // namespace upto::smt
