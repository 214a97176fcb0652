#pragma once

#include "core/algebra/range_algebra.h"
#include "core/algebra/smt/terms.h"
#include "core/automata/builder.h"

namespace upto::smt {

// Turns values of sort RegLan into languages. The builder's letters must be code points.
class RegexBuilder {
 public:
  enum class Direction { forwards, backwards };

  RegexBuilder(const Terms& terms, Builder& builder, Direction direction = Direction::forwards);

  Formula language_of(Term regex);
  Formula language_of(std::u32string_view word);

 private:
  using Expression = upto::Term;

  Formula make_language(Term regex);
  Expression expression_of(Term regex);
  Expression make_expression(Term regex);
  Expression make_word(std::u32string_view word);
  Expression make_union(Term regex);
  Expression make_intersection(Term regex);
  Expression make_sequence(std::vector<Expression> parts);
  void gather_parts(Term regex, std::vector<Expression>& parts);
  std::vector<Term> operands_of(Term regex);
  std::optional<Range> range_of(Term regex) const;

  const Terms& terms_;
  Builder& builder_;
  RangeAlgebra& algebra_;
  Expressions& expressions_;
  Direction direction_;
  FlatMap<Formula> languages_;
  FlatMap<Expression> known_expressions_;
  FlatMap<Expression> characters_;
};

}  // namespace upto::smt
