#include "clients/cli/operands.h"

namespace upto::cli {
namespace {

constexpr Option method_option = {
    "--method", Option::Takes::text, "NAME",
    "auto (default), simple, greedy, counting, simulation or minimal"};
constexpr Option name_option = {"--name", Option::Takes::text, "NAME",
                                "Define the result in the session", "Server"};

int ask_reduction(const Arguments& arguments) {
  Request request("reduce", arguments);
  if (arguments.has("--name") && !arguments.has("--session")) {
    throw Error(ErrorKind::syntax, "--name needs --session, or the definition would not last");
  }
  Operands(arguments, {"operand"}).add_language(request, "language", 0);
  request.forward(method_option);
  request.forward(name_option);
  return request.ask([](Json result) {
    return "states: " + std::to_string(result.at("states").natural()) +
           "\ntransitions: " + std::to_string(result.at("transitions").natural()) + "\n";
  });
}

}  // namespace

std::vector<Command> reduce_commands() {
  return {{"reduce",
           "Find a smaller automaton for A, and print its size",
           {{"A", "A regex, or @FILE"}},
           joined({{method_option}, request_options(), operand_options(), {name_option}}),
           "  upto reduce --method minimal '[ab]*a[ab]{3}'\n"
           "  upto reduce @system.mata",
           ask_reduction}};
}

}  // namespace upto::cli
