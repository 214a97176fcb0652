#pragma once

#include <optional>

#include "core/algebra/smt/simplifier.h"

namespace upto::smt {

// A string variable between two literals, which may be empty.
struct Subject {
  std::u32string_view prefix;
  Term variable;
  std::u32string_view suffix;
};

std::optional<Subject> subject_of(Term simplified, const Terms& terms);

// What we decide ourselves, in a normal form. That is any Boolean combination of
//   - Boolean variables;
//   - `member`, of a Subject and a value;
//   - `equal`, of two string variables;
//   - comparisons in linear arithmetic over integer variables and the lengths of string variables.
class Fragment {
 public:
  Fragment(Terms& terms, Budget& budget, RegexOracle& oracle)
      : terms_(terms), budget_(budget), simplifier_(terms, budget, &oracle) {}

  // Takes a simplified term of sort Bool or Int. Nothing if it lies outside.
  std::optional<Term> normalise(Term term);

 private:
  std::optional<Term> rewrite(Term term);
  std::optional<Term> rewrite_arguments(Term term);
  std::optional<Term> rewrite_distinct(TermList arguments);
  std::optional<Term> rewrite_string_term(Term term);
  std::optional<Term> rewrite_relation(Op op, Term left, Term right);
  std::optional<Term> rewrite_equation(Term left, Term right);
  std::optional<Term> membership(Term string, Term regex);
  std::optional<Term> find_condition(Term term);
  Term assume(Term term, Term condition, bool value);

  Terms& terms_;
  Budget& budget_;
  Simplifier simplifier_;
  FlatMap<std::optional<Term>> results_;
};

}  // namespace upto::smt
