#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "core/base/value.h"

namespace upto {

// `text` as a JSON string. Bytes that are not UTF-8 become U+FFFD, so the result is always valid.
std::string json_string(std::string_view text);

// Writes JSON on one line, and puts in the commas.
class JsonWriter {
 public:
  JsonWriter& begin_object() { return raw("{"); }
  JsonWriter& end_object() { return close('}'); }
  JsonWriter& begin_array() { return raw("["); }
  JsonWriter& end_array() { return close(']'); }

  JsonWriter& key(std::string_view name);
  JsonWriter& string(std::string_view text);
  JsonWriter& natural(std::uint64_t number) { return raw(std::to_string(number)); }
  JsonWriter& decimal(double number);  // to three places
  JsonWriter& boolean(bool truth) { return raw(truth ? "true" : "false"); }
  JsonWriter& value(const Value& value);
  JsonWriter& raw(std::string_view json);

  template <typename Strings>
  JsonWriter& strings(const Strings& texts) {
    begin_array();
    for (const auto& text : texts) {
      string(text);
    }
    return end_array();
  }

  std::string take() { return std::move(text_); }

 private:
  void separate();
  JsonWriter& close(char bracket);

  std::string text_;
};

}  // namespace upto
