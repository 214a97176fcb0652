#include "upto/language.h"

#include "clients/cpp/src/encoding.h"

namespace upto::client {

Value Value::list(std::vector<Value> items) {
  Value value;
  value.kind = Kind::list;
  value.items = std::move(items);
  return value;
}

Value Value::record(std::vector<std::pair<std::string, Value>> members) {
  Value value;
  value.kind = Kind::record;
  for (auto& [key, item] : members) {
    value.keys.push_back(std::move(key));
    value.items.push_back(std::move(item));
  }
  return value;
}

std::string Value::json() const {
  if (kind == Kind::text) {
    return encode(text);
  }
  if (kind == Kind::list) {
    return encode_list(items, [](const Value& item) { return item.json(); });
  }
  Members members;
  for (std::size_t index = 0; index < items.size(); ++index) {
    members.json(keys.at(index), items[index].json());
  }
  return members.object();
}

Language Language::regex(std::string_view pattern, const RegexOptions& options) {
  Members members;
  members.text("regex", pattern).optional("flags", options.flags);
  members.optional("match", options.match).optional("dialect", options.dialect);
  return {members.object(), false};
}

Language Language::named(std::string_view name) {
  return {encode(name), true};
}

Language Language::smt(std::string_view term) {
  return {Members().text("smt", term).object(), false};
}

Language Language::ltlf(std::string_view formula, std::string_view syntax) {
  return {Members().text("ltlf", formula).optional("syntax", syntax).object(), false};
}

Language Language::ltlf(std::string_view formula, std::string_view syntax, const Value& alphabet) {
  Members members;
  members.text("ltlf", formula).optional("syntax", syntax).json("alphabet", alphabet.json());
  return {members.object(), false};
}

Language Language::kat(std::string_view term, const std::vector<std::string>& tests,
                       std::string_view construction) {
  Members members;
  members.text("kat", term).json("tests", encode(tests)).optional("construction", construction);
  return {members.object(), false};
}

Language Language::automaton(const Value& alphabet, std::string_view initial,
                             const std::vector<std::string>& final_states,
                             const std::vector<Transition>& transitions) {
  const std::string moves = encode_list(transitions, [](const Transition& move) {
    Members members;
    return members.text("from", move.from)
        .json("guard", move.guard.json())
        .text("to", move.to)
        .object();
  });
  Members members;
  members.json("alphabet", alphabet.json()).text("initial", initial);
  members.json("final", encode(final_states)).json("transitions", moves);
  return {Members().json("automaton", members.object()).object(), false};
}

Language Language::config(std::string_view formula, std::string_view of) {
  return {Members().text("config", formula).text("of", of).object(), true};
}

Language Language::mata(std::string_view text) {
  return {Members().text("mata", text).object(), false};
}

Language Language::timbuk(std::string_view text) {
  return {Members().text("timbuk", text).object(), false};
}

Language Language::from_json(std::string_view json) {
  return {checked_json(json), true};
}

Language Language::intersection_of(const std::vector<Language>& parts) {
  return of("and", parts);
}

Language Language::union_of(const std::vector<Language>& parts) {
  return of("or", parts);
}

Language Language::concatenation_of(const std::vector<Language>& parts) {
  return of("concat", parts);
}

Language Language::of(std::string_view operation, const std::vector<Language>& parts) {
  bool needs_session = false;
  const std::string list = encode_list(parts, [&](const Language& part) {
    needs_session |= part.needs_session_;
    return std::string_view(part.json_);
  });
  return {Members().json(operation, list).object(), needs_session};
}

// Keeps a & b & c flat, so that its parts are numbered as they were written.
Language Language::extended(std::string_view operation, const Language& part) const {
  const std::string opening = "{" + encode(operation) + ":[";
  if (!json_.starts_with(opening) || !(json_.ends_with("}]}") || json_.ends_with("\"]}"))) {
    return of(operation, {*this, part});
  }
  return {json_.substr(0, json_.size() - 2) + "," + part.json_ + "]}",
          needs_session_ || part.needs_session_};
}

Language Language::under(std::string_view operation) const {
  return {Members().json(operation, json_).object(), needs_session_};
}

}  // namespace upto::client
