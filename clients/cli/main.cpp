#include <CLI/CLI.hpp>
#include <iostream>

#include "clients/cli/command.h"
#include "clients/cli/commands.h"
#include "core/base/stack.h"
#include "protocol/json/fields.h"
#include "protocol/json_rpc.h"
#include "protocol/version.h"

namespace upto::cli {
namespace {

constexpr const char* examples = R"(Examples:
  upto equal '(ab)*a' 'a(ba)*'
  upto subset '\d{3}-\d{4}' '[0-9-]+'
  upto empty --ltlf 'G(request -> X grant) & G request'
  upto solve constraints.smt2
  upto serve --listen 127.0.0.1:7423

A question exits with 0 if it holds, 1 if it fails, 2 on an error, and 3 if it is unknown.
`upto COMMAND --help` describes a command.)";

void add_option(CLI::App& app, const Option& option) {
  std::string names(option.name);
  if (!option.short_name.empty()) {
    names += "," + std::string(option.short_name);
  }
  const std::string description(option.description);
  CLI::Option* added =
      option.takes == Option::Takes::nothing
          ? app.add_flag(names, description)
          : app.add_option(names, description)->type_name(std::string(option.placeholder));
  added->group(std::string(option.group));
  if (option.takes != Option::Takes::nothing) {
    added->take_all();
  }
}

Arguments parsed_arguments(const CLI::App& app, const Command& command) {
  Arguments arguments;
  for (const Command::Operand& operand : command.operands) {
    const std::vector<std::string>& given = app.get_option(std::string(operand.name))->results();
    arguments.operands.insert(arguments.operands.end(), given.begin(), given.end());
  }
  for (const Option& option : command.options) {
    const CLI::Option* parsed = app.get_option(std::string(option.name));
    if (parsed->count() > 1 && option.takes != Option::Takes::texts &&
        option.takes != Option::Takes::nothing) {
      throw Error(ErrorKind::syntax, std::string(option.name) + " is given twice");
    }
    if (parsed->count() > 0) {
      arguments.options[option.name] = parsed->results();
    }
  }
  return arguments;
}

// Nothing if the program should go on, and otherwise its exit status.
std::optional<int> parse(CLI::App& app, const std::vector<std::string>& arguments) {
  try {
    app.parse(std::vector<std::string>(arguments.rbegin(), arguments.rend()));
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? exit_holds : exit_error;
  }
}

int run_command(const Command& command, const std::vector<std::string>& words) {
  CLI::App app(std::string(command.summary), "upto " + std::string(command.name));
  for (const Command::Operand& operand : command.operands) {
    const std::string description(operand.description);
    CLI::Option* added = app.add_option(std::string(operand.name), description)->required();
    if (operand.may_repeat()) {
      added->expected(1, -1)->allow_extra_args();
    }
  }
  for (const Option& option : command.options) {
    add_option(app, option);
  }
  app.footer("Examples:\n" + std::string(command.examples));
  try {
    const std::optional<int> status = parse(app, with_operands_last(command, words));
    return status ? *status : command.run(parsed_arguments(app, command));
  } catch (const Error& error) {
    const auto end_of_options = std::ranges::find(words, "--");
    if (std::find(words.begin(), end_of_options, "--json") != end_of_options) {
      std::cout << R"({"error":)" << format_failure(Failure::of(error)) << "}\n";
    }
    throw;
  }
}

// The position of the command's name, which options such as --json may precede.
std::size_t command_position(const std::vector<std::string>& arguments,
                             const std::vector<Command>& commands) {
  const std::vector<Option>& options = commands.front().options;
  std::size_t position = 0;
  while (position < arguments.size()) {
    const std::string& argument = arguments[position];
    const std::string name = argument.substr(0, argument.find('='));
    const auto option = std::ranges::find(options, name, &Option::name);
    if (option == options.end()) {
      break;
    }
    position += option->takes == Option::Takes::nothing || name != argument ? 1 : 2;
  }
  return position;
}

// What is left: `serve`, help, the version, and mistakes.
int run_other(const std::vector<std::string>& arguments, const std::vector<Command>& commands) {
  CLI::App app("Decides equality, inclusion and emptiness of regular languages.", "upto");
  app.set_version_flag("--version", "upto " + std::string(version()));
  app.require_subcommand(0, 1);
  std::vector<std::string_view> names = {"solve", "serve"};
  for (const Command& command : commands) {
    app.add_subcommand(std::string(command.name), std::string(command.summary));
    names.push_back(command.name);
  }
  app.add_subcommand("solve", "Run an SMT-LIB script, from a file or from standard input");
  CommandAction action;
  add_serve_command(app, action);
  app.footer(examples);  // last, or the subcommands would inherit it
  if (!arguments.empty() && !arguments.front().starts_with('-')) {
    const std::string& name = arguments.front();
    if (app.get_subcommands([&](CLI::App* known) { return known->check_name(name); }).empty()) {
      throw Error(ErrorKind::syntax, describe_unknown("command", name, names));
    }
  }
  if (const std::optional<int> status = parse(app, arguments)) {
    return *status;
  }
  if (!action) {
    std::cerr << app.help();
    return exit_error;
  }
  return action();
}

int run(std::vector<std::string> arguments) {
  if (!arguments.empty() && arguments.front() == "help") {
    arguments.erase(arguments.begin());
    arguments.emplace_back("--help");
  }
  const std::vector<Command> commands = all_commands();
  if (const std::size_t position = command_position(arguments, commands);
      position < arguments.size()) {
    const auto command = std::ranges::find(commands, arguments[position], &Command::name);
    if (command != commands.end()) {
      arguments.erase(arguments.begin() + static_cast<std::ptrdiff_t>(position));
      return run_command(*command, arguments);
    }
  }
  return is_solve_command(arguments) ? run_solve_command(arguments)
                                     : run_other(arguments, commands);
}

}  // namespace
}  // namespace upto::cli

int main(int count, char** arguments) {
  int status = upto::exit_error;
  try {
    upto::run_on_large_stack([&] { status = upto::cli::run({arguments + 1, arguments + count}); });
  } catch (const std::exception& error) {
    std::cerr << "upto: " << error.what() << '\n';
  }
  return status;
}
