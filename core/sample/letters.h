// Many different letters of one guard, where an algebra's `witness` gives only one.
#pragma once

#include <random>

#include "core/algebra/algebra.h"

namespace upto {

// The standard fixes this generator's output, but not that of its distributions.
using Random = std::mt19937_64;

inline std::size_t draw_below(Random& random, std::size_t bound) {
  return random() % bound;
}

// Every guard that it is given must be satisfiable. Different letters are printed differently.
class LetterSupply {
 public:
  static std::unique_ptr<LetterSupply> of(Algebra& algebra);
  virtual ~LetterSupply() = default;

  // The guard's letters are numbered from 0, the most readable first.
  virtual std::optional<Letter> letter(Guard guard, std::size_t index) = 0;
  // A readable letter, where there is one.
  virtual Letter random_letter(Guard guard, Random& random) = 0;
  virtual bool is_readable(Letter /*letter*/) const { return true; }
};

}  // namespace upto
