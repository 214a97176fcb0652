// One letter as SMT-LIB constants, and guards as terms over them.
#pragma once

#include <memory>
#include <string>

#include "core/algebra/algebra.h"

namespace upto {

class LetterTerms {
 public:
  static std::unique_ptr<LetterTerms> of(Algebra& algebra, const Alphabet& alphabet);
  virtual ~LetterTerms() = default;

  virtual std::string_view logic() const = 0;
  // Appends the commands that declare the letter.
  virtual void declare(std::string& script) = 0;
  // A Boolean term. What it needs defined is appended to `script`.
  virtual std::string term_of(Guard guard, std::string& script) = 0;
};

}  // namespace upto
