#include "protocol/json/reader.h"

#include <array>
#include <charconv>
#include <cmath>

#include "protocol/json/strings.h"

namespace upto {
namespace {

std::string describe(JsonKind kind) {
  constexpr std::array names = {"null",     "true or false", "a number",
                                "a string", "a list",        "an object"};
  return names.at(static_cast<std::size_t>(kind));
}

class JsonParser {
 public:
  JsonParser(std::string_view text, const JsonDocument::Options& options,
             std::vector<JsonNode>& nodes)
      : text_(text), options_(options), nodes_(nodes) {}

  void parse() {
    do {
      if (options_.budget != nullptr) {
        options_.budget->poll();
      }
    } while (begin_value() || find_next_value());
    skip_space();
    if (offset_ < text_.size()) {
      fail("the end of the JSON text");
    }
  }

 private:
  static constexpr std::uint32_t not_kept = 0xFFFFFFFF;

  struct Container {
    std::uint32_t node;
    char closer;
  };

  char peek() const { return offset_ < text_.size() ? text_[offset_] : '\0'; }

  bool accept(char byte) {
    const bool found = peek() == byte;
    offset_ += found ? 1 : 0;
    return found;
  }

  void skip_space() {
    while (peek() == ' ' || peek() == '\n' || peek() == '\r' || peek() == '\t') {
      ++offset_;
    }
  }

  [[noreturn]] void fail(const std::string& expected) const {
    throw Error(ErrorKind::syntax, "expected " + expected + likely_cause(),
                place_of(text_, offset_));
  }

  // What JavaScript and Python allow, and JSON does not.
  const char* likely_cause() const {
    if (offset_ == text_.size()) {
      return ", but the text ends";
    }
    if (peek() == '/' || peek() == '#') {
      return "; JSON has no comments";
    }
    if (peek() == '\'') {
      return "; JSON's strings take double quotes";
    }
    const std::size_t before = text_.substr(0, offset_).find_last_not_of(" \t\r\n");
    const bool follows_comma = before != std::string_view::npos && text_[before] == ',';
    return follows_comma && (peek() == ']' || peek() == '}') ? "; JSON has no trailing comma" : "";
  }

  // Reads a whole value, or returns true where a container opens and its first value follows.
  bool begin_value() {
    skip_space();
    switch (peek()) {
      case '{':
        return open(JsonKind::object, '}');
      case '[':
        return open(JsonKind::array, ']');
      case '"':
        read_string();
        break;
      case 't':
        read_keyword("true", JsonKind::boolean);
        break;
      case 'f':
        read_keyword("false", JsonKind::boolean);
        break;
      case 'n':
        read_keyword("null", JsonKind::null);
        break;
      default:
        read_number();
    }
    return false;
  }

  // Closes the containers that end here. False once the outermost one has.
  bool find_next_value() {
    while (!open_.empty()) {
      skip_space();
      const char closer = open_.back().closer;
      if (accept(',')) {
        if (closer == '}') {
          read_key();
        }
        return true;
      }
      if (!accept(closer)) {
        fail(std::string("',' or '") + closer + "'");
      }
      close();
    }
    return false;
  }

  bool open(JsonKind kind, char closer) {
    if (open_.size() == most_json_depth) {
      throw Error(ErrorKind::limit,
                  "JSON may be nested at most " + std::to_string(most_json_depth) + " deep",
                  place_of(text_, offset_));
    }
    open_.push_back({add(kind, offset_), closer});
    ++offset_;
    skip_space();
    if (accept(closer)) {
      close();
      return false;
    }
    if (kind == JsonKind::object) {
      read_key();
    }
    return true;
  }

  void close() {
    const std::uint32_t index = open_.back().node;
    open_.pop_back();
    if (index != not_kept) {
      JsonNode& node = nodes_[index];
      node.length = static_cast<std::uint32_t>(text_.data() + offset_ - node.begin);
      node.extent = static_cast<std::uint32_t>(nodes_.size() - index);
    }
  }

  void read_key() {
    skip_space();
    if (peek() != '"') {
      fail("a name in double quotes");
    }
    read_string();
    skip_space();
    if (!accept(':')) {
      fail("':'");
    }
  }

  void read_string() {
    const std::size_t start = offset_;
    offset_ = skip_string_literal(text_, start);
    if (add(JsonKind::string, start) != not_kept) {
      nodes_.back().has_escapes =
          text_.substr(start, offset_ - start).find('\\') != std::string_view::npos;
    }
  }

  void read_keyword(std::string_view keyword, JsonKind kind) {
    if (!text_.substr(offset_).starts_with(keyword)) {
      fail("a JSON value");
    }
    offset_ += keyword.size();
    add(kind, offset_ - keyword.size());
  }

  void read_digits(const char* expected) {
    const std::size_t start = offset_;
    while (peek() >= '0' && peek() <= '9') {
      ++offset_;
    }
    if (offset_ == start) {
      fail(expected);
    }
  }

  void read_number() {
    const std::size_t start = offset_;
    const bool negative = accept('-');
    if (!accept('0')) {
      read_digits(negative ? "a digit" : "a JSON value");
    }
    if (accept('.')) {
      read_digits("a digit");
    }
    if (accept('e') || accept('E')) {
      if (!accept('+')) {
        accept('-');
      }
      read_digits("a digit");
    }
    add(JsonKind::number, start);
  }

  std::uint32_t add(JsonKind kind, std::size_t start) {
    if (open_.size() > options_.kept_depth) {
      return not_kept;
    }
    if (nodes_.size() == options_.most_nodes) {
      throw Error(ErrorKind::limit, "the message has too many parts", place_of(text_, start));
    }
    nodes_.push_back(
        {text_.data() + start, static_cast<std::uint32_t>(offset_ - start), 1, kind, false});
    return static_cast<std::uint32_t>(nodes_.size() - 1);
  }

  std::string_view text_;
  const JsonDocument::Options& options_;
  std::vector<JsonNode>& nodes_;
  std::vector<Container> open_;
  std::size_t offset_ = 0;
};

}  // namespace

JsonDocument::JsonDocument(std::string_view text, const Options& options) {
  if (text.size() >= UINT32_MAX) {
    throw Error(ErrorKind::limit, "a JSON text must be shorter than 4 GiB");
  }
  constexpr std::size_t nodes_of_a_small_request = 32;
  nodes_.reserve(nodes_of_a_small_request);
  JsonParser(text, options, nodes_).parse();
}

void Json::require(JsonKind expected) const {
  if (kind() != expected) {
    const std::string found = kind() == JsonKind::boolean ? std::string(raw()) : describe(kind());
    throw Error(ErrorKind::syntax, "expected " + describe(expected) + ", not " + found);
  }
}

bool Json::boolean() const {
  require(JsonKind::boolean);
  return raw() == "true";
}

double Json::number() const {
  require(JsonKind::number);
  double value = 0;
  if (std::from_chars(node_->begin, node_->begin + node_->length, value).ec != std::errc()) {
    throw Error(ErrorKind::syntax, "the number is out of range");
  }
  return value;
}

std::uint64_t Json::natural() const {
  require(JsonKind::number);
  const char* end = node_->begin + node_->length;
  std::uint64_t exact = 0;
  const auto [stop, fault] = std::from_chars(node_->begin, end, exact);
  if (fault == std::errc() && stop == end) {
    return exact;
  }
  const double value = number();  // some encoders write 5000 as 5000.0 or 5e3
  if (value < 0 || value != std::floor(value) || value >= 0x1p64) {
    throw Error(ErrorKind::syntax, "expected a whole number, from 0 to 2^64 - 1");
  }
  return static_cast<std::uint64_t>(value);
}

std::string Json::string() const {
  require(JsonKind::string);
  const std::string_view inside = raw().substr(1, node_->length - 2);
  return node_->has_escapes ? unescape(inside) : std::string(inside);
}

bool Json::is_string(std::string_view text) const {
  if (kind() != JsonKind::string) {
    return false;
  }
  return node_->has_escapes ? string() == text : raw().substr(1, node_->length - 2) == text;
}

Json::Children Json::children(JsonKind expected) const {
  require(expected);
  const bool keyed = expected == JsonKind::object;
  return {{node_ + 1, keyed}, {node_ + node_->extent, keyed}};
}

std::optional<Json> Json::find(std::string_view key) const {
  for (const Json member : members()) {
    if (member.key().is_string(key)) {
      return member;
    }
  }
  return std::nullopt;
}

Json Json::at(std::string_view key) const {
  const std::optional<Json> member = find(key);
  if (!member) {
    throw Error(ErrorKind::syntax, "'" + std::string(key) + "' is missing");
  }
  return *member;
}

}  // namespace upto
