#include <CLI/CLI.hpp>
#include <iostream>

#include "clients/cli/commands.h"
#include "core/base/stack.h"
#include "protocol/version.h"

namespace upto {
namespace {

constexpr const char* examples = R"(Examples:
  upto equal '(ab)*a' 'a(ba)*'
  upto subset '\d{3}-\d{4}' '[0-9-]+'
  upto empty --ltlf 'G(request -> X grant) & G request'
  upto solve constraints.smt2
  upto serve --listen 127.0.0.1:7423

A question exits with 0 if it holds, 1 if it fails, 2 on an error, and 3 if it is unknown.
`upto COMMAND --help` describes a command.)";

int run(const std::vector<std::string>& arguments) {
  if (is_solve_command(arguments)) {
    return run_solve_command(arguments);
  }
  CLI::App app("Decides equality, inclusion and emptiness of regular languages.", "upto");
  app.set_version_flag("--version", "upto " + std::string(version()));
  app.require_subcommand(0, 1);
  CommandAction action;
  app.add_subcommand("solve", "Run an SMT-LIB script, from a file or from standard input");
  add_serve_command(app, action);
  app.footer(examples);  // last, or the subcommands would inherit it
  try {
    app.parse(std::vector<std::string>(arguments.rbegin(), arguments.rend()));
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? exit_holds : exit_error;
  }
  if (!action) {
    std::cerr << app.help();
    return exit_error;
  }
  return action();
}

}  // namespace
}  // namespace upto

int main(int count, char** arguments) {
  int status = upto::exit_error;
  try {
    upto::run_on_large_stack([&] { status = upto::run({arguments + 1, arguments + count}); });
  } catch (const std::exception& error) {
    std::cerr << "upto: " << error.what() << '\n';
  }
  return status;
}
