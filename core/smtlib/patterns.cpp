#include "core/smtlib/patterns.h"

#include <array>

namespace upto::smt {

Term Patterns::characters(std::uint32_t least, std::uint32_t most) {
  return terms_.loop(terms_.make(Op::re_any_character, regex_sort, {}), least, most);
}

Term Patterns::range(char32_t first, char32_t last) {
  return terms_.make(Op::re_range, regex_sort,
                     {terms_.string({&first, 1}), terms_.string({&last, 1})});
}

Term Patterns::sequence(std::initializer_list<Term> parts) {
  return terms_.make(Op::re_sequence, regex_sort, parts);
}

Term Patterns::either(TermList alternatives) {
  return terms_.make(Op::re_union, regex_sort, alternatives);
}

Term Patterns::both(Term left, Term right) {
  return terms_.make(Op::re_intersection, regex_sort, {left, right});
}

Term Patterns::digit() {
  return range(U'0', U'9');
}

// The suffixes of `literal`, the shortest first, or if each `may_stop`, their prefixes.
std::vector<Term> Patterns::tails(std::u32string_view literal, bool may_stop) {
  std::vector<Term> found{terms_.word(U"")};
  for (std::size_t index = literal.size(); index-- > 0;) {
    budget_.poll(4);
    const Term longer = sequence({terms_.word(literal.substr(index, 1)), found.back()});
    found.push_back(may_stop ? terms_.loop(longer, 0, 1) : longer);
  }
  return found;
}

// A string comes before c·w if it is empty, starts below c, or is c and then one before w.
Term Patterns::before(std::u32string_view literal, bool or_equal) {
  Term rest = or_equal ? terms_.word(U"") : terms_.make(Op::re_none, regex_sort, {});
  for (std::size_t index = literal.size(); index-- > 0;) {
    budget_.poll(8);
    std::vector cases{terms_.word(U""), sequence({terms_.word(literal.substr(index, 1)), rest})};
    if (literal[index] > 0) {
      cases.push_back(sequence({range(0, literal[index] - 1), all()}));
    }
    rest = either(cases);
  }
  return rest;
}

Term Patterns::left_of(Op op, std::u32string_view literal) {
  switch (op) {
    case Op::is_prefix:
      return tails(literal, true).back();
    case Op::is_suffix:
      return either(tails(literal, false));
    case Op::contains:
      return sequence({all(), terms_.word(literal), all()});
    case Op::precedes:
    case Op::precedes_or_equal:
      return before(literal, op == Op::precedes_or_equal);
    default:
      return terms_.word(literal);
  }
}

Term Patterns::right_of(Op op, std::u32string_view literal) {
  switch (op) {
    case Op::is_prefix:
      return sequence({terms_.word(literal), all()});
    case Op::is_suffix:
      return sequence({all(), terms_.word(literal)});
    case Op::contains:
      return either(tails(literal, true));
    case Op::precedes:
    case Op::precedes_or_equal:
      return terms_.make(Op::re_complement, regex_sort, {before(literal, op == Op::precedes)});
    default:
      return terms_.word(literal);
  }
}

// The substring is whole, or the string ends inside it, or ends before it starts.
Term Patterns::around_substring(Term regex, std::uint32_t start, std::uint32_t count) {
  const Term skipped = characters(start, start);
  return either(std::array{sequence({skipped, both(regex, characters(count, count)), all()}),
                           sequence({skipped, both(regex, characters(0, count))}),
                           sequence({characters(0, start), both(regex, characters(0, 0))})});
}

}  // namespace upto::smt
