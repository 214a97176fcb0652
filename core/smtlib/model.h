#pragma once

#include "core/algebra/smt/simplifier.h"
#include "core/algebra/smt/z3_terms.h"
#include "core/smtlib/definitions.h"
#include "core/smtlib/languages.h"

namespace upto::smt {

struct Model {
  // An interruption spoils Z3's context, and the models in it.
  bool is_usable() const { return context == nullptr || context == Z3Context::shared(); }

  Assignment values;
  // After a hand-over, what Z3 chose for functions and for variables of its own theories.
  std::shared_ptr<Z3Context> context;
  Z3Model of_z3;
};

// The values of terms in a model. A variable that it leaves open has its sort's simplest value.
class Evaluator {
 public:
  Evaluator(const Model& model, Terms& terms, Languages& languages);

  // A value, unless the term needs one of Z3's theories.
  Term fold(Term term) { return simplifier_.simplify(term); }
  std::string print(Term term);
  // The body of an uninterpreted function, whose parameters are x!0, x!1 and so on.
  std::string print_function(Term application);

 private:
  Term value_of(Term variable);
  Z3Terms& z3();

  const Model& model_;
  Terms& terms_;
  Budget& budget_;
  Simplifier simplifier_;
  std::optional<Z3Terms> z3_;
  Z3Model z3_model_;
};

}  // namespace upto::smt
