#include "core/syntax/automata/mata_lexer.h"

#include <algorithm>
#include <charconv>

#include "core/base/utf8.h"

namespace upto {
namespace {

constexpr char32_t last_code_point = 0x10FFFF;

}  // namespace

MataLine MataLexer::line_at(std::size_t offset) {
  MataLine line;
  for (std::size_t at = skip_blanks(offset);; at = skip_blanks(line.back().end)) {
    budget_.poll();
    const bool is_label = has_hash_symbols_ && line.size() == 1 && text_[line[0].offset] != '%';
    if (at == text_.size() || text_[at] == '\n' || (text_[at] == '#' && !is_label)) {
      const std::size_t newline = text_.find('\n', at);
      const std::size_t next = newline == std::string_view::npos ? text_.size() : newline + 1;
      line.push_back({.offset = line.empty() ? at : line.back().end, .end = next});
      return line;
    }
    line.push_back(token_at(at));
  }
}

// Where the next line starts, if a backslash at `at` ends this one; otherwise `at`.
std::size_t MataLexer::after_continuation(std::size_t at) const {
  if (at == text_.size() || text_[at] != '\\' || !continues_line(text_, at)) {
    return at;
  }
  return std::min(text_.find('\n', at), text_.size() - 1) + 1;
}

std::size_t MataLexer::skip_blanks(std::size_t at) const {
  while (at < text_.size()) {
    const std::size_t next = is_blank_byte(text_[at]) ? at + 1 : after_continuation(at);
    if (next == at) {
      break;
    }
    at = next;
  }
  return at;
}

MataToken MataLexer::token_at(std::size_t at) {
  switch (text_[at]) {
    case '&':
    case '|':
    case '!':
    case '(':
    case ')':
      return {MataToken::Kind::sign, false, text_.substr(at, 1), at, at + 1};
    case '"':
      return enclosed_at(at, '"');
    case '[':
      return has_classes_ ? enclosed_at(at, ']') : bare_name_at(at);
    default:
      return bare_name_at(at);
  }
}

MataToken MataLexer::bare_name_at(std::size_t start) {
  std::size_t at = start;
  while (at < text_.size()) {
    const char byte = text_[at];
    if (mata_name_bytes[static_cast<unsigned char>(byte)] || (byte == '[' && !has_classes_)) {
      ++at;
    } else if (byte == '\\' && after_continuation(at) == at) {
      at += 2;
    } else {
      break;
    }
  }
  if (at == start) {
    fail(ErrorKind::syntax, "expected text, but found a control character", start);
  }
  const std::string_view raw = text_.substr(start, at - start);
  if (raw == "\\true" || raw == "\\false") {
    return {raw[1] == 't' ? MataToken::Kind::truth : MataToken::Kind::falsity, false, raw, start,
            at};
  }
  return {MataToken::Kind::name, false, unescaped(raw), start, at};
}

MataToken MataLexer::enclosed_at(std::size_t start, char closing) {
  std::size_t at = start + 1;
  while (at < text_.size() && text_[at] != closing && text_[at] != '\n') {
    at += text_[at] == '\\' && after_continuation(at) == at ? 2 : 1;
  }
  if (at == text_.size() || text_[at] != closing) {
    fail(ErrorKind::syntax, std::string("expected a closing ") + closing + " on this line", start);
  }
  const std::string_view inner = text_.substr(start + 1, at - start - 1);
  if (closing == ']') {
    return {MataToken::Kind::character_class, false, inner, start, at + 1};
  }
  return {MataToken::Kind::name, true, unescaped(inner), start, at + 1};
}

std::string_view MataLexer::unescaped(std::string_view raw) {
  if (raw.find('\\') == std::string_view::npos) {
    return raw;
  }
  std::string& plain = unescaped_.emplace_back();
  for (std::size_t at = 0; at < raw.size(); ++at) {
    at += raw[at] == '\\' && at + 1 < raw.size() ? 1 : 0;
    plain += raw[at];
  }
  return plain;
}

RangeSet MataLexer::characters_of(const MataToken& token, bool numbers) const {
  const bool is_class = token.kind == MataToken::Kind::character_class;
  const std::size_t margin = is_class || token.quoted ? 1 : 0;
  std::size_t at = token.offset + margin;
  const std::size_t end = token.end - margin;
  if (!is_class) {
    const char32_t only = read_character(at, end, numbers);
    if (at != end) {
      expected(numbers ? "a number, or a class such as [1-5]"
                       : "one character, or a class such as [a-z]",
               token);
    }
    return RangeSet::of(only);
  }
  const bool negated = text_[at] == '^';
  std::vector<Range> ranges;
  for (at += negated ? 1 : 0; at < end;) {
    budget_.poll();
    if (numbers && (text_[at] == ',' || is_blank_byte(text_[at]))) {
      ++at;
      continue;
    }
    const std::size_t start = at;
    const char32_t first = read_character(at, end, numbers);
    const bool is_range = at + 1 < end && text_[at] == '-';
    const char32_t last = is_range ? read_character(++at, end, numbers) : first;
    if (last < first) {
      fail(ErrorKind::syntax, "expected the lower end of the interval first", start);
    }
    ranges.push_back({first, last});
  }
  const RangeSet listed(std::move(ranges));
  return negated ? RangeSet::scalar_values() - listed : listed;
}

char32_t MataLexer::read_character(std::size_t& at, std::size_t end, bool numbers) const {
  const std::string_view rest = text_.substr(at, end - at);
  if (rest.empty()) {
    fail(ErrorKind::syntax, "expected a character", at);
  }
  if (rest.starts_with("\\min") || rest.starts_with("\\max")) {
    at += 4;
    return rest[2] == 'i' ? 0 : last_code_point;
  }
  if (rest.starts_with("\\u{")) {
    const char32_t code = read_code(at += 3, end, 16);
    if (at == end || text_[at] != '}') {
      fail(ErrorKind::syntax, "expected '}'", at);
    }
    ++at;
    return code;
  }
  if (numbers) {
    const std::size_t start = at;
    const char32_t code = read_code(at, end, 10);
    if (!RangeSet::scalar_values().contains(code)) {
      fail(ErrorKind::unsupported, "numbers are read as characters, and this one is a surrogate",
           start);
    }
    return code;
  }
  if (rest[0] == '\\' && rest.size() > 1) {
    constexpr std::string_view letters = "tnvfr";
    if (const std::size_t control = letters.find(rest[1]); control != std::string_view::npos) {
      at += 2;
      return static_cast<char32_t>('\t' + control);
    }
    if ((rest[1] | 0x20) >= 'a' && (rest[1] | 0x20) <= 'z') {
      fail(ErrorKind::syntax, R"(expected \u{HEX}, \min, \max, or '\' before a sign)", at);
    }
    ++at;
  }
  return read_utf8(text_, at);
}

char32_t MataLexer::read_code(std::size_t& at, std::size_t end, int base) const {
  std::uint32_t code = 0;
  const auto [stop, fault] = std::from_chars(text_.data() + at, text_.data() + end, code, base);
  if (fault == std::errc::invalid_argument) {
    fail(ErrorKind::syntax, base == 16 ? "expected hexadecimal digits" : "expected a number", at);
  }
  if (fault != std::errc() || code > last_code_point) {
    fail(ErrorKind::unsupported, "letters go up to 1114111 (10FFFF), the last character", at);
  }
  at = stop - text_.data();
  return code;
}

void MataLexer::expected(std::string_view what, const MataToken& found) const {
  const std::string described =
      !found.is_end() ? quoted_for_message(text_.substr(found.offset, found.end - found.offset))
      : found.offset == text_.size() ? "the end of the file"
                                     : "the end of the line";
  fail(ErrorKind::syntax, "expected " + std::string(what) + ", but found " + described,
       found.offset);
}

void MataLexer::fail(ErrorKind kind, std::string message, std::size_t offset) const {
  throw Error(kind, std::move(message), place_of(text_, offset));
}

}  // namespace upto
