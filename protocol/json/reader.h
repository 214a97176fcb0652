// Reads JSON in place.
//
// The libraries do not fit here. nlohmann's lexer takes longer over a large automaton file than
// deciding does (tests/bench/request_path.cpp compares them), and simdjson tells neither where a
// fault is nor which text a value came from.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/budget.h"

namespace upto {

// Leaves room for the deepest operations, which take two levels each.
inline constexpr std::size_t most_json_depth = 25'000;

enum class JsonKind : std::uint8_t { null, boolean, number, string, array, object };

// Nodes lie in the order of the text, a member's key being the node before its value.
struct JsonNode {
  const char* begin;
  std::uint32_t length;
  std::uint32_t extent;  // the number of nodes that it takes up, itself included
  JsonKind kind;
  bool has_escapes;
};

// A value in a JsonDocument. Accessors throw a `syntax` Error if it is of another kind.
class Json {
 public:
  class Iterator {
   public:
    Iterator(const JsonNode* node, bool keyed) : node_(node), key_nodes_(keyed ? 1 : 0) {}
    Json operator*() const { return Json(node_ + key_nodes_); }
    void operator++() { node_ += key_nodes_ + node_[key_nodes_].extent; }
    bool operator==(const Iterator&) const = default;

   private:
    const JsonNode* node_;
    int key_nodes_;
  };

  struct Children {
    Iterator begin() const { return first; }
    Iterator end() const { return last; }

    Iterator first;
    Iterator last;
  };

  explicit Json(const JsonNode* node) : node_(node) {}

  JsonKind kind() const { return node_->kind; }
  void require(JsonKind expected) const;
  std::string_view raw() const { return {node_->begin, node_->length}; }

  bool boolean() const;
  std::uint64_t natural() const;
  double number() const;
  std::string string() const;
  bool is_string(std::string_view text) const;

  Children items() const { return children(JsonKind::array); }
  Children members() const { return children(JsonKind::object); }
  Json key() const { return Json(node_ - 1); }  // of one of `members()`
  std::optional<Json> find(std::string_view key) const;
  Json at(std::string_view key) const;

 private:
  Children children(JsonKind expected) const;

  const JsonNode* node_;
};

// Points into `text`, which must outlive it.
class JsonDocument {
 public:
  struct Options {
    // Arrays and objects inside this many others are checked, but then look empty.
    std::size_t kept_depth = most_json_depth;
    std::size_t most_nodes = SIZE_MAX;
    Budget* budget = nullptr;
  };

  // Throw a `syntax` Error with its place, or a `limit` Error. Neither recurses.
  explicit JsonDocument(std::string_view text) : JsonDocument(text, Options{}) {}
  JsonDocument(std::string_view text, const Options& options);

  Json root() const { return Json(nodes_.data()); }

 private:
  std::vector<JsonNode> nodes_;
};

}  // namespace upto
