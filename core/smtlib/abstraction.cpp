#include "core/smtlib/abstraction.h"

namespace upto::smt {

Abstraction::Abstraction(TermList constraints, Languages& languages,
                         RegularTerms::Counting counting)
    : terms_(languages.terms()), languages_(languages), regular_(terms_, languages, counting) {
  for (const Term constraint : constraints) {
    if (const Term variable = regular_.variable_of(constraint); variable.valid()) {
      const std::size_t number = number_of(variable);
      Formula& known = strings_[number].language;
      known = languages.formulas().conjoin(known, regular_.language_of(constraint));
    } else {
      skeleton_.push_back(abstract(constraint));
    }
  }
}

bool Abstraction::has_lengths() const {
  return std::ranges::any_of(strings_,
                             [](const StringVariable& string) { return string.length.valid(); });
}

std::size_t Abstraction::number_of(Term variable) {
  return numbers_.memoised(variable.id, [&] {
    strings_.push_back({variable});
    return strings_.size() - 1;
  });
}

Term Abstraction::abstract(Term term) {
  languages_.budget().poll();
  return abstracted_.memoised(term.id, [&] { return make_abstract(term); });
}

Term Abstraction::make_abstract(Term term) {
  const Node node = terms_[term];
  if (const Term variable = regular_.variable_of(term); variable.valid()) {
    return membership(variable, regular_.language_of(term));
  }
  if (node.op == Op::variable) {
    others_.push_back(term);
  }
  if (node.op == Op::length) {
    const std::size_t number = number_of(node[0]);
    return strings_[number].length = terms_.fresh_variable(int_sort);
  }
  if (node.op == Op::equal && terms_.sort(node[0]) == string_sort) {
    return add_atom({number_of(node[0]), number_of(node[1]), {}});
  }
  if (node.op == Op::conjunction || node.op == Op::disjunction) {
    return abstract_connective(node);
  }
  std::vector<Term> arguments;
  for (const Term argument : node.arguments) {
    arguments.push_back(abstract(argument));
  }
  return terms_.remake(term, arguments);
}

// The operands about one variable make one atom.
Term Abstraction::abstract_connective(const Node& node) {
  const bool is_conjunction = node.op == Op::conjunction;
  std::map<Term, std::vector<Formula>> by_variable;
  std::vector<Term> operands;
  for (const Term operand : node.arguments) {
    if (const Term variable = regular_.variable_of(operand); variable.valid()) {
      by_variable[variable].push_back(regular_.language_of(operand));
    } else {
      operands.push_back(abstract(operand));
    }
  }
  Formulas& formulas = languages_.formulas();
  for (const auto& [variable, parts] : by_variable) {
    operands.push_back(
        membership(variable, is_conjunction ? formulas.conjoin(parts) : formulas.disjoin(parts)));
  }
  return is_conjunction ? terms_.conjoin(operands) : terms_.disjoin(operands);
}

Term Abstraction::membership(Term variable, Formula language) {
  if (is_dual(language)) {
    return terms_.negate(membership(variable, dual(language)));
  }
  if (language == true_formula) {
    return true_term;
  }
  return memberships_.memoised(pair_key(variable.id, language.id), [&] {
    return add_atom({number_of(variable), 0, language});
  });
}

Term Abstraction::add_atom(const Atom& atom) {
  const Term variable = terms_.fresh_variable(bool_sort);
  atoms_.insert(variable.id, atom);
  return variable;
}

}  // namespace upto::smt
