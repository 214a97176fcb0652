#include "core/syntax/smt/regex_builder.h"

namespace upto::smt {

RegexBuilder::RegexBuilder(const Terms& terms, Builder& builder, Direction direction)
    : terms_(terms),
      builder_(builder),
      algebra_(builder.algebra_as<RangeAlgebra>()),
      expressions_(builder.expressions()),
      direction_(direction) {}

Formula RegexBuilder::language_of(Term regex) {
  builder_.budget().poll();
  return languages_.memoised(regex.id, [&] { return make_language(regex); });
}

Formula RegexBuilder::language_of(std::u32string_view word) {
  return builder_.configuration_of(make_word(word));
}

Formula RegexBuilder::make_language(Term regex) {
  if (terms_.op(regex) == Op::re_complement) {
    return dual(language_of(terms_[regex][0]));
  }
  if (terms_.op(regex) != Op::re_intersection) {
    return builder_.configuration_of(expression_of(regex));
  }
  std::vector<Formula> parts;
  for (const Term operand : operands_of(regex)) {
    parts.push_back(language_of(operand));
  }
  return builder_.formulas().conjoin(parts);
}

RegexBuilder::Expression RegexBuilder::expression_of(Term regex) {
  builder_.budget().poll();
  return known_expressions_.memoised(regex.id, [&] { return make_expression(regex); });
}

RegexBuilder::Expression RegexBuilder::make_expression(Term regex) {
  const Node node = terms_[regex];
  switch (node.op) {
    case Op::re_word:
      return make_word(terms_.characters(node[0]));
    case Op::re_none:
      return no_word;
    case Op::re_all:
      return any_word;
    case Op::re_any_character:
      return expressions_.letter(any_letter);
    case Op::re_range: {
      const std::optional<Range> range = range_of(regex);
      return range ? expressions_.letter(algebra_.atom(std::span(&*range, 1))) : no_word;
    }
    case Op::re_sequence: {
      std::vector<Expression> parts;
      for (const Term part : node.arguments.first(node.arguments.size() - 1)) {
        gather_parts(part, parts);
      }
      // Sequences that end alike share their tail.
      if (direction_ == Direction::forwards) {
        parts.push_back(expression_of(node.arguments.back()));
      } else {
        gather_parts(node.arguments.back(), parts);
      }
      return make_sequence(std::move(parts));
    }
    case Op::re_union:
      return make_union(regex);
    case Op::re_intersection:
      return make_intersection(regex);
    case Op::re_loop:
      return expressions_.repeat(expression_of(node[0]), node.first, node.second);
    case Op::re_complement:
      return builder_.term_of(language_of(regex));
    default:
      throw Error(ErrorKind::internal, "a regular expression was not folded");
  }
}

void RegexBuilder::gather_parts(Term regex, std::vector<Expression>& parts) {
  builder_.budget().poll();
  if (terms_.op(regex) != Op::re_sequence) {
    parts.push_back(expression_of(regex));
    return;
  }
  for (const Term part : terms_[regex].arguments) {
    gather_parts(part, parts);
  }
}

RegexBuilder::Expression RegexBuilder::make_sequence(std::vector<Expression> parts) {
  if (direction_ == Direction::backwards) {
    std::ranges::reverse(parts);
  }
  return expressions_.sequence(parts);
}

RegexBuilder::Expression RegexBuilder::make_word(std::u32string_view word) {
  std::vector<Expression> letters;
  letters.reserve(word.size());
  for (const char32_t character : word) {
    builder_.budget().poll();
    letters.push_back(characters_.memoised(
        character, [&] { return expressions_.letter(algebra_.atom(character)); }));
  }
  return make_sequence(std::move(letters));
}

// The operands of a nest of unions, or of intersections.
std::vector<Term> RegexBuilder::operands_of(Term regex) {
  std::vector<Term> operands;
  std::vector<Term> waiting{regex};
  FlatMap<bool> seen;
  while (!waiting.empty()) {
    const Term next = waiting.back();
    waiting.pop_back();
    builder_.budget().poll();
    if (terms_.op(next) != terms_.op(regex)) {
      operands.push_back(next);
    } else if (seen.try_insert(next.id, true)) {
      waiting.insert(waiting.end(), terms_[next].arguments.rbegin(), terms_[next].arguments.rend());
    }
  }
  return operands;
}

// Nothing unless it is one character or a range of them. A range is empty, and so is none, if it
// is reversed or if a bound is no single character.
std::optional<Range> RegexBuilder::range_of(Term regex) const {
  const Node node = terms_[regex];
  if (node.op != Op::re_range && node.op != Op::re_word) {
    return std::nullopt;
  }
  const std::u32string_view first = terms_.characters(node.arguments.front());
  const std::u32string_view last = terms_.characters(node.arguments.back());
  if (first.size() != 1 || last.size() != 1 || first[0] > last[0]) {
    return std::nullopt;
  }
  return Range{first[0], last[0]};
}

// A class is written as a union of ranges. As one atom, it splits the alphabet least.
RegexBuilder::Expression RegexBuilder::make_union(Term regex) {
  std::vector<Range> ranges;
  std::vector<Expression> alternatives;
  for (const Term operand : operands_of(regex)) {
    if (const std::optional<Range> range = range_of(operand)) {
      ranges.push_back(*range);
    } else {
      alternatives.push_back(expression_of(operand));
    }
  }
  if (!ranges.empty()) {
    alternatives.push_back(expressions_.letter(algebra_.atom(RangeSet(std::move(ranges)))));
  }
  return alternatives.size() == 1 ? alternatives[0] : expressions_.choice(alternatives);
}

// Classes that are intersected and subtracted make a class, and need no alternation.
RegexBuilder::Expression RegexBuilder::make_intersection(Term regex) {
  Guard guard = any_letter;
  bool has_plain_class = false;
  for (const Term operand : operands_of(regex)) {
    const bool is_removed = terms_.op(operand) == Op::re_complement;
    const Expression part = expression_of(is_removed ? terms_[operand][0] : operand);
    const Expressions::Node node = expressions_.node(part);
    if (node.kind != Expressions::Kind::letter) {
      return builder_.term_of(language_of(regex));
    }
    guard = algebra_.conjoin(guard, is_removed ? algebra_.negate(node.guard()) : node.guard());
    has_plain_class = has_plain_class || !is_removed;
  }
  return has_plain_class ? expressions_.letter(guard) : builder_.term_of(language_of(regex));
}

}  // namespace upto::smt
