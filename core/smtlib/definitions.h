#pragma once

#include <unordered_map>
#include <vector>

#include "core/algebra/smt/folding.h"

namespace upto::smt {

// Terms for variables: their values, or their definitions by other variables.
using Assignment = std::unordered_map<Term, Term>;

struct Preprocessed {
  std::vector<Term> conjuncts;  // simplified, distinct, and free of the defined variables
  Assignment definitions;       // without cycles
};

// Splits conjunctions, and removes each variable that an equation defines by a term that may
// stand in its place. If that shows a contradiction, the one conjunct is `false`.
Preprocessed eliminate_definitions(TermList assertions, Terms& terms, Budget& budget,
                                   RegexOracle& oracle);

}  // namespace upto::smt
