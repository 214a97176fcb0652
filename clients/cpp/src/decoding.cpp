#include "clients/cpp/src/decoding.h"

#include <algorithm>
#include <array>

namespace upto::client {
namespace {

// In the order of ErrorKind.
constexpr std::array<std::string_view, 8> error_kinds = {
    "syntax", "unsupported", "alphabet_mismatch", "unknown_name", "unknown_session",
    "limit",  "busy",        "unauthorized"};

std::string text_of(Json object, std::string_view key) {
  const std::optional<Json> member = object.find(key);
  return member ? member->string() : "";
}

std::uint64_t count_of(Json object, std::string_view key) {
  const std::optional<Json> member = object.find(key);
  return member ? member->natural() : 0;
}

std::map<std::string, std::uint64_t> decode_counts(Json object) {
  std::map<std::string, std::uint64_t> counts;
  for (const Json member : object.members()) {
    if (member.raw().find_first_not_of("0123456789") == std::string_view::npos) {
      counts.emplace(member.key().string(), member.natural());
    }
  }
  return counts;
}

Stats decode_stats(Json result) {
  const Json json = result.at("stats");
  return {text_of(json, "engine"), json.at("ms").number(), decode_counts(json)};
}

Core::Member decode_core_member(Json json) {
  return {count_of(json, "index"), text_of(json, "text")};
}

}  // namespace

bool Verdict::holds() const {
  if (kind == Kind::unknown) {
    Error error(ErrorKind::undecided,
                "the verdict is unknown (" + reason + "), so it is neither true nor false");
    error.reason = reason;
    throw Error(error);
  }
  return kind == Kind::holds;
}

Error decode_error(Json json) {
  const Json data = json.at("data");
  const auto kind = std::ranges::find(error_kinds, text_of(data, "kind")) - error_kinds.begin();
  Error error(static_cast<ErrorKind>(kind), text_of(json, "message"));
  error.pointer = text_of(data, "pointer");
  error.line = count_of(data, "line");
  error.column = count_of(data, "column");
  error.reason = text_of(data, "reason");
  return error;
}

Value decode_value(Json json) {
  if (json.kind() == JsonKind::string) {
    return json.string();
  }
  const bool is_record = json.kind() == JsonKind::object;
  Value value = is_record ? Value::record({}) : Value::list({});
  for (const Json item : is_record ? json.members() : json.items()) {
    value.items.push_back(decode_value(item));
    if (is_record) {
      value.keys.push_back(item.key().string());
    }
  }
  return value;
}

Verdict decode_verdict(Json json) {
  Verdict verdict;
  if (json.at("verdict").is_string("holds")) {
    verdict.kind = Verdict::Kind::holds;
  } else if (json.at("verdict").is_string("fails")) {
    verdict.kind = Verdict::Kind::fails;
  }
  verdict.reason = text_of(json, "reason");
  if (const std::optional<Json> found = json.find("counterexample")) {
    verdict.counterexample = {decode_value(found->at("word")),
                              decode_all(*found, "guards", decode_value), text_of(*found, "in")};
  }
  if (const std::optional<Json> core = json.find("core")) {
    verdict.core = {decode_all(*core, "members", decode_core_member),
                    core->at("minimal").boolean()};
  }
  verdict.certificate = text_of(json, "certificate");
  verdict.stats = decode_stats(json);
  return verdict;
}

Reduction decode_reduction(Json json) {
  return {count_of(json, "states"), count_of(json, "transitions"), decode_stats(json)};
}

Finding decode_finding(Json json) {
  Finding finding{text_of(json, "kind"), text_of(json, "rule"),
                  decode_all(json, "by", &Json::string)};
  if (const std::optional<Json> witness = json.find("witness")) {
    finding.witness = decode_value(*witness);
  }
  finding.removable = json.find("removable") && json.at("removable").boolean();
  finding.side = text_of(json, "side");
  finding.reason = text_of(json, "reason");
  if (const std::optional<Json> error = json.find("error")) {
    finding.error = decode_error(*error);
  }
  return finding;
}

SmtOutput decode_smt_output(Json json) {
  return {text_of(json, "output"), text_of(json, "reason"), decode_stats(json)};
}

SessionInfo decode_session(Json json) {
  return {text_of(json, "name"), count_of(json, "definitions"), count_of(json, "bytes")};
}

ServerInfo decode_server_info(Json json) {
  return {text_of(json, "version"),   text_of(json, "z3"),
          count_of(json, "workers"),  json.at("durable").boolean(),
          count_of(json, "uptime_s"), decode_counts(json.at("limits"))};
}

}  // namespace upto::client
