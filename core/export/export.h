// Languages as text again. Each throws `unsupported` on an alphabet that its format cannot hold.
// The files of other tools are in core/syntax/automaton_files.h.
#pragma once

#include <string>

#include "core/automata/language.h"

namespace upto {

// The protocol's {"automaton": …}. Both take every alphabet, and keep alternation.
Value write_automaton(const Language& language, Budget& budget);
std::string write_dot(const Language& language, Budget& budget);

// Both throw `limit` where the result would be too large to be of use.
std::string write_regex(const Language& language, Budget& budget);
std::string write_smt_regex(const Language& language, Budget& budget);

}  // namespace upto
