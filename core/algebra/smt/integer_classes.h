// The commonest guards compare one integer with constants, or look at its remainders. Between two
// thresholds they repeat with a fixed period, so a few integers show all that they can do.
#pragma once

#include <optional>
#include <vector>

#include "core/algebra/smt/terms.h"

namespace upto::smt {

struct IntegerClass {
  std::int64_t value;
  std::vector<bool> truths;  // by condition
};

// The integer nearest to zero from each class that `conditions` tell apart. They may mention one
// variable. Nothing if they are of another kind, or if there would be too many integers to try.
std::optional<std::vector<IntegerClass>> integer_classes(TermList conditions, Terms& terms,
                                                         Budget& budget);

}  // namespace upto::smt
