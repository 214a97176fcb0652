#include "clients/cli/operands.h"
#include "clients/cli/terminal.h"

namespace upto::cli {
namespace {

constexpr std::uint64_t usual_count = 10;

// Text is quoted only where it could be misread, so that the lines can go straight into a pipe.
std::string line_for(Json word) {
  if (word.kind() != JsonKind::string) {
    return visible(word.raw());
  }
  const std::string text = word.string();
  const bool is_plain = !text.empty() && visible(text) == text && !text.starts_with('"') &&
                        !text.starts_with(' ') && !text.ends_with(' ');
  return is_plain ? text : quoted_word(text);
}

int ask_sample(const Arguments& arguments) {
  Request request("sample", arguments);
  Operands(arguments, {"operand"}).add_language(request, "language", 0);
  request.parameter("count", {"--count"})
      .natural(arguments.has("--count") ? arguments.number("--count") : usual_count);
  if (const std::optional<std::string> seed = arguments.text("--seed")) {
    request.parameter("seed", {"--seed"}).natural(seed == "0" ? 0 : arguments.number("--seed"));
  }
  return request.ask([](Json result) {
    std::string lines;
    for (const Json word : result.at("words").items()) {
      lines += line_for(word) + "\n";
    }
    return lines;
  });
}

}  // namespace

std::vector<Command> sample_commands() {
  using enum Option::Takes;
  return {{"sample",
           "Print different words of A, the shortest first",
           {{"A", "A regex, or @FILE"}},
           joined({{{"--count", number, "N", "How many (default: 10)", "Options", "-n"},
                    {"--seed", number, "N", "Draw them at random, from this seed"}},
                   request_options(),
                   operand_options()}),
           "  upto sample -n 5 '(ab|c)*'\n"
           "  upto sample --seed 7 '[a-z]+@[a-z]+\\.(com|org)'",
           ask_sample}};
}

}  // namespace upto::cli
