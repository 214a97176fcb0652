// The algebra for each kind of alphabet.
#pragma once

#include <memory>

#include "core/algebra/algebra.h"

namespace upto {

std::unique_ptr<Algebra> make_algebra(const Alphabet& alphabet, Budget& budget);

std::unique_ptr<Algebra> make_props_algebra(const Alphabet& alphabet, Budget& budget);
std::unique_ptr<Algebra> make_smt_algebra(const Alphabet& alphabet, Budget& budget);
std::unique_ptr<Algebra> make_guarded_string_algebra(const Alphabet& alphabet, Budget& budget);
std::unique_ptr<Algebra> make_words_algebra(const Alphabet& alphabet, Budget& budget);

}  // namespace upto
