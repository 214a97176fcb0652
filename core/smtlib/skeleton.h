#pragma once

#include "core/smtlib/definitions.h"
#include "core/smtlib/languages.h"

namespace upto::smt {

enum class Status { sat, unsat, unknown };

struct Solution {
  Status status = Status::unknown;
  Assignment values;  // a variable that is missing may have any
};

// Decides constraints in normal form that have Boolean or arithmetic structure across variables.
// The status is `unknown` where variables must differ, and the search for words has given up.
Solution solve_with_skeleton(TermList constraints, Languages& languages);

}  // namespace upto::smt
