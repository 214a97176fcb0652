#include "core/smtlib/fragment.h"

#include "core/smtlib/patterns.h"

namespace upto::smt {
namespace {

// Positions are counted out by an automaton, so far ones are left to Z3.
constexpr std::int64_t farthest_position = 10'000;

bool is_textual(Sort sort) {
  return sort == string_sort || sort == regex_sort;
}

}  // namespace

std::optional<Subject> subject_of(Term simplified, const Terms& terms) {
  TermList pieces(&simplified, 1);
  if (terms.op(simplified) == Op::concatenate) {
    pieces = terms[simplified].arguments;
  }
  Subject subject;
  if (pieces.size() > 1 && terms.is_literal(pieces.front())) {
    subject.prefix = terms.characters(pieces.front());
    pieces = pieces.subspan(1);
  }
  if (pieces.size() > 1 && terms.is_literal(pieces.back())) {
    subject.suffix = terms.characters(pieces.back());
    pieces = pieces.first(pieces.size() - 1);
  }
  subject.variable = pieces[0];
  return pieces.size() == 1 && terms.is_free_variable(pieces[0]) ? std::optional(subject)
                                                                 : std::nullopt;
}

std::optional<Term> Fragment::normalise(Term term) {
  budget_.poll();
  return results_.memoised(term.id, [&] { return rewrite(term); });
}

std::optional<Term> Fragment::rewrite(Term term) {
  const Node node = terms_[term];
  if (node.sort != bool_sort && node.sort != int_sort) {
    return std::nullopt;
  }
  const auto varies = [&](Term argument) { return !terms_.is_literal(argument); };
  switch (node.op) {
    case Op::truth:
    case Op::number:
    case Op::variable:
      return term;
    case Op::distinct:
      return terms_.sort(node[0]) == int_sort ? rewrite_arguments(term)
                                              : rewrite_distinct(node.arguments);
    case Op::multiply:
      return std::ranges::count_if(node.arguments, varies) > 1 ? std::nullopt
                                                               : rewrite_arguments(term);
    case Op::quotient:
    case Op::modulo:
      return varies(node[1]) || terms_.text(node[1]) == "0" ? std::nullopt
                                                            : rewrite_arguments(term);
    default:
      break;
  }
  if (node.op < Op::negation) {
    return std::nullopt;
  }
  return is_textual(terms_.sort(node[0])) ? rewrite_string_term(term) : rewrite_arguments(term);
}

std::optional<Term> Fragment::rewrite_arguments(Term term) {
  std::vector<Term> arguments;
  for (const Term argument : terms_[term].arguments) {
    const std::optional<Term> normal = normalise(argument);
    if (!normal) {
      return std::nullopt;
    }
    arguments.push_back(*normal);
  }
  return terms_.remake(term, arguments);
}

std::optional<Term> Fragment::rewrite_distinct(TermList arguments) {
  std::vector<Term> pairs;
  for (std::size_t first = 0; first < arguments.size(); ++first) {
    for (const Term second : arguments.subspan(first + 1)) {
      const std::optional<Term> same = normalise(terms_.equal(arguments[first], second));
      if (!same) {
        return std::nullopt;
      }
      pairs.push_back(terms_.negate(*same));
    }
  }
  return terms_.conjoin(pairs);
}

std::optional<Term> Fragment::rewrite_string_term(Term term) {
  if (const std::optional<Term> condition = find_condition(term)) {
    const Term then = assume(term, *condition, true);
    const Term lifted = terms_.choose(*condition, then, assume(term, *condition, false));
    return normalise(simplifier_.simplify(lifted));
  }
  const Node node = terms_[term];
  switch (node.op) {
    case Op::length:
      return terms_.is_free_variable(node[0]) ? std::optional(term) : std::nullopt;
    case Op::member:
      return terms_[node[1]].is_value ? membership(node[0], node[1]) : std::nullopt;
    case Op::is_digit:
      return membership(node[0], Patterns(terms_, budget_).digit());
    case Op::equal:
    case Op::is_prefix:
    case Op::is_suffix:
    case Op::contains:
    case Op::precedes:
    case Op::precedes_or_equal:
      return terms_.sort(node[0]) == string_sort ? rewrite_relation(node.op, node[0], node[1])
                                                 : std::nullopt;
    default:
      return std::nullopt;
  }
}

std::optional<Term> Fragment::rewrite_relation(Op op, Term left, Term right) {
  Patterns patterns(terms_, budget_);
  if (terms_.is_literal(right)) {
    return membership(left, patterns.left_of(op, terms_.characters(right)));
  }
  if (terms_.is_literal(left)) {
    return membership(right, patterns.right_of(op, terms_.characters(left)));
  }
  return op == Op::equal ? rewrite_equation(left, right) : std::nullopt;
}

std::optional<Term> Fragment::rewrite_equation(Term left, Term right) {
  const std::optional<Subject> first = subject_of(left, terms_);
  const std::optional<Subject> second = subject_of(right, terms_);
  if (!first || !second || first->prefix != second->prefix || first->suffix != second->suffix) {
    return std::nullopt;
  }
  return terms_.equal(first->variable, second->variable);
}

std::optional<Term> Fragment::membership(Term string, Term regex) {
  if (subject_of(string, terms_)) {
    return terms_.make(Op::member, bool_sort, {string, regex});
  }
  const Node node = terms_[string];
  if ((node.op != Op::character_at && node.op != Op::substring) || !terms_.is_literal(node[1]) ||
      !terms_.is_literal(node.arguments.back())) {
    return std::nullopt;
  }
  const std::int64_t start = clamped_value(node[1], terms_);
  const std::int64_t count = node.op == Op::substring ? clamped_value(node[2], terms_) : 1;
  if (start < 0 || count <= 0 || start + count > farthest_position) {
    return std::nullopt;
  }
  budget_.poll();
  return membership(node[0], Patterns(terms_, budget_).around_substring(regex, start, count));
}

// The condition of an `ite` that chooses a string or a language among the term's arguments.
std::optional<Term> Fragment::find_condition(Term term) {
  budget_.poll();
  for (const Term argument : terms_[term].arguments) {
    const Node node = terms_[argument];
    if (!is_textual(node.sort) || node.is_value) {
      continue;
    }
    if (node.op == Op::if_then_else) {
      return node[0];
    }
    if (const std::optional<Term> condition = find_condition(argument)) {
      return condition;
    }
  }
  return std::nullopt;
}

// The term with a branch in the place of each `ite` that `find_condition` could have meant.
Term Fragment::assume(Term term, Term condition, bool value) {
  budget_.poll();
  std::vector<Term> arguments;
  for (const Term argument : terms_[term].arguments) {
    const Node node = terms_[argument];
    if (!is_textual(node.sort) || node.is_value) {
      arguments.push_back(argument);
    } else if (node.op == Op::if_then_else) {
      arguments.push_back(node[0] == condition ? node[value ? 1 : 2] : argument);
    } else {
      arguments.push_back(assume(argument, condition, value));
    }
  }
  return terms_.remake(term, arguments);
}

}  // namespace upto::smt
