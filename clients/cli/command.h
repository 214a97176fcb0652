// A command, described without CLI11, which compiles slowly. A new command is a file in this
// folder, and a line in command.cpp.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace upto::cli {

struct Option {
  enum class Takes { nothing, text, number, texts };  // `texts` may be given again and again

  std::string_view name;  // such as "--engine"
  Takes takes;
  std::string_view placeholder;
  std::string_view description;
  std::string_view group = "Options";
  std::string_view short_name;  // such as "-o"
};

// What the user typed.
struct Arguments {
  bool has(std::string_view option) const { return options.contains(option); }
  std::optional<std::string> text(std::string_view option) const;
  std::vector<std::string> texts(std::string_view option) const;
  // A positive whole number, or 0 if the option is absent.
  std::uint64_t number(std::string_view option) const;

  std::vector<std::string> operands;
  std::map<std::string_view, std::vector<std::string>> options;
};

struct Command {
  struct Operand {
    // Only the last one may.
    bool may_repeat() const { return name.ends_with("..."); }

    std::string_view name;
    std::string_view description;
  };

  std::string_view name;
  std::string_view summary;
  std::vector<Operand> operands;
  std::vector<Option> options;
  std::string_view examples;
  int (*run)(const Arguments& arguments);  // returns the exit status
};

std::vector<Command> all_commands();

std::vector<Option> joined(std::initializer_list<std::vector<Option>> lists);

// The arguments after a command's name, with its operands moved behind a "--". So a pattern such
// as -?\d+ needs no escape. Throws a `syntax` Error on an unknown option or a wrong count.
std::vector<std::string> with_operands_last(const Command& command,
                                            const std::vector<std::string>& arguments);

}  // namespace upto::cli
