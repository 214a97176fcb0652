#pragma once

#include <optional>

#include "core/algebra/smt/terms.h"

namespace upto::smt {

// Membership by the standard's definition, with no automaton, so that it can check them. It
// follows the set of positions that each part of the value `regex` can reach. That can take
// polynomial time, so after a few milliseconds' worth of steps it gives nothing.
std::optional<bool> match_directly(Term regex, std::u32string_view word, const Terms& terms,
                                   Budget& budget);

}  // namespace upto::smt
