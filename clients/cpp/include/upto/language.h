// Languages and words as values. Nothing is parsed here: the server does that when it is asked.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace upto::client {

// A word, a letter, a guard or an alphabet. It mirrors the protocol's JSON.
struct Value {
  enum class Kind { text, list, record };

  Value() = default;
  Value(std::string characters) : text(std::move(characters)) {}  // NOLINT: meant to be implicit
  Value(const char* characters) : text(characters) {}             // NOLINT: meant to be implicit
  static Value list(std::vector<Value> items);
  static Value record(std::vector<std::pair<std::string, Value>> members);

  std::string json() const;

  Kind kind = Kind::text;
  std::string text;
  std::vector<Value> items;
  std::vector<std::string> keys;  // of a record: one for each item
};

// An empty string, here and in all other options, asks for the server's default.
struct RegexOptions {
  std::string flags;
  std::string match;    // full or search
  std::string dialect;  // pcre, python, ecma or posix
};

struct Transition {
  std::string from;
  Value guard;
  std::string to;  // a positive formula over states
};

// A set of words. `&`, `|`, `~` and `-` are the set operations, and `+` concatenates.
// Text that is not UTF-8 throws an Error.
class Language {
 public:
  // The words that a PCRE pattern matches in full.
  // NOLINTNEXTLINE(google-explicit-constructor): meant to be implicit
  Language(const std::string& pattern) : Language(regex(pattern)) {}
  Language(const char* pattern) : Language(regex(pattern)) {}  // NOLINT: meant to be implicit

  static Language regex(std::string_view pattern, const RegexOptions& options = {});
  static Language named(std::string_view name);
  static Language smt(std::string_view term);
  static Language ltlf(std::string_view formula, std::string_view syntax = {});
  static Language ltlf(std::string_view formula, std::string_view syntax, const Value& alphabet);
  static Language kat(std::string_view term, const std::vector<std::string>& tests = {},
                      std::string_view construction = {});
  static Language automaton(const Value& alphabet, std::string_view initial,
                            const std::vector<std::string>& final_states,
                            const std::vector<Transition>& transitions);
  static Language config(std::string_view formula, std::string_view of);
  static Language mata(std::string_view text);
  static Language timbuk(std::string_view text);
  // Any language, as the protocol writes it.
  static Language from_json(std::string_view json);

  static Language intersection_of(const std::vector<Language>& parts);
  static Language union_of(const std::vector<Language>& parts);
  static Language concatenation_of(const std::vector<Language>& parts);

  friend Language operator&(const Language& a, const Language& b) { return a.extended("and", b); }
  friend Language operator|(const Language& a, const Language& b) { return a.extended("or", b); }
  friend Language operator+(const Language& a, const Language& b) {
    return a.extended("concat", b);
  }
  friend Language operator-(const Language& a, const Language& b) { return of("minus", {a, b}); }
  Language operator~() const { return under("not"); }
  Language star() const { return under("star"); }
  Language reverse() const { return under("reverse"); }

  const std::string& json() const { return json_; }
  bool needs_session() const { return needs_session_; }

 private:
  Language(std::string json, bool needs_session)
      : json_(std::move(json)), needs_session_(needs_session) {}

  static Language of(std::string_view operation, const std::vector<Language>& parts);
  Language extended(std::string_view operation, const Language& part) const;
  Language under(std::string_view operation) const;

  std::string json_;
  bool needs_session_;
};

}  // namespace upto::client
