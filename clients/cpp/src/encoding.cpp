#include "clients/cpp/src/encoding.h"

#include <algorithm>

#include "core/base/utf8.h"
#include "protocol/json/reader.h"
#include "upto/results.h"

namespace upto::client {
namespace {

Error syntax_error(const upto::Error& cause) {
  Error error(ErrorKind::syntax, cause.what());
  error.line = cause.place().line;
  error.column = cause.place().column;
  return error;
}

}  // namespace

std::string encode(std::string_view text) {
  try {
    for (std::size_t offset = 0; offset < text.size();) {
      read_utf8(text, offset);
    }
  } catch (const upto::Error& cause) {
    throw syntax_error(cause);
  }
  return json_string(text);
}

std::string encode(const std::vector<std::string>& texts) {
  return encode_list(texts, [](std::string_view text) { return encode(text); });
}

std::string checked_json(std::string_view json) {
  try {
    std::string line(JsonDocument(json, {.kept_depth = 0}).root().raw());
    std::ranges::replace(line, '\n', ' ');
    return line;
  } catch (const upto::Error& cause) {
    throw syntax_error(cause);
  }
}

Members& Members::json(std::string_view key, std::string_view value) {
  members_.append(members_.empty() ? "" : ",").append(encode(key)).append(":").append(value);
  return *this;
}

Members& Members::optional(std::string_view key, std::string_view value) {
  return value.empty() ? *this : text(key, value);
}

Members& Members::count(std::string_view key, std::uint64_t value) {
  return value == 0 ? *this : json(key, std::to_string(value));
}

}  // namespace upto::client
