// A cursor in a pattern, and the errors and warnings that name a place in it.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/budget.h"

namespace upto::regex {

// No character: what stands beyond the end of the pattern.
inline constexpr char32_t past_end = 0xFFFFFFFF;

constexpr bool is_digit(char32_t character) {
  return character >= '0' && character <= '9';
}

constexpr bool is_octal(char32_t character) {
  return character >= '0' && character <= '7';
}

constexpr bool is_letter(char32_t character) {
  return (character >= 'a' && character <= 'z') || (character >= 'A' && character <= 'Z');
}

constexpr bool is_among(char32_t character, std::string_view ascii) {
  return character < 0x80 && ascii.find(static_cast<char>(character)) != std::string_view::npos;
}

constexpr bool is_surrogate(char32_t character) {
  return character >= 0xD800 && character <= 0xDFFF;
}

class Scanner {
 protected:
  // Throws unless `text` is UTF-8.
  Scanner(std::string_view text, Budget& budget);

  bool at_end() const { return at_ >= text_.size(); }
  // A byte, which is enough to recognise syntax.
  char32_t peek(std::size_t ahead = 0) const {
    return at_ + ahead < text_.size() ? static_cast<unsigned char>(text_[at_ + ahead]) : past_end;
  }
  bool sees(std::string_view expected) const { return text_.substr(at_).starts_with(expected); }

  bool take(char expected) {
    const bool found = peek() == static_cast<char32_t>(expected);
    at_ += found ? 1 : 0;
    return found;
  }
  bool take(std::string_view expected) {
    const bool found = sees(expected);
    at_ += found ? expected.size() : 0;
    return found;
  }
  // The next character, which must exist.
  char32_t next();
  // The character after a backslash at `start`.
  char32_t escaped(std::size_t start);
  // From `fewest` to `most` digits, or else nothing, with the cursor unmoved. Large values
  // saturate at 2^32 - 1.
  std::optional<std::uint32_t> number(unsigned base, std::size_t fewest = 1,
                                      std::size_t most = SIZE_MAX);
  // The text before the next `closer`, which is taken too. `what` began at `start`.
  std::string_view until(char closer, std::size_t start, std::string_view what);

  // The text from `start` to the cursor, shortened for a message.
  std::string excerpt(std::size_t start) const;
  [[noreturn]] void fail(std::size_t offset, std::string message,
                         ErrorKind kind = ErrorKind::syntax) const;
  // Throws `unsupported` for the construct that runs from `start` to the cursor.
  [[noreturn]] void refuse(std::size_t start, std::string_view construct,
                           std::string_view advice = {}) const;
  // Warns of the text from `start` to the cursor.
  void warn(std::size_t start, std::string_view remark);

  std::string_view text_;
  std::size_t at_ = 0;
  Budget& budget_;
  std::vector<std::string> warnings_;
};

}  // namespace upto::regex
