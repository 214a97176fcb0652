// Proofs that an SMT solver can check.
#pragma once

#include <string>

#include "core/engines/engine.h"

namespace upto {

// Throws `unsupported` if the letters of `alphabet` cannot be written in SMT-LIB.
void require_certifiable(const Alphabet& alphabet);

// An SMT-LIB script that is unsatisfiable exactly when `invariant` proves `problem`, in the sense
// of Engine::invariant.
std::string write_certificate(const Problem& problem, Formula invariant, const Alphabet& alphabet);

}  // namespace upto
