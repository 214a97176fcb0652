#include "clients/cli/command.h"

#include <charconv>

#include "protocol/json/fields.h"

namespace upto::cli {

// Each is defined in the file of its name.
std::vector<Command> question_commands();
std::vector<Command> hoare_commands();
std::vector<Command> reduce_commands();
std::vector<Command> sample_commands();
std::vector<Command> export_commands();
std::vector<Command> audit_commands();

namespace {

bool looks_like_long_option(std::string_view name) {
  constexpr std::string_view letters = "abcdefghijklmnopqrstuvwxyz";
  return name.size() > 2 && name.starts_with("--") && letters.find(name[2]) != std::string::npos;
}

[[noreturn]] void reject_option(const Command& command, std::string_view name) {
  std::vector<std::string_view> names;
  for (const Option& option : command.options) {
    names.push_back(option.name);
  }
  throw Error(ErrorKind::syntax, describe_unknown("option", name, names) + "\n`upto " +
                                     std::string(command.name) +
                                     " --help` lists them. What follows `--` is never an option.");
}

void require_operand_count(const Command& command, std::size_t count) {
  const bool is_open = !command.operands.empty() && command.operands.back().may_repeat();
  if (count == command.operands.size() || (is_open && count > command.operands.size())) {
    return;
  }
  std::string usage = "upto " + std::string(command.name) + " [OPTIONS]";
  for (const Command::Operand& operand : command.operands) {
    usage += " " + std::string(operand.name);
  }
  const std::size_t wanted = command.operands.size();
  throw Error(ErrorKind::syntax, "expected " + std::to_string(wanted) +
                                     (wanted == 1 ? " operand, not " : " operands, not ") +
                                     std::to_string(count) + "\nusage: " + usage);
}

}  // namespace

std::vector<Command> all_commands() {
  std::vector<Command> commands;
  for (const auto family : {question_commands, hoare_commands, reduce_commands, sample_commands,
                            export_commands, audit_commands}) {
    for (Command& command : family()) {
      commands.push_back(std::move(command));
    }
  }
  return commands;
}

std::vector<Option> joined(std::initializer_list<std::vector<Option>> lists) {
  std::vector<Option> options;
  for (const std::vector<Option>& list : lists) {
    options.insert(options.end(), list.begin(), list.end());
  }
  return options;
}

std::vector<std::string> with_operands_last(const Command& command,
                                            const std::vector<std::string>& arguments) {
  std::vector<std::string> ordered;
  std::vector<std::string> operands;
  for (auto next = arguments.begin(); next != arguments.end(); ++next) {
    const std::string& argument = *next;
    if (argument == "--") {
      operands.insert(operands.end(), next + 1, arguments.end());
      break;
    }
    if (argument == "--help" || argument == "-h") {
      return {argument};
    }
    const std::string name = argument.substr(0, argument.find('='));
    const auto option = std::ranges::find_if(command.options, [&](const Option& known) {
      return name == known.name || (!argument.empty() && argument == known.short_name);
    });
    if (option == command.options.end()) {
      if (looks_like_long_option(name)) {
        reject_option(command, name);
      }
      operands.push_back(argument);
      continue;
    }
    const bool takes_value = option->takes != Option::Takes::nothing;
    const bool has_value = name != argument;
    if (takes_value ? !has_value && next + 1 == arguments.end() : has_value) {
      throw Error(ErrorKind::syntax, name + (takes_value ? " needs a value" : " takes no value"));
    }
    ordered.push_back(name);
    if (takes_value) {
      ordered.push_back(has_value ? argument.substr(name.size() + 1) : *++next);
    }
  }
  require_operand_count(command, operands.size());
  ordered.emplace_back("--");
  ordered.insert(ordered.end(), operands.begin(), operands.end());
  return ordered;
}

std::optional<std::string> Arguments::text(std::string_view option) const {
  return has(option) ? std::optional(options.at(option).back()) : std::nullopt;
}

std::vector<std::string> Arguments::texts(std::string_view option) const {
  return has(option) ? options.at(option) : std::vector<std::string>();
}

std::uint64_t Arguments::number(std::string_view option) const {
  const std::optional<std::string> digits = text(option);
  if (!digits) {
    return 0;
  }
  std::uint64_t value = 0;
  const char* end = digits->data() + digits->size();
  if (std::from_chars(digits->data(), end, value).ptr != end || value == 0) {
    throw Error(ErrorKind::syntax,
                std::string(option) + " takes a positive whole number, not " + quote_name(*digits));
  }
  return value;
}

}  // namespace upto::cli
