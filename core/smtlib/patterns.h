// The strings that stand in some relation to a literal, as regular expressions.
#pragma once

#include "core/algebra/smt/terms.h"

namespace upto::smt {

class Patterns {
 public:
  Patterns(Terms& terms, Budget& budget) : terms_(terms), budget_(budget) {}

  // The strings s for which (op s literal) holds, or (op literal s). `op` is `equal`,
  // `is_prefix`, `is_suffix`, `contains`, `precedes` or `precedes_or_equal`.
  Term left_of(Op op, std::u32string_view literal);
  Term right_of(Op op, std::u32string_view literal);

  // The strings whose substring of `count` characters from `start` is in `regex`.
  Term around_substring(Term regex, std::uint32_t start, std::uint32_t count);
  Term digit();

 private:
  Term all() { return terms_.make(Op::re_all, regex_sort, {}); }
  Term characters(std::uint32_t least, std::uint32_t most);
  Term range(char32_t first, char32_t last);
  Term sequence(std::initializer_list<Term> parts);
  Term either(TermList alternatives);
  Term both(Term left, Term right);
  std::vector<Term> tails(std::u32string_view literal, bool may_stop);
  Term before(std::u32string_view literal, bool or_equal);

  Terms& terms_;
  Budget& budget_;
};

}  // namespace upto::smt
