#pragma once

#include "core/syntax/ltlf/tree.h"

namespace upto::ltlf {

struct Token {
  enum class Kind : std::uint8_t {
    name,
    quoted_name,
    term,
    constant,
    unary,
    binary,
    open,
    close,
    end
  };

  Kind kind = Kind::end;
  Operator op = Operator::atom;
  Extent extent;
};

class Lexer {
 public:
  Lexer(std::string_view text, LtlfSyntax syntax) : text_(text), syntax_(syntax) {}

  Token next();

  [[noreturn]] void fail(std::size_t offset, std::string message,
                         ErrorKind kind = ErrorKind::syntax) const;

 private:
  Token take(std::size_t length, Token::Kind kind, Operator op = Operator::atom);
  Token read_symbol();
  Token read_word();
  Token read_prefix_letter();
  Token read_term();
  Token read_quoted_name();
  bool is_at(std::string_view spelling) const { return text_.substr(at_).starts_with(spelling); }

  std::string_view text_;
  LtlfSyntax syntax_;
  std::size_t at_ = 0;
  std::size_t word_end_ = 0;  // remembered, so that a run of glued operators is scanned once
};

// `text` in quotes for a message, cut short if it is long.
std::string quoted(std::string_view text);

}  // namespace upto::ltlf
