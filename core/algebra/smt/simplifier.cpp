#include "core/algebra/smt/simplifier.h"

namespace upto::smt {

Term Simplifier::simplify(Term term) {
  if (terms_[term].is_value) {
    return term;
  }
  budget_.poll(2);
  return results_.memoised(term.id, [&] { return rewrite(term); });
}

Term Simplifier::rewrite(Term term) {
  const Node node = terms_[term];
  switch (node.op) {
    case Op::variable: {
      const Term replacement = lookup_ && terms_.is_free_variable(term) ? lookup_(term) : term;
      return replacement == term ? term : simplify(replacement);
    }
    case Op::conjunction:
    case Op::disjunction:
      return rewrite_connective(node);
    case Op::if_then_else:
      return rewrite_choice(node);
    case Op::concatenate:
      return rewrite_concatenation(term);
    default:
      break;
  }
  std::vector<Term> arguments;
  for (const Term argument : node.arguments) {
    arguments.push_back(simplify(argument));
  }
  switch (node.op) {
    case Op::negation:
      return terms_.negate(arguments[0]);
    case Op::equal:
      return rewrite_equation(arguments[0], arguments[1]);
    case Op::distinct:
      return rewrite_distinct(term, std::move(arguments));
    case Op::length:
      return rewrite_length(arguments[0]);
    case Op::for_all:
      return terms_.is_literal(arguments.back()) ? arguments.back()
                                                 : terms_.remake(term, arguments);
    default:
      break;
  }
  if (node.op == Op::member && terms_.op(arguments[1]) == Op::re_word) {
    return terms_.equal(arguments[0], terms_[arguments[1]][0]);
  }
  const std::optional<Term> value = fold(node.op, arguments);
  return value ? *value : terms_.remake(term, arguments);
}

std::optional<Term> Simplifier::fold(Op op, TermList arguments) {
  if (!std::ranges::all_of(arguments, [&](Term argument) { return terms_[argument].is_value; })) {
    return std::nullopt;
  }
  std::optional<Term> value = fold_integers(op, arguments, terms_, budget_);
  if (!value) {
    value = fold_strings(op, arguments, terms_, budget_);
  }
  if (!value && oracle_ != nullptr) {
    value = fold_matches(op, arguments, terms_, budget_, *oracle_);
  }
  return value;
}

Term Simplifier::rewrite_connective(const Node& node) {
  const bool is_conjunction = node.op == Op::conjunction;
  std::vector<Term> operands;
  for (const Term operand : node.arguments) {
    operands.push_back(simplify(operand));
    if (operands.back() == Terms::truth(!is_conjunction)) {
      return operands.back();
    }
  }
  return is_conjunction ? terms_.conjoin(operands) : terms_.disjoin(operands);
}

Term Simplifier::rewrite_choice(const Node& node) {
  const Term condition = simplify(node[0]);
  if (terms_.is_literal(condition)) {
    return simplify(node[condition == true_term ? 1 : 2]);
  }
  const Term then = simplify(node[1]);
  return terms_.choose(condition, then, simplify(node[2]));
}

Term Simplifier::rewrite_concatenation(Term term) {
  std::vector<Term> pieces;
  std::u32string literal;
  gather_pieces(term, pieces, literal);
  if (!literal.empty() || pieces.empty()) {
    pieces.push_back(terms_.string(literal));
  }
  return pieces.size() == 1 ? pieces[0] : terms_.make(Op::concatenate, string_sort, pieces);
}

// Inner concatenations get no results of their own, which would take quadratic space.
void Simplifier::gather_pieces(Term term, std::vector<Term>& pieces, std::u32string& literal) {
  const auto add = [&](Term piece) {
    if (terms_.is_literal(piece)) {
      const std::u32string_view characters = terms_.characters(piece);
      budget_.poll(characters.size() / 16);
      budget_.reserve(characters.size() * sizeof(char32_t));
      literal += characters;
      return;
    }
    if (!literal.empty()) {
      pieces.push_back(terms_.string(std::exchange(literal, {})));
    }
    pieces.push_back(piece);
  };
  for (const Term argument : terms_[term].arguments) {
    budget_.poll();
    if (terms_.op(argument) == Op::concatenate) {
      gather_pieces(argument, pieces, literal);
    } else if (const Term piece = simplify(argument); terms_.op(piece) == Op::concatenate) {
      budget_.poll(terms_[piece].arguments.size());
      std::ranges::for_each(terms_[piece].arguments, add);
    } else {
      add(piece);
    }
  }
}

Term Simplifier::rewrite_equation(Term left, Term right) {
  if (left != right && terms_.sort(left) == regex_sort && terms_[left].is_value &&
      terms_[right].is_value && oracle_ != nullptr) {
    return Terms::truth(oracle_->are_equal(left, right));
  }
  return terms_.equal(left, right);
}

Term Simplifier::rewrite_distinct(Term term, std::vector<Term> arguments) {
  const Sort sort = terms_.sort(arguments[0]);
  if (arguments.size() <= 2 || sort == regex_sort) {
    std::vector<Term> pairs;
    for (std::size_t first = 0; first < arguments.size(); ++first) {
      for (const Term second : std::span(arguments).subspan(first + 1)) {
        budget_.poll();
        pairs.push_back(terms_.negate(rewrite_equation(arguments[first], second)));
      }
    }
    return terms_.conjoin(pairs);
  }
  std::ranges::sort(arguments);
  if (std::ranges::adjacent_find(arguments) != arguments.end()) {
    return false_term;
  }
  const auto is_literal = [&](Term argument) { return terms_.is_literal(argument); };
  return sort != real_sort && std::ranges::all_of(arguments, is_literal)
             ? true_term
             : terms_.remake(term, arguments);
}

Term Simplifier::rewrite_length(Term string) {
  budget_.poll();
  if (terms_.is_literal(string)) {
    return terms_.number(terms_.characters(string).size());
  }
  if (terms_.op(string) != Op::concatenate) {
    return terms_.make(Op::length, int_sort, {string});
  }
  std::vector<Term> lengths;
  for (const Term piece : terms_[string].arguments) {
    lengths.push_back(rewrite_length(piece));
  }
  return terms_.make(Op::add, int_sort, lengths);
}

}  // namespace upto::smt
