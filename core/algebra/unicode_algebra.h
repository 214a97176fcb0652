#pragma once

#include <string>

#include "core/algebra/range_algebra.h"

namespace upto {

// Letters are code points. SMT-LIB scripts pass their own universe, and print their own words.
class UnicodeAlgebra : public RangeAlgebra {
 public:
  explicit UnicodeAlgebra(Budget& budget, const RangeSet& universe = RangeSet::scalar_values());

  Word read_word(const Value& word) override;
  Value print_word(std::span<const Letter> word) override;
  Value print_guard(Guard guard) override;
};

// A regex for one character of `ranges` that PCRE, Python and JavaScript (flag u) read alike.
std::string print_character_set(std::span<const Range> ranges);

}  // namespace upto
