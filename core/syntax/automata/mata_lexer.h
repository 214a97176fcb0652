// The tokens of a .mata file, a line at a time.
#pragma once

#include <deque>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/algebra/range_set.h"
#include "core/base/budget.h"
#include "core/syntax/automata/file_text.h"

namespace upto {

inline constexpr std::array mata_name_bytes = name_bytes_without("&|!()\"\\[");

struct MataToken {
  enum class Kind : std::uint8_t { name, character_class, sign, truth, falsity, end_of_line };

  bool is_sign(char sign) const { return kind == Kind::sign && text[0] == sign; }
  bool is_name() const { return kind == Kind::name; }
  bool is_end() const { return kind == Kind::end_of_line; }

  Kind kind = Kind::end_of_line;
  bool quoted = false;
  std::string_view text;  // of a name, without quotes and escapes
  std::size_t offset = 0;
  std::size_t end = 0;
};

// The last token of a line is its end.
using MataLine = std::vector<MataToken>;

class MataLexer {
 public:
  MataLexer(std::string_view text, Budget& budget) : text_(text), budget_(budget) {}

  // Whether `[` opens a class of characters.
  void allow_classes() { has_classes_ = true; }
  // Whether a `#` that stands second in a transition is a symbol.
  void allow_hash_symbols() { has_hash_symbols_ = true; }

  // The line at `offset`, with those that continue it. Its last token ends where the next starts.
  MataLine line_at(std::size_t offset);

  // The characters of a class, or of a name that is one character or, with `numbers`, one number.
  RangeSet characters_of(const MataToken& token, bool numbers) const;

  [[noreturn]] void expected(std::string_view what, const MataToken& found) const;
  [[noreturn]] void fail(ErrorKind kind, std::string message, std::size_t offset) const;

  std::string_view text() const { return text_; }
  Budget& budget() const { return budget_; }

 private:
  std::size_t skip_blanks(std::size_t at) const;
  std::size_t after_continuation(std::size_t at) const;
  MataToken token_at(std::size_t at);
  MataToken bare_name_at(std::size_t start);
  MataToken enclosed_at(std::size_t start, char closing);
  std::string_view unescaped(std::string_view raw);
  char32_t read_character(std::size_t& at, std::size_t end, bool numbers) const;
  char32_t read_code(std::size_t& at, std::size_t end, int base) const;

  std::string_view text_;
  Budget& budget_;
  bool has_classes_ = false;
  bool has_hash_symbols_ = false;
  std::deque<std::string> unescaped_;
};

}  // namespace upto
