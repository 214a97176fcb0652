// Well-sorted SMT-LIB terms, as one hash-consed DAG.
#pragma once

#include <initializer_list>
#include <span>
#include <string>
#include <string_view>

#include "core/algebra/smt/sorts.h"
#include "core/base/budget.h"
#include "core/base/run_interner.h"

namespace upto::smt {

using Term = Handle<struct SmtTermTag>;
using TermList = std::span<const Term>;

inline constexpr Term false_term{0};
inline constexpr Term true_term{1};

// Several of the standard's operators are written with others, and have no entry here.
enum class Op : std::uint8_t {
  truth,     // `first` is its value
  number,    // of sort Int, Real or BitVec; `first` names its digits
  string,    // `first` names its characters
  variable,  // `first` tells it from the others; `second` is 1 if it is bound
  apply,     // an uninterpreted function; `first` tells it from the others
  foreign,   // an operator that only Z3 knows; `first` names it, with its indices
  for_all,   // the bound variables, then the body
  constant_array,
  empty_sequence,

  negation,
  conjunction,
  disjunction,
  equal,  // of two arguments
  distinct,
  if_then_else,

  add,
  subtract,  // of one argument, its negative
  multiply,
  divide,
  quotient,
  modulo,
  absolute,
  less,
  at_most,
  to_real,

  concatenate,
  length,
  precedes,
  precedes_or_equal,
  character_at,
  substring,
  is_prefix,
  is_suffix,
  contains,
  index_of,
  replace,
  replace_all,
  replace_match,
  replace_matches,
  is_digit,
  to_code,
  from_code,
  to_int,
  from_int,
  member,

  re_word,
  re_none,
  re_all,
  re_any_character,
  re_range,
  re_sequence,
  re_union,
  re_intersection,
  re_complement,
  re_loop,  // from `first` to `second` times, where `first` is no greater
};

inline constexpr std::uint32_t unbounded_loop = 0xFFFFFFFF;

struct Node {
  Term operator[](std::size_t index) const { return arguments[index]; }

  Op op;
  bool is_ground;  // holds no variable and no uninterpreted function
  bool is_value;   // a literal, or a regular expression over literals
  Sort sort;
  std::uint32_t first;
  std::uint32_t second;
  TermList arguments;  // stays valid
};

// It checks no sorts: that is the reader's job. Arguments precede their parents.
class Terms {
 public:
  Terms();

  Node operator[](Term term) const { return nodes_[term.id]; }
  Op op(Term term) const { return nodes_[term.id].op; }
  Sort sort(Term term) const { return nodes_[term.id].sort; }
  bool is_literal(Term term) const { return op(term) <= Op::string; }
  bool is_free_variable(Term term) const {
    return op(term) == Op::variable && nodes_[term.id].second == 0;
  }
  // Roughly what it takes in memory.
  std::size_t bytes() const { return bytes_; }
  std::uint32_t size() const { return static_cast<std::uint32_t>(nodes_.size()); }
  Sorts& sorts() { return sorts_; }
  const Sorts& sorts() const { return sorts_; }

  Term make(Op op, Sort sort, TermList arguments, std::uint32_t first = 0,
            std::uint32_t second = 0);
  Term make(Op op, Sort sort, std::initializer_list<Term> arguments) {
    return make(op, sort, TermList(arguments));
  }
  // The operator of `term` on other arguments.
  Term remake(Term term, TermList arguments);

  static Term truth(bool value) { return value ? true_term : false_term; }
  // Decimal digits without leading zeros, perhaps after a minus; a Real may have a point.
  Term number(std::string_view digits, Sort sort = int_sort);
  Term number(std::uint64_t value) { return number(std::to_string(value)); }
  Term string(std::u32string_view characters);
  Term fresh_variable(Sort sort) { return make(Op::variable, sort, {}, fresh_symbol()); }
  Term bound_variable(Sort sort) { return make(Op::variable, sort, {}, fresh_symbol(), 1); }
  std::uint32_t fresh_symbol() { return symbol_count_++; }
  Term foreign(std::string_view name, Sort sort, TermList arguments);

  // These simplify where an argument is true or false.
  Term negate(Term term);
  Term conjoin(TermList operands) { return connect(Op::conjunction, operands); }
  Term disjoin(TermList operands) { return connect(Op::disjunction, operands); }
  Term conjoin(std::initializer_list<Term> operands) { return conjoin(TermList(operands)); }
  Term disjoin(std::initializer_list<Term> operands) { return disjoin(TermList(operands)); }
  Term choose(Term condition, Term then, Term otherwise);
  Term equal(Term left, Term right);
  Term at_most(Term left, Term right) { return make(Op::at_most, bool_sort, {left, right}); }
  Term word(std::u32string_view characters);
  Term loop(Term body, std::uint32_t least, std::uint32_t most);

  // The digits of a number, or the name of a foreign operator.
  const std::string& text(Term term) const { return texts_[nodes_[term.id].first]; }
  std::u32string_view characters(Term string) const;

  // `replacements` also serves as the memo, and so grows.
  Term substitute(Term term, std::unordered_map<Term, Term>& replacements, Budget& budget);

 private:
  Term connect(Op connective, TermList operands);
  std::uint32_t intern_text(std::string_view text);

  Sorts sorts_;
  std::vector<Node> nodes_;
  Arena<Term> arguments_;
  HashIndex index_;
  RunInterner<char32_t> strings_;
  std::deque<std::string> texts_;
  std::unordered_map<std::string_view, std::uint32_t> text_numbers_;
  std::uint32_t symbol_count_ = 0;
  std::size_t bytes_ = 0;
};

}  // namespace upto::smt
