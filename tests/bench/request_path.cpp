// What the protocol adds to a question: reading large requests, and the overhead of small ones.
#include <cstdio>
#include <ctime>
#include <functional>
#include <nlohmann/json.hpp>

#include "core/base/stack.h"
#include "core/engines/decide.h"
#include "core/syntax/regex.h"
#include "protocol/json/reader.h"
#include "protocol/json/writer.h"
#include "protocol/service.h"

namespace upto {
namespace {

constexpr int rounds = 5;

// The least processor time of several rounds, which other load disturbs the least.
double least_ms(const std::function<void()>& action) {
  double least = 1e9;
  for (int round = 0; round < rounds; ++round) {
    const std::clock_t start = std::clock();
    action();
    least = std::min(least, static_cast<double>(std::clock() - start) * 1e3 / CLOCKS_PER_SEC);
  }
  return least;
}

void require(bool is_right) {
  if (!is_right) {
    throw std::logic_error("a wrong result");
  }
}

void compare_readers(int transitions) {
  std::string file = "@NFA-explicit\n%Initial q0\n%Final q1\n";
  for (int index = 0; index < transitions; ++index) {
    file += "q" + std::to_string(index / 8) + " a" + std::to_string(index % 19) + " q" +
            std::to_string(index % 4093) + "\n";
  }
  const std::string text = R"({"mata":)" + json_string(file) + "}";
  const double ours =
      least_ms([&] { require(JsonDocument(text).root().at("mata").string() == file); });
  const double theirs = least_ms([&] {
    require(nlohmann::json::parse(text).at("mata").get_ref<const std::string&>() == file);
  });
  std::printf("reading %4.1f MB: %6.2f ms, nlohmann %6.2f ms, ratio %.1f\n",
              static_cast<double>(text.size()) / 1e6, ours, theirs, theirs / ours);
}

void compare_with_the_core() {
  constexpr int questions = 1000;
  const double core = least_ms([] {
    for (int index = 0; index < questions; ++index) {
      Budget budget;
      const Question question{Question::Kind::subset,
                              parse_regex("id-[a-f]+" + std::to_string(index), {}, budget),
                              parse_regex("[a-z-]+[0-9]+", {}, budget)};
      require(decide(question, budget).verdict == Verdict::holds);
    }
  });
  const double whole = least_ms([] {
    Session session;
    for (int index = 0; index < questions; ++index) {
      const std::string line =
          R"({"jsonrpc":"2.0","id":1,"method":"check.subset","params":{"left":{"regex":"id-[a-f]+)" +
          std::to_string(index) + R"("},"right":{"regex":"[a-z-]+[0-9]+"}}})";
      const Envelope request = scan_message(line).requests.front();
      Budget budget;
      const Outcome outcome = perform(session, request.method, request.params, budget);
      require(format_reply(request.id, outcome).find("holds") != std::string::npos);
    }
  });
  std::printf("a small question: %.1f us in the core, %.1f us from request to reply\n",
              core * 1e3 / questions, whole * 1e3 / questions);
}

}  // namespace
}  // namespace upto

int main() {
  upto::run_on_large_stack([] {
    upto::compare_readers(100'000);
    upto::compare_readers(1'000'000);
    upto::compare_with_the_core();
  });
}
