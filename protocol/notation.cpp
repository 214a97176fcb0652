#include "protocol/notation.h"

#include <array>
#include <unordered_set>

#include "protocol/json/fields.h"

namespace upto {
namespace {

constexpr const char* expected_alphabet =
    R"(expected an alphabet: "unicode", {"symbols": [...]}, {"props": [...]}, {"smt": {...}}, )"
    R"({"kat": {...}} or {"words": ALPHABET})";

// Calls `take` with each key of an object and its value. The keys must differ.
template <typename Take>
void for_each_member(Json object, Take&& take) {
  std::unordered_set<std::string> seen;
  for (const Json member : object.members()) {
    const std::string key = member.key().string();
    under_step(key, [&] {
      if (!seen.insert(key).second) {
        throw Error(ErrorKind::syntax, quote_name(key) + " is given twice");
      }
      take(key, member);
    });
  }
}

Alphabet decode_variables(Json json) {
  Alphabet alphabet{.kind = Alphabet::Kind::smt};
  for_each_member(json, [&](const std::string& name, Json sort) {
    alphabet.names.push_back(name);
    alphabet.sorts.push_back(sort.string());
  });
  if (alphabet.names.empty()) {
    throw Error(ErrorKind::syntax, R"(expected at least one variable, such as {"c": "Int"})");
  }
  return alphabet;
}

Alphabet decode_tests_and_actions(Json json) {
  const Fields fields(json, {"tests", "actions"});
  Alphabet alphabet{Alphabet::Kind::guarded_strings, fields.optional("tests", decode_names)};
  alphabet.join({.kind = alphabet.kind, .actions = fields.optional("actions", decode_names)});
  return alphabet;
}

// A variable's value is an SMT-LIB term, for which JSON's own numbers and truths may stand.
Value decode_variable_value(Json json) {
  const std::string_view raw = json.raw();
  const bool is_decimal =
      json.kind() == JsonKind::number && raw.find_first_of("eE") == std::string_view::npos;
  if (is_decimal && raw.starts_with('-')) {
    return Value::of("(- " + std::string(raw.substr(1)) + ")");
  }
  const bool is_term = is_decimal || json.kind() == JsonKind::boolean;
  return Value::of(is_term ? std::string(raw) : json.string());
}

}  // namespace

std::vector<std::string> decode_names(Json json) {
  std::vector<std::string> names;
  std::unordered_set<std::string> seen;
  for (std::string& name : decode_strings(json)) {
    if (seen.insert(name).second) {
      names.push_back(std::move(name));
    }
  }
  return names;
}

Alphabet decode_alphabet(Json json) {
  if (json.is_string("unicode")) {
    return {.kind = Alphabet::Kind::unicode};
  }
  if (json.kind() != JsonKind::object) {
    throw Error(ErrorKind::syntax, expected_alphabet);
  }
  static constexpr std::array<std::string_view, 5> kinds = {"symbols", "props", "smt", "kat",
                                                            "words"};
  const Fields fields(json, kinds);
  if (std::ranges::count_if(kinds, [&](auto kind) { return fields.find(kind).has_value(); }) != 1) {
    throw Error(ErrorKind::syntax, expected_alphabet);
  }
  if (fields.find("symbols")) {
    return {Alphabet::Kind::symbols, fields.required("symbols", decode_names)};
  }
  if (fields.find("props")) {
    return {Alphabet::Kind::props, fields.required("props", decode_names)};
  }
  if (fields.find("smt")) {
    return fields.required("smt", decode_variables);
  }
  if (fields.find("kat")) {
    return fields.required("kat", decode_tests_and_actions);
  }
  Alphabet words{.kind = Alphabet::Kind::words};
  words.inner.push_back(fields.required("words", decode_alphabet));
  return words;
}

Value decode_value(Json json, Budget& budget) {
  budget.poll();
  if (json.kind() == JsonKind::array) {
    return Value::list(decode_list(json, [&](Json item) { return decode_value(item, budget); }));
  }
  if (json.kind() != JsonKind::object) {
    return Value::of(json.string());
  }
  Value record = Value::record({}, {});
  for_each_member(json, [&](const std::string& name, Json value) {
    budget.poll();
    record.keys.push_back(name);
    record.items.push_back(decode_variable_value(value));
  });
  return record;
}

}  // namespace upto
