#include "core/syntax/regex/scanner.h"

#include <algorithm>

#include "core/base/utf8.h"

namespace upto::regex {
namespace {

constexpr unsigned no_digit = 99;

unsigned digit_value(char32_t character) {
  if (is_digit(character)) {
    return character - '0';
  }
  return is_letter(character) ? (character | 0x20) - 'a' + 10 : no_digit;
}

}  // namespace

Scanner::Scanner(std::string_view text, Budget& budget) : text_(text), budget_(budget) {
  while (!at_end()) {
    next();
  }
  at_ = 0;
}

char32_t Scanner::next() {
  budget_.poll();
  const char32_t byte = peek();
  if (byte >= 0x80) {
    return read_utf8(text_, at_);
  }
  ++at_;
  return byte;
}

char32_t Scanner::escaped(std::size_t start) {
  if (at_end()) {
    fail(start, "expected a character after the final backslash");
  }
  return next();
}

std::optional<std::uint32_t> Scanner::number(unsigned base, std::size_t fewest, std::size_t most) {
  std::uint64_t value = 0;
  std::size_t length = 0;
  for (; length < most && digit_value(peek(length)) < base; ++length) {
    budget_.poll();
    value = std::min<std::uint64_t>(value * base + digit_value(peek(length)), UINT32_MAX);
  }
  if (length < fewest) {
    return std::nullopt;
  }
  at_ += length;
  return static_cast<std::uint32_t>(value);
}

std::string_view Scanner::until(char closer, std::size_t start, std::string_view what) {
  const std::size_t end = text_.find(closer, at_);
  if (end == std::string_view::npos) {
    fail(start, std::string("expected ") + closer + " to close this " + std::string(what));
  }
  const std::string_view content = text_.substr(at_, end - at_);
  at_ = end + 1;
  return content;
}

std::string Scanner::excerpt(std::size_t start) const {
  constexpr std::size_t longest = 40;
  std::string shown;
  while (start < at_ && shown.size() < longest) {
    const char32_t character = read_utf8(text_, start);
    append_utf8(shown, character < ' ' || character == 0x7F ? U'\uFFFD' : character);
  }
  return start < at_ ? shown + "..." : shown;
}

void Scanner::fail(std::size_t offset, std::string message, ErrorKind kind) const {
  throw Error(kind, std::move(message), place_of(text_, offset));
}

void Scanner::refuse(std::size_t start, std::string_view construct, std::string_view advice) const {
  std::string message =
      "the " + std::string(construct) + " " + excerpt(start) + " is not supported";
  if (!advice.empty()) {
    message.append(": ").append(advice);
  }
  fail(start, std::move(message), ErrorKind::unsupported);
}

void Scanner::warn(std::size_t start, std::string_view remark) {
  constexpr std::size_t most_warnings = 8;
  if (warnings_.size() == most_warnings) {
    return;
  }
  const Place place = place_of(text_, start);
  const std::string line = place.line > 1 ? "line " + std::to_string(place.line) + ", " : "";
  warnings_.push_back(excerpt(start) + " at " + line + "column " + std::to_string(place.column) +
                      " " + std::string(remark));
}

}  // namespace upto::regex
