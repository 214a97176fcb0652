#include <doctest/doctest.h>

#include <random>

#include "protocol/json/fields.h"
#include "protocol/json/writer.h"
#include "protocol/json_rpc.h"

namespace upto {
namespace {

// "LINE:COLUMN message", or "" if `text` is JSON.
std::string fault_in(std::string_view text) {
  try {
    const JsonDocument document(text);
    return "";
  } catch (const Error& error) {
    return std::to_string(error.place().line) + ":" + std::to_string(error.place().column) + " " +
           error.what();
  }
}

std::string string_in(std::string_view text) {
  return JsonDocument(text).root().string();
}

// "ID CODE" for a request that is refused, and "ID METHOD" for one that is not.
std::string summary_of(std::string_view text) {
  std::string summary;
  for (const Envelope& request : scan_message(text).requests) {
    summary += (summary.empty() ? "" : ", ") + std::string(request.id) + " ";
    summary +=
        request.failure ? std::to_string(static_cast<int>(request.failure->code)) : request.method;
  }
  return summary;
}

std::string with_params(const std::string& params) {
  return R"({"jsonrpc":"2.0","id":1,"method":"server.info","params":)" + params + "}";
}

}  // namespace

TEST_CASE("values are read in place") {
  const JsonDocument document(R"( {"a": [1, -2.5e1, {"b": null}], "\u0063": true, "d": ""} )");
  const Json root = document.root();
  CHECK(decode_list(root.at("a"), &Json::raw) ==
        std::vector<std::string_view>{"1", "-2.5e1", R"({"b": null})"});
  CHECK(root.at("c").boolean());
  CHECK(root.at("d").string().empty());
  CHECK(!root.find("b"));
  CHECK_THROWS_WITH(root.at("a").string(), "expected a string, not a list");
}

TEST_CASE("malformed JSON gets its place, and what was expected") {
  CHECK(fault_in("") == "1:1 expected a JSON value, but the text ends");
  CHECK(fault_in("{\"é\": 1,\n }") ==
        "2:2 expected a name in double quotes; JSON has no trailing comma");
  CHECK(fault_in("// a\n1") == "1:1 expected a JSON value; JSON has no comments");
  CHECK(fault_in("['a']") == "1:2 expected a JSON value; JSON's strings take double quotes");
  CHECK(fault_in("[1 2]") == "1:4 expected ',' or ']'");
  CHECK(fault_in("{} x") == "1:4 expected the end of the JSON text");
  CHECK(fault_in(R"("a\d")").starts_with("1:3 expected a JSON escape"));
  CHECK(fault_in("[\"é\xFF\"]").starts_with("1:4 "));
  for (const char* text : {"01", "1.", "-", "1e", "+1", ".5", "NaN", "tru", "[1,]", "{'a':1}",
                           "\"a", "\"\t\"", "\"\\u12\"", "\"\\u-123\"", "\"\xC0\xAF\"",
                           "\"\xED\xA0\x80\"", "\"\xF4\x90\x80\x80\"", "[}", "\"\\"}) {
    CHECK_MESSAGE(!fault_in(text).empty(), text);
  }
}

TEST_CASE("nesting has a limit, and takes no stack") {
  CHECK(fault_in(std::string(most_json_depth, '[') + std::string(most_json_depth, ']')).empty());
  CHECK(fault_in(std::string(1'000'000, '[')) == "1:25001 JSON may be nested at most 25000 deep");
}

TEST_CASE("escapes, surrogate pairs and whole numbers") {
  CHECK(string_in(R"("\"\\\/\b\f\n\r\t\u00e9\uD83D\uDE00")") == "\"\\/\b\f\n\r\té😀");
  CHECK(string_in(R"("\u0000")") == std::string(1, '\0'));
  CHECK_THROWS_AS(string_in(R"("\uD83Dx")"), Error);
  CHECK_THROWS_AS(string_in(R"("\uDE00\uD83D")"), Error);
  CHECK(JsonDocument("5e3").root().natural() == 5000);
  CHECK(JsonDocument("18446744073709551615").root().natural() == UINT64_MAX);
  for (const char* text : {"-1", "1.5", "18446744073709551616", "1e999"}) {
    CHECK_THROWS_AS(JsonDocument(text).root().natural(), Error);
  }
}

// The reader takes sixteen bytes at a time, so every kind of byte must meet every position.
TEST_CASE("strings survive writing and reading") {
  const std::vector<std::string> pieces = {
      "n", "u", "\\", "\"", "\n", "\x01", "\x7F", "é", "😀", "plain text", std::string(1, '\0')};
  std::mt19937 random(1);
  for (int round = 0; round < 5000; ++round) {
    std::string text;
    for (auto count = random() % 24; count > 0; --count) {
      text += pieces[random() % pieces.size()];
    }
    const std::string json = JsonWriter().strings(std::vector{text, text}).take();
    REQUIRE(decode_strings(JsonDocument(json).root()) == std::vector{text, text});
  }
  CHECK(json_string("a\xFFz") == "\"a\uFFFDz\"");
}

TEST_CASE("an unknown name gets the nearest known one") {
  const std::vector<std::string_view> known = {"left", "language", "check.equal"};
  CHECK(describe_unknown("key", "lfet", known) == "unknown key 'lfet'; did you mean 'left'?");
  CHECK(describe_unknown("key", "equal", known).ends_with("did you mean 'check.equal'?"));
  CHECK(describe_unknown("key", "x", known).ends_with("'left', 'language' or 'check.equal'"));
  CHECK(describe_unknown("key", std::string(100'000, 'x'), known).size() < 200);
}

TEST_CASE("envelopes get JSON-RPC's codes, and keep their ids") {
  CHECK(summary_of(R"({"jsonrpc":"2.0","id":"a","method":"drop"})") == R"("a" drop)");
  CHECK(summary_of(R"({"jsonrpc":"2.0","id":1.50,"method":"nope"})") == "1.50 -32601");
  CHECK(summary_of(R"({"jsonrpc":"2.0","method":"drop"})") == " drop");
  CHECK(summary_of(R"({"jsonrpc":"2.0","id":null,"method":"drop"})") == "null drop");
  CHECK(summary_of(R"({"jsonrpc":"2.0","id":1,"method":"drop")") == "null -32700");
  CHECK(summary_of(R"({"jsonrpc":"1.0","id":1,"method":"drop"})") == "1 -32600");
  CHECK(summary_of(R"({"jsonrpc":"2.0","id":1,"method":"drop","param":{}})") == "1 -32600");
  CHECK(summary_of(R"({"jsonrpc":"2.0","id":[],"method":"drop"})") == "null -32600");
  CHECK(summary_of(R"({"jsonrpc":"2.0","method":1})") == "null -32600");
  CHECK(summary_of("[]") == "null -32600");
  CHECK(summary_of("[1," + with_params("[]") + "]") == "null -32600, 1 server.info");
  CHECK(summary_of(with_params("[1]")) == "1 -32602");
}

TEST_CASE("the common parameters are checked before a request is routed") {
  const std::string text = with_params(R"({"session":"s","limits":{"time_ms":5},"progress":true})");
  const Envelope request = scan_message(text).requests.front();
  CHECK(request.session == "s");
  CHECK(request.limits.time_ms == 5);
  CHECK(request.limits.memory_mb == 0);
  CHECK(request.progress);
  const auto pointer_of = [](const std::string& params) {
    return scan_message(with_params(params)).requests.front().failure.value().pointer;
  };
  CHECK(pointer_of(R"({"session":1})") == "/session");
  CHECK(pointer_of(R"({"limits":{"time":5}})") == "/limits/time");
  CHECK(pointer_of(R"({"limits":{"time_ms":0}})") == "/limits/time_ms");
  CHECK(pointer_of(R"({"limits":5})") == "/limits");
}

}  // namespace upto
