#pragma once

#include "core/engines/engine.h"

namespace upto {

// Engines go by letter classes, and may prefer an odd one: to them, the ſ that (?i)s matches is as
// good as s. This puts printable ASCII in place of other characters, as far as little work shows
// that the word stays a counterexample.
void make_readable(const Problem& problem, Word& word);

}  // namespace upto
