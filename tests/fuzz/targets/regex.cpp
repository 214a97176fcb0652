// Seeds: tests/*/regex/*.cpp tests/e2e/support.py
#include <array>

#include "protocol/json/writer.h"
#include "tests/fuzz/fuzzing.h"

namespace upto {

// Deciding expands the lazy states, and replays the word that it finds.
void fuzz(std::string_view input) {
  constexpr std::array dialects = {"pcre", "python", "ecma", "posix"};
  constexpr std::array flags = {"", "", "", "i", "x", "ms", "u", "v"};
  const std::size_t choice = std::hash<std::string_view>()(input);
  for (const char* dialect : dialects) {
    JsonWriter params;
    params.begin_object().key("language").begin_object().key("regex").string(input);
    params.key("dialect").string(dialect).key("flags").string(flags.at(choice / 2 % flags.size()));
    params.key("match").string(choice % 2 == 0 ? "full" : "search");
    Session session;
    attempt_request(session, "check.empty", params.end_object().end_object().take());
  }
}

}  // namespace upto
