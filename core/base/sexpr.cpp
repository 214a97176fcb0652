#include "core/base/sexpr.h"

#include <algorithm>
#include <array>

namespace upto {
namespace {

constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
constexpr std::string_view decimal_digits = "0123456789";

constexpr bool is_space(char byte) {
  return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

constexpr std::array<bool, 256> atom_enders = [] {
  std::array<bool, 256> table{};
  for (const char byte : std::string_view(" \t\n\v\f\r();\"|")) {
    table[static_cast<unsigned char>(byte)] = true;
  }
  return table;
}();

bool ends_atom(char byte) {
  return atom_enders[static_cast<unsigned char>(byte)];
}

bool consists_of(std::string_view text, std::string_view allowed) {
  return !text.empty() && text.find_first_not_of(allowed) == std::string_view::npos;
}

SExpr::Kind kind_of_atom(std::string_view text) {
  if (text[0] == ':') {
    return SExpr::Kind::keyword;
  }
  if (text[0] >= '0' && text[0] <= '9') {
    const std::size_t point = text.find_first_not_of(decimal_digits);
    if (point == std::string_view::npos) {
      return SExpr::Kind::numeral;
    }
    if (text[point] == '.' && consists_of(text.substr(point + 1), decimal_digits)) {
      return SExpr::Kind::decimal;
    }
  }
  if (text.starts_with("#x") && consists_of(text.substr(2), "0123456789abcdefABCDEF")) {
    return SExpr::Kind::hexadecimal;
  }
  if (text.starts_with("#b") && consists_of(text.substr(2), "01")) {
    return SExpr::Kind::binary;
  }
  return SExpr::Kind::symbol;
}

Place advanced(Place start, std::string_view text) {
  const Place step = place_of(text, text.size());
  if (step.line > 1) {
    return {start.line + step.line - 1, step.column};
  }
  const std::size_t unseen = text.starts_with(byte_order_mark) ? 1 : 0;
  return {start.line, start.column + step.column - 1 - unseen};
}

bool is_plain_symbol(std::string_view name) {
  constexpr std::array<std::string_view, 13> reserved = {
      "!",   "_",     "as",  "BINARY",  "DECIMAL", "exists",     "forall",
      "let", "match", "par", "NUMERAL", "STRING",  "HEXADECIMAL"};
  constexpr std::string_view allowed =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789~!@$%^&*_-+=<>.?/";
  return consists_of(name, allowed) && decimal_digits.find(name[0]) == std::string_view::npos &&
         std::find(reserved.begin(), reserved.end(), name) == reserved.end();
}

void append_sexpr(std::string& text, const SExpr& expression, Budget& budget) {
  budget.poll();
  if (!expression.is_list()) {
    text += expression.text;
    return;
  }
  text += '(';
  for (const SExpr& item : expression.items) {
    if (&item != expression.items.data()) {
      text += ' ';
    }
    append_sexpr(text, item, budget);
  }
  text += ')';
}

}  // namespace

std::string SExpr::unquoted() const {
  std::string content;
  for (std::size_t at = 1; at + 1 < text.size(); at += text[at] == '"' ? 2 : 1) {
    content += text[at];
  }
  return content;
}

SExprReader::SExprReader(std::string_view text, Budget& budget, Place origin)
    : text_(text), budget_(budget), origin_(origin), counted_place_(origin) {}

std::optional<SExpr> SExprReader::next() {
  skip_space();
  if (offset_ == text_.size()) {
    return std::nullopt;
  }
  const std::size_t start = offset_;
  try {
    return read();
  } catch (...) {
    offset_ = start + CommandSplitter::length_of_first(text_.substr(start));
    throw;
  }
}

SExpr SExprReader::only(std::string_view what) {
  const std::optional<SExpr> first = next();
  skip_space();
  if (first && offset_ == text_.size()) {
    return *first;
  }
  const std::string expected = first ? "expected nothing more after " : "expected ";
  throw Error(ErrorKind::syntax, expected + std::string(what), place_at(text_.data() + offset_));
}

void SExprReader::fail(const SExpr& at, std::string message, ErrorKind kind) const {
  throw Error(kind, std::move(message), place_of(at));
}

// `pending_` holds the items of all open lists. Each list's items follow a placeholder for it,
// whose text is its bracket; `opened` says where those are.
SExpr SExprReader::read() {
  std::vector<std::size_t> opened;
  pending_.clear();
  do {
    budget_.poll();
    skip_space();
    if (offset_ == text_.size()) {
      fail(pending_[opened.back()], "expected a ) to close this bracket");
    }
    const SExpr here{SExpr::Kind::list, text_.substr(offset_, 1), {}};
    if (text_[offset_] == '(') {
      if (opened.size() == deepest_sexpr) {
        fail(here, "brackets are nested more than " + std::to_string(deepest_sexpr) + " deep",
             ErrorKind::limit);
      }
      opened.push_back(pending_.size());
      pending_.push_back(here);
      ++offset_;
    } else if (text_[offset_] == ')') {
      if (opened.empty()) {
        fail(here, "this ) closes no bracket");
      }
      SExpr& list = pending_[opened.back()];
      list.items = arena_.copy(std::span(pending_).subspan(opened.back() + 1));
      list.text = {list.text.data(), text_.data() + ++offset_};
      pending_.resize(opened.back() + 1);
      opened.pop_back();
    } else {
      pending_.push_back(read_atom());
    }
  } while (!opened.empty());
  return pending_.front();
}

SExpr SExprReader::read_atom() {
  if (text_[offset_] == '"' || text_[offset_] == '|') {
    return read_delimited(text_[offset_] == '"' ? SExpr::Kind::string : SExpr::Kind::symbol);
  }
  const std::size_t start = offset_;
  for (; offset_ < text_.size() && !ends_atom(text_[offset_]); ++offset_) {
    if (static_cast<unsigned char>(text_[offset_]) < ' ') {
      throw Error(ErrorKind::syntax, "unexpected control character", place_at(&text_[offset_]));
    }
  }
  const std::string_view atom = text_.substr(start, offset_ - start);
  return {kind_of_atom(atom), atom, {}};
}

SExpr SExprReader::read_delimited(SExpr::Kind kind) {
  const std::size_t start = offset_;
  const char delimiter = text_[start];
  do {
    offset_ = text_.find(delimiter, offset_ + 1);
    if (offset_ == std::string_view::npos) {
      throw Error(ErrorKind::syntax,
                  delimiter == '"' ? "expected a \" to close this string"
                                   : "expected a | to close this symbol",
                  place_at(&text_[start]));
    }
    ++offset_;
  } while (delimiter == '"' && offset_ < text_.size() && text_[offset_] == '"');
  return {kind, text_.substr(start, offset_ - start), {}};
}

void SExprReader::skip_space() {
  while (offset_ < text_.size()) {
    const char byte = text_[offset_];
    if (is_space(byte)) {
      ++offset_;
    } else if (byte == ';') {
      offset_ = std::min(text_.find_first_of("\r\n", offset_), text_.size());
    } else if (byte == byte_order_mark[0] && text_.substr(offset_).starts_with(byte_order_mark)) {
      offset_ += byte_order_mark.size();
    } else {
      return;
    }
  }
}

Place SExprReader::place_at(const char* byte) const {
  const auto offset = static_cast<std::size_t>(byte - text_.data());
  if (offset < counted_) {
    counted_ = 0;
    counted_place_ = origin_;
  }
  counted_place_ = advanced(counted_place_, text_.substr(counted_, offset - counted_));
  counted_ = offset;
  return counted_place_;
}

std::string quote_symbol(std::string_view name) {
  if (is_plain_symbol(name)) {
    return std::string(name);
  }
  const bool encodes = name.find_first_of("|\\") != std::string_view::npos;
  std::string quoted = "|";
  for (const char byte : name) {
    if (byte == '|' || byte == '\\') {
      quoted += byte == '|' ? "#7C" : "#5C";
    } else if (byte == '#' && encodes) {
      quoted += "#23";
    } else {
      quoted += byte;
    }
  }
  return quoted + '|';
}

std::string quote_string(std::string_view text) {
  std::string quoted = "\"";
  for (const char byte : text) {
    quoted.append(byte == '"' ? 2 : 1, byte);
  }
  return quoted + '"';
}

std::string print_sexpr(const SExpr& expression, Budget& budget) {
  std::string text;
  append_sexpr(text, expression, budget);
  return text;
}

bool CommandSplitter::Scanner::advance(std::string_view text) {
  while (offset < text.size()) {
    const char byte = text[offset++];
    if (mode == Mode::comment) {
      mode = byte == '\n' || byte == '\r' ? Mode::plain : mode;
    } else if (mode == Mode::stray_atom) {
      if (ends_atom(byte)) {
        --offset;
        mode = Mode::plain;
        return true;
      }
    } else if (mode != Mode::plain) {
      // A doubled quote closes one string and opens the next, which ends in the same place.
      if (byte == (mode == Mode::string ? '"' : '|')) {
        mode = Mode::plain;
        if (depth == 0) {
          return true;
        }
      }
    } else if (byte == '(') {
      ++depth;
    } else if (byte == ')') {
      if (depth == 0 || --depth == 0) {
        return true;
      }
    } else if (byte == ';') {
      mode = Mode::comment;
    } else if (byte == '"' || byte == '|') {
      mode = byte == '"' ? Mode::string : Mode::quoted_symbol;
    } else if (depth == 0 && !is_space(byte)) {
      mode = Mode::stray_atom;
    }
  }
  return false;
}

void CommandSplitter::append(std::string_view bytes) {
  buffer_.erase(0, taken_);
  scanner_.offset -= taken_;
  taken_ = 0;
  buffer_ += bytes;
}

std::optional<CommandSplitter::Piece> CommandSplitter::next() {
  if (!scanner_.advance(buffer_)) {
    return std::nullopt;
  }
  return take(scanner_.offset);
}

std::optional<CommandSplitter::Piece> CommandSplitter::all() {
  std::optional<std::size_t> end;
  while (scanner_.advance(buffer_)) {
    end = scanner_.offset;
  }
  if (!end) {
    return std::nullopt;
  }
  return take(*end);
}

std::optional<CommandSplitter::Piece> CommandSplitter::rest() {
  const bool between = scanner_.mode == Mode::plain || scanner_.mode == Mode::comment;
  if (between && scanner_.depth == 0 && scanner_.offset == buffer_.size()) {
    return std::nullopt;
  }
  scanner_ = {buffer_.size()};
  return take(buffer_.size());
}

std::size_t CommandSplitter::length_of_first(std::string_view text) {
  Scanner scanner;
  scanner.advance(text);
  return scanner.offset;
}

CommandSplitter::Piece CommandSplitter::take(std::size_t end) {
  Piece piece{buffer_.substr(taken_, end - taken_), origin_};
  origin_ = advanced(origin_, piece.text);
  taken_ = end;
  return piece;
}

}  // namespace upto
