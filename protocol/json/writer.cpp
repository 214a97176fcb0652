#include "protocol/json/writer.h"

#include <array>
#include <charconv>
#include <cmath>

#include "core/base/error.h"
#include "core/base/utf8.h"

namespace upto {
namespace {

bool stands_for_itself(char byte) {
  return static_cast<signed char>(byte) >= ' ' && byte != '"' && byte != '\\';
}

void append_escape(std::string& json, char byte) {
  constexpr std::string_view named = "\n\r\t\"\\";
  constexpr std::string_view digits = "0123456789abcdef";
  json += '\\';
  if (const std::size_t index = named.find(byte); index != std::string_view::npos) {
    json += "nrt\"\\"[index];
    return;
  }
  json += "u00";
  json += digits[byte >> 4];
  json += digits[byte & 0xF];
}

// Returns how many bytes it took from the start of `rest`.
std::size_t append_wide_character(std::string& json, std::string_view rest) {
  std::size_t length = 0;
  try {
    append_utf8(json, read_utf8(rest, length));
    return length;
  } catch (const Error&) {
    append_utf8(json, 0xFFFD);
    return 1;
  }
}

void append_string(std::string& json, std::string_view text) {
  json += '"';
  while (!text.empty()) {
    std::size_t length = 0;
    while (length < text.size() && stands_for_itself(text[length])) {
      ++length;
    }
    if (length > 0) {
      json += text.substr(0, length);
    } else if (static_cast<unsigned char>(text.front()) >= 0x80) {
      length = append_wide_character(json, text);
    } else {
      append_escape(json, text.front());
      length = 1;
    }
    text.remove_prefix(length);
  }
  json += '"';
}

}  // namespace

std::string json_string(std::string_view text) {
  std::string json;
  append_string(json, text);
  return json;
}

void JsonWriter::separate() {
  if (!text_.empty() && text_.back() != '{' && text_.back() != '[' && text_.back() != ':') {
    text_ += ',';
  }
}

JsonWriter& JsonWriter::close(char bracket) {
  text_ += bracket;
  return *this;
}

JsonWriter& JsonWriter::raw(std::string_view json) {
  separate();
  text_ += json;
  return *this;
}

JsonWriter& JsonWriter::key(std::string_view name) {
  string(name);
  text_ += ':';
  return *this;
}

JsonWriter& JsonWriter::string(std::string_view text) {
  separate();
  append_string(text_, text);
  return *this;
}

JsonWriter& JsonWriter::decimal(double number) {
  std::array<char, 32> digits{};
  const auto [end, fault] =
      std::to_chars(digits.begin(), digits.end(), number, std::chars_format::fixed, 3);
  const bool written = std::isfinite(number) && fault == std::errc();
  return raw(written ? std::string_view(digits.data(), end) : "null");
}

JsonWriter& JsonWriter::value(const Value& value) {
  if (value.kind == Value::Kind::text) {
    return string(value.text);
  }
  const bool is_record = value.kind == Value::Kind::record;
  raw(is_record ? "{" : "[");
  for (std::size_t index = 0; index < value.items.size(); ++index) {
    if (is_record) {
      key(value.keys[index]);
    }
    this->value(value.items[index]);
  }
  return close(is_record ? '}' : ']');
}

}  // namespace upto
