// SMT-LIB's s-expressions: reading them, writing them, and finding their ends in a stream.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/arena.h"
#include "core/base/budget.h"

namespace upto {

inline constexpr std::size_t deepest_sexpr = 200'000;

// It points into the text that was read and into its reader, and both must outlive it.
struct SExpr {
  enum class Kind : std::uint8_t {
    list,
    symbol,  // plain or |quoted|; also what is no valid number, such as 1a
    keyword,
    numeral,
    decimal,
    hexadecimal,
    binary,
    string,
  };

  bool is_list() const { return kind == Kind::list; }
  bool is_symbol() const { return kind == Kind::symbol; }
  bool is_symbol(std::string_view wanted) const { return is_symbol() && name() == wanted; }
  // Whether it is a list that starts with this symbol.
  bool has_head(std::string_view head) const { return !items.empty() && items[0].is_symbol(head); }

  // The text of an atom, less the bars of a quoted symbol.
  std::string_view name() const {
    return text.front() == '|' ? text.substr(1, text.size() - 2) : text;
  }
  // The content of a string, each "" being one quote.
  std::string unquoted() const;

  Kind kind = Kind::list;
  std::string_view text;  // as it was written, with its brackets, bars or quotes
  std::span<const SExpr> items;
};

// Reads without recursion. Comments and byte-order marks count as white space.
class SExprReader {
 public:
  // `origin` is the place of the first byte of `text`.
  SExprReader(std::string_view text, Budget& budget, Place origin = {1, 1});

  // The next s-expression, or nothing at the end. Throws a `syntax` Error, or a `limit` Error
  // beyond `deepest_sexpr`; the next call then goes on after the faulty s-expression.
  std::optional<SExpr> next();
  // The only s-expression of the text. `what` names it in errors, such as "a guard".
  SExpr only(std::string_view what);

  Place place_of(const SExpr& expression) const { return place_at(expression.text.data()); }
  [[noreturn]] void fail(const SExpr& at, std::string message,
                         ErrorKind kind = ErrorKind::syntax) const;

 private:
  SExpr read();
  SExpr read_atom();
  SExpr read_delimited(SExpr::Kind kind);
  void skip_space();
  Place place_at(const char* byte) const;

  std::string_view text_;
  Budget& budget_;
  Place origin_;
  std::size_t offset_ = 0;
  Arena<SExpr> arena_;
  std::vector<SExpr> pending_;
  // The last place asked for, so that a script full of errors is not counted over and over.
  mutable std::size_t counted_ = 0;
  mutable Place counted_place_;
};

// `name` as a symbol, in bars if it needs them. No symbol can hold | or \, so those are written
// as #7C and #5C, and then so is # as #23.
std::string quote_symbol(std::string_view name);
// `text` in quotes, with its own quotes doubled: for messages and `echo`.
std::string quote_string(std::string_view text);
// On one line, with single spaces and no comments.
std::string print_sexpr(const SExpr& expression, Budget& budget);

// Cuts a stream into commands, however its bytes arrive, looking at each byte once. A stray atom
// or closing bracket is a command too, so that it gets its error.
class CommandSplitter {
 public:
  struct Piece {
    std::string text;  // with the white space and comments before it
    Place origin;      // of its first byte, in the whole stream
  };

  void append(std::string_view bytes);
  // The next complete command.
  std::optional<Piece> next();
  // All the complete commands as one piece.
  std::optional<Piece> all();
  // At the end of the stream: the unfinished command, if one has begun.
  std::optional<Piece> rest();
  // The bytes that wait, for a limit on their number.
  std::size_t buffered() const { return buffer_.size() - taken_; }

  // The length of the first command of `text`, or of all of it if that has no end.
  static std::size_t length_of_first(std::string_view text);

 private:
  enum class Mode : std::uint8_t { plain, comment, string, quoted_symbol, stray_atom };

  struct Scanner {
    // Moves to the end of the next command, and says whether there is one.
    bool advance(std::string_view text);

    std::size_t offset = 0;
    std::size_t depth = 0;
    Mode mode = Mode::plain;
  };

  Piece take(std::size_t end);

  std::string buffer_;
  std::size_t taken_ = 0;
  Scanner scanner_;
  Place origin_{1, 1};
};

}  // namespace upto
