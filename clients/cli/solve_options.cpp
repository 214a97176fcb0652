#include "clients/cli/solve_options.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <span>

#include "clients/cli/terminal.h"

namespace upto::cli {

const std::string_view solve_help = R"(Run an SMT-LIB script, from a file or from standard input

Usage: upto solve [OPTIONS] [FILE]

Options:
  --no-fallback       Answer unknown rather than hand a question to Z3
  --time-ms N         Give up on a check after this many milliseconds
  --memory-mb N       Give up on using this much memory (default: half of all)
  --stats             At the end, print what the last check cost
  --json              Print the result of smt.run as JSON
  --server ADDRESS    Ask the daemon at HOST:PORT or unix:PATH
  --token-file FILE   Its token (or set UPTO_TOKEN or UPTO_TOKEN_FILE)
  --session NAME      Ask within this named session
With --json or --server the script is read whole, and limits apply to all of it.

Flags of other solvers, with which the word `solve` may be left out:
  z3     -in  -smt2  -T:SECONDS  -t:MS  -memory:MB  -model  -st  NAME=VALUE
  cvc5   --lang smt2  --incremental  --produce-models  --produce-unsat-cores
         --print-success  --tlimit MS  --tlimit-per MS  --dump-models

Examples:
  upto solve constraints.smt2
  upto -in -smt2

It exits with 0, or 1 if a command got an error, 2 if it could not start, and 3 if
a limit ended it.
)";

namespace {

// They ask for what we do anyway, or steer another solver's search.
constexpr auto idle_flags = std::to_array<std::string_view>({"-nw",
                                                             "-i",
                                                             "-m",
                                                             "-q",
                                                             "--quiet",
                                                             "--incremental",
                                                             "--no-incremental",
                                                             "--interactive",
                                                             "--no-interactive",
                                                             "--no-interactive-prompt",
                                                             "--produce-models",
                                                             "--produce-assertions",
                                                             "--produce-assignments",
                                                             "--produce-unsat-assumptions",
                                                             "--check-models",
                                                             "--strings-exp",
                                                             "--strings-fmf",
                                                             "--no-print-success",
                                                             "--strict-parsing",
                                                             "--no-strict-parsing"});
constexpr auto idle_settings = std::to_array<std::string_view>(
    {"-v", "-rs", "--seed", "--random-seed", "--force-logic", "--simplification", "--rlimit"});
constexpr auto language_settings = std::to_array<std::string_view>(
    {"-L", "--lang", "--input-language", "--output-lang", "--output-language"});
constexpr auto other_solver_flags = std::to_array<std::string_view>(
    {"-in", "-smt2", "-T", "-t", "-memory", "-model", "-st", "-version", "--tlimit", "--tlimit-per",
     "--produce-unsat-cores", "--print-success", "--global-declarations", "--dump-models",
     "--no-fallback"});

bool is_among(std::span<const std::string_view> names, std::string_view name) {
  return std::ranges::find(names, name) != names.end();
}

std::string_view name_in(std::string_view argument) {
  return argument.substr(0, argument.find_first_of(":="));
}

// Such as smt.random_seed=7.
bool is_z3_parameter(std::string_view argument) {
  return argument.find('=') != std::string_view::npos && !argument.starts_with('-') &&
         argument.find('/') == std::string_view::npos && !argument.ends_with(".smt2");
}

class OptionReader {
 public:
  explicit OptionReader(const std::vector<std::string>& arguments) : arguments_(arguments) {}

  SolveOptions read() {
    bool has_command = false;
    bool takes_flags = true;
    while (next_ < arguments_.size()) {
      argument_ = arguments_[next_++];
      if (takes_flags && argument_ == "--") {
        takes_flags = false;
      } else if (argument_ == "solve" && !has_command) {
        has_command = true;
      } else if (takes_flags && is_z3_parameter(argument_)) {
        read_z3_parameter();
      } else if (!takes_flags || argument_ == "-" || !argument_.starts_with('-')) {
        read_file();
      } else if (!read_own_flag() && !read_z3_flag() && !read_cvc5_flag()) {
        fail("is no option of solve; see upto solve --help");
      }
    }
    if ((options_.session || options_.token_file) && !options_.server) {
      throw Error(ErrorKind::syntax, "--session and --token-file need --server");
    }
    return options_;
  }

 private:
  [[noreturn]] void fail(std::string_view problem) const {
    throw Error(ErrorKind::syntax, '\'' + visible(argument_) + "' " + std::string(problem));
  }

  bool is(std::string_view name) const { return name_in(argument_) == name; }

  // What follows the name, in the same argument or the next.
  std::string value() {
    const std::size_t length = name_in(argument_).size();
    if (length == argument_.size() && next_ == arguments_.size()) {
      fail("needs a value");
    }
    return length < argument_.size() ? std::string(argument_.substr(length + 1))
                                     : arguments_[next_++];
  }

  std::uint64_t number() {
    const std::string digits = value();
    std::uint32_t parsed = 0;
    const auto [end, fault] = std::from_chars(digits.data(), digits.data() + digits.size(), parsed);
    if (fault != std::errc{} || end != digits.data() + digits.size()) {
      fail("needs a whole number below 2^32");
    }
    return parsed;
  }

  void turn_on(std::string_view option) {
    options_.preamble += "(set-option :" + std::string(option) + " true)";
  }

  void read_file() {
    if (options_.file) {
      fail("is a second file, but solve reads one");
    }
    options_.file = argument_;
  }

  bool read_own_flag() {
    if (argument_ == "--no-fallback") {
      options_.may_hand_over = false;
    } else if (argument_ == "--json") {
      options_.prints_json = true;
    } else if (argument_ == "--stats" || argument_ == "-st") {
      options_.prints_statistics = true;
    } else if (argument_ == "--help" || argument_ == "-h") {
      options_.wants_help = true;
    } else if (argument_ == "--version" || argument_ == "-version") {
      options_.wants_version = true;
    } else if (is("--time-ms") || is("--tlimit-per") || is("-t")) {
      options_.limits.time_ms = number();
    } else if (is("--memory-mb") || is("-memory")) {
      options_.limits.memory_mb = number();
    } else if (is("--server") || is("--session")) {
      (is("--server") ? options_.server : options_.session) = value();
    } else if (is("--token-file")) {
      options_.token_file = value();
    } else {
      return false;
    }
    return true;
  }

  bool read_z3_flag() {
    if (argument_ == "-in" || argument_ == "-smt2") {
      options_.is_called_as_z3 = true;
    } else if (is("-T")) {
      options_.total_ms = 1000 * number();
    } else if (argument_ == "-model" || argument_ == "--dump-models") {
      options_.prints_models = true;
    } else {
      return false;
    }
    return true;
  }

  void read_z3_parameter() {
    if (is("timeout")) {
      options_.limits.time_ms = number();
    } else if (argument_ == "unsat_core=true") {
      turn_on("produce-unsat-cores");
    } else if (argument_ == "smtlib2_compliant=true") {
      turn_on("print-success");
    }
  }

  bool read_cvc5_flag() {
    if (is("--tlimit")) {
      options_.total_ms = number();
    } else if (argument_ == "--produce-unsat-cores" || argument_ == "--print-success" ||
               argument_ == "--global-declarations") {
      turn_on(argument_.substr(2));
    } else if (is_among(language_settings, name_in(argument_))) {
      if (const std::string language = value();
          !language.starts_with("smt") && language != "auto") {
        fail("names another language than SMT-LIB 2");
      }
    } else if (is_among(idle_settings, name_in(argument_))) {
      value();
    } else {
      return is_among(idle_flags, argument_);
    }
    return true;
  }

  const std::vector<std::string>& arguments_;
  std::size_t next_ = 0;
  std::string_view argument_;
  SolveOptions options_;
};

}  // namespace

SolveOptions read_solve_options(const std::vector<std::string>& arguments) {
  return OptionReader(arguments).read();
}

bool is_solver_flag(std::string_view argument) {
  const std::string_view name = name_in(argument);
  return is_among(idle_flags, name) || is_among(language_settings, name) ||
         is_among(other_solver_flags, name);
}

}  // namespace upto::cli
