#pragma once

#include "core/engines/engine.h"

namespace upto {

// The number of conjuncts of the difference that only reject, such as the rules of a union that
// is to cover a language.
std::size_t rejecting_conjuncts(const Problem& problem);

// An antichain search that starts without those conjuncts.
std::unique_ptr<Engine> make_refining_antichain(const Problem& problem);

}  // namespace upto
