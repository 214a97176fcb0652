// Random LTLf formulas, and their meaning straight from the definitions.
#pragma once

#include <random>
#include <string>
#include <vector>

#include "core/syntax/ltlf.h"

namespace upto::testing {

// A step holds a bit for each atom.
using Trace = std::vector<unsigned>;

struct TemporalFormula {
  enum class Kind {
    atom,
    truth,
    falsity,
    negation,
    next,
    weak_next,
    eventually,
    always,
    until,
    weak_until,
    release,
    conjunction,
    disjunction,
    implication,
    equivalence,
  };

  // With `size` operators.
  static TemporalFormula random(std::mt19937& random, unsigned size, unsigned atoms);

  bool holds(const Trace& trace, std::size_t position = 0) const;
  // With as few brackets as precedence allows.
  std::string text(const std::vector<std::string>& atoms,
                   LtlfSyntax syntax = LtlfSyntax::plain) const;

  Kind kind = Kind::atom;
  std::vector<TemporalFormula> operands;
  unsigned atom = 0;
};

// Every trace of 1 to `longest` of these steps, the shortest first.
std::vector<Trace> all_traces(const std::vector<unsigned>& steps, std::size_t longest);

}  // namespace upto::testing
