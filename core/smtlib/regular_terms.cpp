#include "core/smtlib/regular_terms.h"

#include "core/smtlib/fragment.h"

namespace upto::smt {
namespace {

// Up to here, counting letters costs less than starting Z3.
constexpr std::int64_t longest_counted = 128;

}  // namespace

std::int64_t settled_length(const LinearForm& difference) {
  return difference.slope == 0
             ? 0
             : std::max<std::int64_t>(0, -difference.offset / difference.slope + 1);
}

std::optional<LinearForm> length_difference(Term constraint, const Terms& terms) {
  const Op op = terms.op(constraint);
  if (op != Op::equal && op != Op::less && op != Op::at_most) {
    return std::nullopt;
  }
  const std::optional<LinearForm> difference = linear_difference(constraint, terms);
  const bool measures =
      difference && difference->unknown.valid() && terms.op(difference->unknown) == Op::length;
  return measures ? difference : std::nullopt;
}

bool is_connective(Term term, const Terms& terms) {
  const Node node = terms[term];
  return node.op >= Op::negation && node.op <= Op::if_then_else && node.op != Op::distinct &&
         terms.sort(node.arguments.back()) == bool_sort;
}

Term RegularTerms::variable_of(Term constraint) {
  languages_.budget().poll();
  return variables_.memoised(constraint.id, [&] { return find_variable(constraint); });
}

Term RegularTerms::find_variable(Term constraint) {
  const Node node = terms_[constraint];
  if (node.op == Op::member) {
    return subject_of(node[0], terms_)->variable;
  }
  if (is_connective(constraint, terms_)) {
    const Term first = variable_of(node[0]);
    const auto agrees = [&](Term operand) {
      return terms_.is_literal(operand) || variable_of(operand) == first;
    };
    return std::ranges::all_of(node.arguments, agrees) ? first : Term{};
  }
  return counting_ == Counting::small ? find_counted_variable(constraint) : Term{};
}

Term RegularTerms::find_counted_variable(Term constraint) const {
  const std::optional<LinearForm> difference = length_difference(constraint, terms_);
  const bool counts = difference && settled_length(*difference) <= longest_counted + 1;
  return counts ? terms_[difference->unknown][0] : Term{};
}

Formula RegularTerms::language_of(Term constraint) {
  languages_.budget().poll();
  return known_languages_.memoised(constraint.id, [&] { return make_language(constraint); });
}

Formula RegularTerms::make_language(Term constraint) {
  const Node node = terms_[constraint];
  if (node.op == Op::truth) {
    return constant_formula(constraint == true_term);
  }
  if (node.op == Op::member) {
    const Subject subject = *subject_of(node[0], terms_);
    return languages_.between(subject.prefix, languages_.language_of(node[1]), subject.suffix);
  }
  if (!is_connective(constraint, terms_)) {
    return make_counter(constraint);
  }
  std::vector<Formula> parts;
  for (const Term operand : node.arguments) {
    parts.push_back(language_of(operand));
  }
  Formulas& formulas = languages_.formulas();
  switch (node.op) {
    case Op::negation:
      return dual(parts[0]);
    case Op::conjunction:
      return formulas.conjoin(parts);
    case Op::disjunction:
      return formulas.disjoin(parts);
    case Op::equal:
      return formulas.equate(parts[0], parts[1]);
    default:
      const Formula then = formulas.conjoin(parts[0], parts[1]);
      return formulas.disjoin(then, formulas.conjoin(dual(parts[0]), parts[2]));
  }
}

// A comparison holds of one interval of lengths.
Formula RegularTerms::make_counter(Term comparison) {
  const LinearForm difference = *linear_difference(comparison, terms_);
  const auto settled = static_cast<std::uint32_t>(settled_length(difference));
  std::uint32_t least = Expressions::unbounded;
  std::uint32_t most = 0;
  for (std::uint32_t length = 0; length <= settled; ++length) {
    if (compares(terms_.op(comparison), difference.at(length))) {
      least = std::min(least, length);
      most = length == settled ? Expressions::unbounded : length;
    }
  }
  return languages_.with_length(least, most);
}

}  // namespace upto::smt
