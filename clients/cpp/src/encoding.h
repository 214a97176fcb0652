// Writing JSON that says exactly what the caller gave.
#pragma once

#include "protocol/json/writer.h"
#include "upto/language.h"

namespace upto::client {

// Throws a `syntax` Error unless `text` is UTF-8: a replaced byte would change the question.
std::string encode(std::string_view text);
std::string encode(const std::vector<std::string>& texts);

// `json` on one line. Throws a `syntax` Error if it is malformed.
std::string checked_json(std::string_view json);

// An object, member by member.
class Members {
 public:
  Members& json(std::string_view key, std::string_view value);
  Members& text(std::string_view key, std::string_view value) { return json(key, encode(value)); }

  // These leave out what is empty, false or zero.
  Members& optional(std::string_view key, std::string_view value);
  Members& flag(std::string_view key, bool value) { return value ? json(key, "true") : *this; }
  Members& count(std::string_view key, std::uint64_t value);

  std::string object() const { return "{" + members_ + "}"; }

 private:
  std::string members_;
};

// `write` turns each item into JSON.
template <typename Items, typename Write>
std::string encode_list(const Items& items, Write&& write) {
  JsonWriter writer;
  writer.begin_array();
  for (const auto& item : items) {
    writer.raw(write(item));
  }
  return writer.end_array().take();
}

}  // namespace upto::client
