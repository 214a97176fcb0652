#include "core/algebra/smt/linear_form.h"

#include "core/algebra/smt/folding.h"

namespace upto::smt {
namespace {

constexpr std::int64_t largest_coefficient = std::int64_t{1} << 30;
constexpr std::size_t most_nodes = 64;

std::optional<LinearForm> if_small(const LinearForm& form) {
  const bool is_small =
      std::max(std::abs(form.slope), std::abs(form.offset)) <= largest_coefficient;
  return is_small ? std::optional(form) : std::nullopt;
}

std::optional<LinearForm> combine(Op op, const LinearForm& left, const LinearForm& right) {
  const Term unknown = left.unknown.valid() ? left.unknown : right.unknown;
  const bool both_vary = left.unknown.valid() && right.unknown.valid();
  if (both_vary && (op == Op::multiply || left.unknown != right.unknown)) {
    return std::nullopt;
  }
  if (op == Op::multiply) {
    return if_small({unknown, left.slope * right.offset + right.slope * left.offset,
                     left.offset * right.offset});
  }
  const std::int64_t sign = op == Op::add ? 1 : -1;
  return if_small({unknown, left.slope + sign * right.slope, left.offset + sign * right.offset});
}

std::optional<LinearForm> form_of(Term term, const Terms& terms, std::size_t& visited) {
  const Node node = terms[term];
  if (++visited > most_nodes || node.sort != int_sort) {
    return std::nullopt;
  }
  if (node.op == Op::number) {
    return if_small({.offset = clamped_value(term, terms)});
  }
  if (node.op == Op::variable || node.op == Op::length) {
    return LinearForm{term, 1, 0};
  }
  if (node.op != Op::add && node.op != Op::subtract && node.op != Op::multiply) {
    return std::nullopt;
  }
  const bool is_negative = node.op == Op::subtract && node.arguments.size() == 1;
  std::optional<LinearForm> total = is_negative ? LinearForm{} : form_of(node[0], terms, visited);
  for (const Term argument : node.arguments.subspan(is_negative ? 0 : 1)) {
    const std::optional<LinearForm> next = total ? form_of(argument, terms, visited) : total;
    total = next ? combine(node.op, *total, *next) : next;
  }
  return total;
}

}  // namespace

std::optional<LinearForm> linear_form(Term term, const Terms& terms) {
  std::size_t visited = 0;
  return form_of(term, terms, visited);
}

std::optional<LinearForm> linear_difference(Term comparison, const Terms& terms) {
  const std::optional<LinearForm> left = linear_form(terms[comparison][0], terms);
  const std::optional<LinearForm> right = linear_form(terms[comparison][1], terms);
  return left && right ? combine(Op::subtract, *left, *right) : std::nullopt;
}

bool compares(Op op, std::int64_t difference) {
  return difference == 0 ? op != Op::less : difference < 0 && op != Op::equal;
}

}  // namespace upto::smt
