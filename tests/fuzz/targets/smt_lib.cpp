// Seeds: tests/*/smt*/*.cpp tests/unit/protocol/*.cpp tests/e2e/test_*smt*.py docs/examples/*.smt2
#include "core/base/sexpr.h"
#include "protocol/json/writer.h"
#include "tests/fuzz/fuzzing.h"

namespace upto {
namespace {

std::vector<std::string> split_commands(std::string_view script, std::size_t bytes_at_once) {
  CommandSplitter splitter;
  std::vector<std::string> commands;
  for (std::size_t offset = 0; offset < script.size(); offset += bytes_at_once) {
    splitter.append(script.substr(offset, bytes_at_once));
    while (const auto command = splitter.next()) {
      commands.push_back(command->text);
    }
  }
  return commands;
}

}  // namespace

void fuzz(std::string_view input) {
  require(split_commands(input, 1) == split_commands(input, input.size()),
          "the commands depend on how their bytes arrive");
  // Z3's own search is not under test, and may overrun any limit.
  Session session;
  const Outcome outcome = attempt_request(
      session, "smt.run", R"({"fallback":false,"script":)" + json_string(input) + "}");
  constexpr std::string_view fault = ": internal error: ";
  require(outcome.json.find(fault) == std::string::npos || input.find(fault) != std::string::npos,
          "a command met an internal error");
  if (outcome.change) {
    Session copy;
    attempt([&](Budget& budget) {
      try {
        replay(copy, "smt.run", outcome.change->params, budget);
      } catch (const Error& error) {
        require(error.kind() == ErrorKind::limit, "the journal's record does not replay");
      }
    });
  }
}

}  // namespace upto
