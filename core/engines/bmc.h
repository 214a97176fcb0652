#pragma once

#include "core/engines/engine.h"

namespace upto {

// Finds counterexamples only, so users cannot name it. It gives up with an `unsupported` Error.
std::unique_ptr<Engine> make_bmc(const Problem& problem);

}  // namespace upto
