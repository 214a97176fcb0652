#pragma once

#include <string>
#include <vector>

namespace upto {

// A word, a letter or a guard as users write it. It mirrors JSON, which the core does not know.
struct Value {
  enum class Kind { text, list, record };

  static Value of(std::string text) { return {Kind::text, std::move(text), {}, {}}; }
  static Value list(std::vector<Value> items) { return {Kind::list, {}, std::move(items), {}}; }
  static Value record(std::vector<std::string> keys, std::vector<Value> items) {
    return {Kind::record, {}, std::move(items), std::move(keys)};
  }

  bool operator==(const Value&) const = default;

  Kind kind = Kind::text;
  std::string text;
  std::vector<Value> items;
  std::vector<std::string> keys;  // of a record: one for each item
};

}  // namespace upto
