// The operators of SMT-LIB's theories: their names, their sorts, and the terms that they make.
#pragma once

#include <span>
#include <string_view>

#include "core/algebra/smt/terms.h"

namespace upto::smt {

// An operator of the core, arithmetic or string theories, whose sorts we check ourselves.
struct Operator {
  enum class Form : std::uint8_t {
    plain,
    associative,  // one argument stands for itself
    left_nested,
    chain,  // holds of each argument and the next
    reversed_chain,
    implication,
    exclusive_or,
    difference,
    star,
    plus,
    option,
  };

  std::string_view name;
  Op op;
  // A letter for each argument, a colon, and one for the result: Bool, Int, Real, String,
  // Language, Numbers of one sort, Any one sort. A * repeats the letter before it, or drops it.
  std::string_view signature;
  Form form = Form::plain;
};

const Operator* find_operator(std::string_view name);
// The standard's name. `op` must come from the table, or be `re_loop`.
std::string_view operator_name(Op op);

// Throws a `syntax` Error, without a place, if the arguments do not fit. It may change them: as
// in Z3, an Int may stand for a Real.
Term apply_operator(const Operator& entry, std::span<Term> arguments, Terms& terms);

// The message for the argument at `index`, counted from 0, that lacks the sort `wanted`.
std::string describe_misfit(std::string_view function, std::size_t index, Term argument,
                            Sort wanted, const Terms& terms);

// `term`, converted if it is an Int and `sort` is Real.
Term coerce(Term term, Sort sort, Terms& terms);

// Our own copy of `name`, if it is an operator of the theories that only Z3 knows, or else empty.
std::string_view find_foreign_operator(std::string_view name);

}  // namespace upto::smt
