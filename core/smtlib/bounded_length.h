#pragma once

#include "core/smtlib/skeleton.h"

namespace upto::smt {

// Decides constraints in normal form that are regular in one string, or compare its length with
// numbers. That is common, and takes less time than starting Z3. The status is `unknown` for other
// constraints, and where many lengths would have to be tried.
Solution solve_bounded_length(TermList constraints, Languages& languages);

}  // namespace upto::smt
