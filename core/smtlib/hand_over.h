#pragma once

#include "core/smtlib/model.h"
#include "core/smtlib/skeleton.h"

namespace upto::smt {

// Lets Z3 decide `assertions`, and adds its values for them to `model`.
Status hand_over(TermList assertions, Model& model, Terms& terms, Budget& budget);

}  // namespace upto::smt
