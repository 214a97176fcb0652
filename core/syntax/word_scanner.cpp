#include "core/syntax/word_scanner.h"

#include "core/algebra/diagram_text.h"
#include "core/base/utf8.h"

namespace upto {
namespace {

// The bytes of the blank that `text` starts with. Pasted text brings no-break spaces and
// byte-order marks, which must not become parts of names.
std::size_t blank_length(std::string_view text) {
  if (text.empty()) {
    return 0;
  }
  if (text[0] == ' ' || (text[0] >= '\t' && text[0] <= '\r')) {
    return 1;
  }
  return text.starts_with("\xC2\xA0") ? 2 : text.starts_with("\xEF\xBB\xBF") ? 3 : 0;
}

// Latin-1's signs, and U+2000 to U+2BFF: punctuation, arrows and mathematical operators.
bool starts_with_wide_sign(std::string_view text) {
  return text[0] == '\xC2' ||
         (text[0] == '\xE2' && text.size() > 1 && static_cast<unsigned char>(text[1]) < 0xB0);
}

}  // namespace

WordScanner::WordScanner(std::string_view text, Budget& budget) : text_(text), budget_(budget) {
  for (std::size_t at = 0; at < text.size();) {
    if ((text[at] & 0x80) == 0) {
      ++at;
    } else {
      budget.poll();
      read_utf8(text, at);
    }
  }
  advance(0);
}

void WordScanner::advance(std::size_t bytes) {
  do {
    budget_.poll(1 + bytes / 16);
    offset_ += bytes;
    bytes = blank_length(text_.substr(offset_));
  } while (bytes > 0);
}

bool WordScanner::take(std::string_view sign) {
  if (!sees(sign)) {
    return false;
  }
  advance(sign.size());
  return true;
}

std::string_view WordScanner::word() const {
  std::string_view rest = text_.substr(offset_);
  while (!rest.empty() && (is_name_byte(rest[0]) || (rest[0] & 0x80) != 0) &&
         blank_length(rest) == 0 && !starts_with_wide_sign(rest)) {
    rest.remove_prefix(1);
  }
  return text_.substr(offset_, text_.size() - rest.size() - offset_);
}

std::optional<std::string> WordScanner::take_name() {
  if (const std::string_view bare = word(); !bare.empty()) {
    advance(bare.size());
    return std::string(bare);
  }
  if (!sees("\"")) {
    return std::nullopt;
  }
  std::string name;
  for (std::size_t at = offset_ + 1; at < text_.size(); ++at) {
    if (text_[at] == '"') {
      advance(at + 1 - offset_);
      return name;
    }
    at += text_[at] == '\\' && at + 1 < text_.size() ? 1 : 0;
    name += text_[at];
  }
  fail("this quoted name has no closing '\"'", offset_);
}

void WordScanner::fail(std::string message, std::size_t offset) const {
  throw Error(ErrorKind::syntax, std::move(message), place_of(text_, offset));
}

void WordScanner::expected(std::string_view what) const {
  std::string found = "the end";
  if (!at_end()) {
    constexpr std::size_t longest_shown = 40;
    const std::size_t wanted = offset_ + std::clamp<std::size_t>(word().size(), 1, longest_shown);
    std::size_t end = offset_;
    while (end < wanted) {
      read_utf8(text_, end);
    }
    const bool is_control = static_cast<unsigned char>(text_[offset_]) < ' ';
    found = is_control ? "a control character"
                       : "'" + std::string(text_.substr(offset_, end - offset_)) + "'";
  }
  fail("expected " + std::string(what) + ", but found " + found, offset_);
}

}  // namespace upto
