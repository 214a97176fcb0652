#include "core/syntax/ltlf/lexer.h"

#include <algorithm>

#include "core/base/utf8.h"

namespace upto::ltlf {
namespace {

using Kind = Token::Kind;

struct Spelling {
  std::string_view text;
  Kind kind;
  Operator op = Operator::atom;
  bool only_in_spot = false;
};

// A spelling stands before its prefixes.
constexpr Spelling symbols[] = {
    {"(", Kind::open},
    {")", Kind::close},
    {"!", Kind::unary, Operator::negation},
    {"~", Kind::unary, Operator::negation},
    {"&&", Kind::binary, Operator::conjunction},
    {"&", Kind::binary, Operator::conjunction},
    {"||", Kind::binary, Operator::disjunction},
    {"|", Kind::binary, Operator::disjunction},
    {"->", Kind::binary, Operator::implication},
    {"=>", Kind::binary, Operator::implication},
    {"<->", Kind::binary, Operator::equivalence},
    {"<=>", Kind::binary, Operator::equivalence},
    {"<>", Kind::unary, Operator::eventually},
    {"[]", Kind::unary, Operator::always},
    {"/\\", Kind::binary, Operator::conjunction},
    {"\\/", Kind::binary, Operator::disjunction},
    {"¬", Kind::unary, Operator::negation},
    {"∧", Kind::binary, Operator::conjunction},
    {"∨", Kind::binary, Operator::disjunction},
    {"→", Kind::binary, Operator::implication},
    {"↔", Kind::binary, Operator::equivalence},
    {"-->", Kind::binary, Operator::implication, true},
    {"<-->", Kind::binary, Operator::equivalence, true},
    {"^", Kind::binary, Operator::exclusive_or, true},
};

constexpr Spelling keywords[] = {
    {"U", Kind::binary, Operator::until},
    {"W", Kind::binary, Operator::weak_until},
    {"R", Kind::binary, Operator::release},
    {"V", Kind::binary, Operator::release},
    {"N", Kind::unary, Operator::weak_next},
    {"wX", Kind::unary, Operator::weak_next},
    {"WX", Kind::unary, Operator::weak_next},
    {"1", Kind::constant, Operator::truth},
    {"0", Kind::constant, Operator::falsity},
    {"M", Kind::binary, Operator::strong_release, true},
    {"xor", Kind::binary, Operator::exclusive_or, true},
};

bool is_digit(char character) {
  return character >= '0' && character <= '9';
}

bool is_word_character(char character) {
  const int lower = character | 0x20;
  return (lower >= 'a' && lower <= 'z') || is_digit(character) || character == '_';
}

bool continues_word(char character) {
  return is_word_character(character) || character == '.';
}

bool is_blank(char character) {
  return character == ' ' || (character >= '\t' && character <= '\r');
}

bool equals_in_any_case(std::string_view word, std::string_view lower) {
  return std::equal(word.begin(), word.end(), lower.begin(), lower.end(),
                    [](char written, char wanted) { return (written | 0x20) == wanted; });
}

}  // namespace

std::string quoted(std::string_view text) {
  constexpr std::size_t longest = 40;
  if (text.size() <= longest) {
    return "'" + std::string(text) + "'";
  }
  std::size_t cut = longest;
  while (cut > 0 && (text[cut] & 0xC0) == 0x80) {
    --cut;
  }
  return "'" + std::string(text.substr(0, cut)) + "...'";
}

void Lexer::fail(std::size_t offset, std::string message, ErrorKind kind) const {
  throw Error(kind, std::move(message), place_of(text_, offset));
}

Token Lexer::take(std::size_t length, Kind kind, Operator op) {
  const auto begin = static_cast<std::uint32_t>(at_);
  at_ += length;
  return {kind, op, {begin, static_cast<std::uint32_t>(at_)}};
}

Token Lexer::next() {
  if (at_ == 0 && is_at("\xEF\xBB\xBF")) {
    at_ = 3;
  }
  while (at_ < text_.size() && is_blank(text_[at_])) {
    ++at_;
  }
  if (at_ == text_.size()) {
    return take(0, Kind::end);
  }
  if (is_word_character(text_[at_])) {
    return read_word();
  }
  if (text_[at_] == '"') {
    return read_quoted_name();
  }
  return text_[at_] == '{' ? read_term() : read_symbol();
}

Token Lexer::read_symbol() {
  for (const Spelling& symbol : symbols) {
    if (symbol.text[0] == text_[at_] && is_at(symbol.text) &&
        (!symbol.only_in_spot || syntax_ == LtlfSyntax::spot)) {
      return take(symbol.text.size(), symbol.kind, symbol.op);
    }
  }
  std::size_t end = at_;
  read_utf8(text_, end);
  constexpr std::string_view operator_characters = "<>=-+*/^%@#$?:";
  if (operator_characters.find(text_[at_]) == std::string_view::npos) {
    fail(at_, "unexpected character " + quoted(text_.substr(at_, end - at_)));
  }
  end = text_.find_first_not_of(operator_characters, at_);
  fail(at_, "unknown operator " + quoted(text_.substr(at_, end - at_)));
}

Token Lexer::read_word() {
  word_end_ = std::max(word_end_, at_);
  while (word_end_ < text_.size() && continues_word(text_[word_end_])) {
    ++word_end_;
  }
  const std::string_view word = text_.substr(at_, word_end_ - at_);
  if (equals_in_any_case(word, "true")) {
    return take(word.size(), Kind::constant, Operator::truth);
  }
  if (equals_in_any_case(word, "false")) {
    return take(word.size(), Kind::constant, Operator::falsity);
  }
  if (word[0] == 'F' || word[0] == 'G' || word[0] == 'X') {
    // As in Spot, a digit in second place makes a name: X1, F100.
    if (word.size() == 1 || (syntax_ != LtlfSyntax::plain && !is_digit(word[1]))) {
      return read_prefix_letter();
    }
  }
  if (word.size() <= 3) {
    for (const Spelling& keyword : keywords) {
      if (keyword.text == word && (!keyword.only_in_spot || syntax_ == LtlfSyntax::spot)) {
        return take(word.size(), keyword.kind, keyword.op);
      }
    }
  }
  return take(word.size(), Kind::name);
}

Token Lexer::read_prefix_letter() {
  if (is_at("X[!]")) {
    return take(4, Kind::unary, Operator::next);
  }
  const std::string_view rest = text_.substr(at_ + 1);
  if (rest.starts_with('[') && !rest.starts_with("[]")) {
    const std::size_t close = std::min(rest.find(']'), rest.size());
    fail(at_, "the bounded operator " + quoted(text_.substr(at_, close + 2)) + " is not supported",
         ErrorKind::unsupported);
  }
  if (text_[at_] == 'X') {
    return take(1, Kind::unary, syntax_ == LtlfSyntax::spot ? Operator::weak_next : Operator::next);
  }
  return take(1, Kind::unary, text_[at_] == 'F' ? Operator::eventually : Operator::always);
}

Token Lexer::read_quoted_name() {
  const std::size_t close = text_.find_first_of("\"\\\n", at_ + 1);
  if (close != std::string_view::npos && text_[close] == '\\') {
    fail(close, "a quoted name cannot hold a backslash");
  }
  if (close == std::string_view::npos || text_[close] != '"') {
    fail(at_, "this quote is not closed on its line");
  }
  if (close == at_ + 1) {
    fail(at_, "a name cannot be empty");
  }
  for (std::size_t checked = at_; checked < close;) {
    read_utf8(text_, checked);
  }
  return take(close + 1 - at_, Kind::quoted_name);
}

// A brace inside an SMT-LIB string, quoted symbol or comment does not end the term.
Token Lexer::read_term() {
  std::size_t end = at_ + 1;
  while (end < text_.size() && text_[end] != '}') {
    if (text_[end] == '"' || text_[end] == '|' || text_[end] == ';') {
      end = text_.find(text_[end] == ';' ? '\n' : text_[end], end + 1);
      end = std::min(end, text_.size());
    }
    ++end;
  }
  if (end >= text_.size()) {
    fail(at_, "this '{' is never closed: expected '}'");
  }
  return take(end + 1 - at_, Kind::term);
}

}  // namespace upto::ltlf
