// Seeds: tests/*/ltlf/*.cpp tests/e2e/test_ltlf.py
#include <array>

#include "protocol/json/writer.h"
#include "tests/fuzz/fuzzing.h"

namespace upto {

// Each trace is replayed, and two engines that share no search must agree.
void fuzz(std::string_view input) {
  constexpr std::array syntaxes = {"plain", "spin", "spot"};
  const char* syntax = syntaxes.at(std::hash<std::string_view>()(input) % syntaxes.size());
  const auto verdict_of = [&](const char* engine) {
    JsonWriter params;
    params.begin_object().key("engine").string(engine).key("core").boolean(true);
    params.key("language").begin_object().key("ltlf").string(input).key("syntax").string(syntax);
    if (input.find('{') != std::string_view::npos) {
      params.key("alphabet").raw(R"({"smt": {"x": "Int", "y": "Int", "alarm": "Bool"}})");
    }
    Session session;
    const std::string text = params.end_object().end_object().take();
    return std::string(attempt_request(session, "check.empty", text).verdict);
  };
  const std::string verdicts = verdict_of("auto") + " " + verdict_of("reverse");
  require(verdicts != "holds fails" && verdicts != "fails holds", "engines agree");
}

}  // namespace upto
