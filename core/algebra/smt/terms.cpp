#include "core/algebra/smt/terms.h"

namespace upto::smt {

Terms::Terms() {
  make(Op::truth, bool_sort, {}, 0);
  make(Op::truth, bool_sort, {}, 1);
}

Term Terms::make(Op op, Sort sort, TermList arguments, std::uint32_t first, std::uint32_t second) {
  std::uint64_t hash = hash_combine(1, pair_key(static_cast<std::uint32_t>(op), sort.id));
  hash = hash_combine(hash, pair_key(first, second));
  bool is_ground = op != Op::variable && op != Op::apply;
  bool is_value = op <= Op::string || op >= Op::re_word;
  for (const Term argument : arguments) {
    is_value = is_value && nodes_[argument.id].is_value;
    hash = hash_combine(hash, argument.id);
    is_ground = is_ground && nodes_[argument.id].is_ground;
  }
  const std::uint32_t known = index_.find(hash, [&](std::uint32_t id) {
    const Node& node = nodes_[id];
    return node.op == op && node.sort == sort && node.first == first && node.second == second &&
           std::ranges::equal(node.arguments, arguments);
  });
  if (known != HashIndex::absent) {
    return {known};
  }
  nodes_.push_back({op, is_ground, is_value, sort, first, second, arguments_.copy(arguments)});
  bytes_ += 2 * sizeof(Node) + arguments.size_bytes();
  index_.insert(hash, size() - 1);
  return {size() - 1};
}

Term Terms::remake(Term term, TermList arguments) {
  const Node node = nodes_[term.id];
  if (std::ranges::equal(node.arguments, arguments)) {
    return term;
  }
  return make(node.op, node.sort, arguments, node.first, node.second);
}

std::uint32_t Terms::intern_text(std::string_view text) {
  if (const auto known = text_numbers_.find(text); known != text_numbers_.end()) {
    return known->second;
  }
  const auto number = static_cast<std::uint32_t>(texts_.size());
  text_numbers_.emplace(texts_.emplace_back(text), number);
  return number;
}

Term Terms::number(std::string_view digits, Sort sort) {
  return make(Op::number, sort, {}, intern_text(digits));
}

Term Terms::string(std::u32string_view characters) {
  const std::uint32_t known = strings_.size();
  const std::uint32_t number = strings_.intern(characters);
  bytes_ += number == known ? characters.size() * sizeof(char32_t) : 0;
  return make(Op::string, string_sort, {}, number);
}

Term Terms::foreign(std::string_view name, Sort sort, TermList arguments) {
  return make(Op::foreign, sort, arguments, intern_text(name));
}

std::u32string_view Terms::characters(Term string) const {
  const std::span<const char32_t> run = strings_[nodes_[string.id].first];
  return {run.data(), run.size()};
}

Term Terms::negate(Term term) {
  if (op(term) == Op::truth) {
    return truth(term == false_term);
  }
  return op(term) == Op::negation ? nodes_[term.id][0] : make(Op::negation, bool_sort, {term});
}

Term Terms::connect(Op connective, TermList operands) {
  const Term neutral = truth(connective == Op::conjunction);
  std::vector<Term> kept;
  for (const Term operand : operands) {
    if (op(operand) != Op::truth) {
      kept.push_back(operand);
    } else if (operand != neutral) {
      return operand;
    }
  }
  if (kept.size() < 2) {
    return kept.empty() ? neutral : kept[0];
  }
  return make(connective, bool_sort, kept);
}

Term Terms::choose(Term condition, Term then, Term otherwise) {
  if (op(condition) == Op::truth || then == otherwise) {
    return condition == false_term ? otherwise : then;
  }
  return make(Op::if_then_else, sort(then), {condition, then, otherwise});
}

Term Terms::equal(Term left, Term right) {
  if (right < left) {
    std::swap(left, right);
  }
  if (left == right) {
    return true_term;
  }
  if (op(left) == Op::truth) {
    return left == true_term ? right : negate(right);
  }
  // Only a Real can be written in two ways.
  if (is_literal(left) && is_literal(right) && sort(left) != real_sort) {
    return false_term;
  }
  return make(Op::equal, bool_sort, {left, right});
}

Term Terms::word(std::u32string_view characters) {
  return make(Op::re_word, regex_sort, {string(characters)});
}

Term Terms::loop(Term body, std::uint32_t least, std::uint32_t most) {
  if (least > most) {
    return make(Op::re_none, regex_sort, {});
  }
  if (most == 0) {
    return word(U"");
  }
  return make(Op::re_loop, regex_sort, TermList(&body, 1), least, most);
}

Term Terms::substitute(Term term, std::unordered_map<Term, Term>& replacements, Budget& budget) {
  const Node node = nodes_[term.id];
  if (node.is_ground) {
    return term;
  }
  if (const auto known = replacements.find(term); known != replacements.end()) {
    return known->second;
  }
  budget.poll(1 + node.arguments.size());
  std::vector<Term> arguments;
  for (const Term argument : node.arguments) {
    arguments.push_back(substitute(argument, replacements, budget));
  }
  return replacements[term] = remake(term, arguments);
}

}  // namespace upto::smt
