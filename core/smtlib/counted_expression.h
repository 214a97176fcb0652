// The lengths of an expression without intersection or complement, as linear arithmetic.
//
// Count how often a word passes through each part. The alternatives of a choice share its count,
// the body of x{m,n} has from m to n times its count, and the letters' counts add up to the length.
// Any numbers that fit belong to some word, so neither counters nor periods are counted out.
#pragma once

#include "core/smtlib/languages.h"

namespace upto::smt {

class CountedExpression {
 public:
  // Nothing unless `language` is such an expression, and of moderate size.
  static std::optional<CountedExpression> of(Formula language, Languages& languages);

  // Can be made true, by the choice of some variables of its own, just for the words' lengths.
  Term describe(Term length);
  std::optional<std::u32string> find_word(std::uint64_t length);

 private:
  struct Part {
    Expressions::Node node;
    std::vector<std::size_t> children;
    Term count;
    std::uint64_t passes_left = 0;
  };

  explicit CountedExpression(Languages& languages)
      : languages_(languages), terms_(languages.terms()) {}

  bool add_part(upto::Term expression);
  void constrain(std::size_t index, Term length, std::vector<Term>& conditions);
  void write(std::size_t index, std::u32string& word);

  Languages& languages_;
  Terms& terms_;
  std::vector<Part> parts_;  // parents first
};

}  // namespace upto::smt
