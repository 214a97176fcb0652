#pragma once

#include <functional>

#include "core/algebra/smt/folding.h"

namespace upto::smt {

// Puts terms in the place of variables, and folds whatever is then ground. Given a value for
// every variable, it is an evaluator.
//
// In its results a concatenation is flat, and no two of its pieces in a row are literals.
class Simplifier {
 public:
  // Gives a free variable's replacement, which is simplified in turn, or the variable itself.
  using Lookup = std::function<Term(Term variable)>;

  // Without an oracle, questions about regular expressions stay as they are.
  Simplifier(Terms& terms, Budget& budget, RegexOracle* oracle = nullptr, Lookup lookup = {})
      : terms_(terms), budget_(budget), oracle_(oracle), lookup_(std::move(lookup)) {}

  Term simplify(Term term);

 private:
  Term rewrite(Term term);
  Term rewrite_connective(const Node& node);
  Term rewrite_choice(const Node& node);
  Term rewrite_concatenation(Term term);
  void gather_pieces(Term term, std::vector<Term>& pieces, std::u32string& literal);
  Term rewrite_equation(Term left, Term right);
  Term rewrite_distinct(Term term, std::vector<Term> arguments);
  Term rewrite_length(Term string);
  std::optional<Term> fold(Op op, TermList arguments);

  Terms& terms_;
  Budget& budget_;
  RegexOracle* oracle_;
  Lookup lookup_;
  FlatMap<Term> results_;
};

}  // namespace upto::smt
