#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <system_error>

#include "clients/cli/commands.h"
#include "clients/cli/memory.h"
#include "clients/cli/request.h"
#include "clients/cli/solve_options.h"
#include "clients/cli/terminal.h"
#include "clients/cli/watchdog.h"
#include "core/base/sexpr.h"
#include "core/base/text_file.h"
#include "core/smtlib/script/interpreter.h"
#include "core/smtlib/script/limits.h"
#include "protocol/version.h"

namespace upto {
namespace cli {
namespace {

// As in Z3.
constexpr int exit_script_error = 1;

// The bytes of a script, as soon as they arrive.
class Input {
 public:
  explicit Input(const std::string& path)
      : name_(path == "-" ? "standard input" : path),
        descriptor_(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
    if (descriptor_ < 0) {
      fail();
    }
  }
  Input(const Input&) = delete;
  Input& operator=(const Input&) = delete;
  ~Input() { close(descriptor_); }

  // Empty at the end. UTF-16 and UTF-32 come from editors and not from tools, and are read whole.
  std::string next() {
    std::string bytes = read_block();
    if (std::exchange(is_at_start_, false) &&
        (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF") ||
         bytes.substr(0, 2).find('\0') != std::string::npos)) {
      for (std::string more = read_block(); !more.empty(); more = read_block()) {
        bytes += more;
      }
      return decode_text(std::move(bytes));
    }
    return bytes;
  }

 private:
  std::string read_block() {
    std::array<char, 1 << 16> block;
    ssize_t count = 0;
    while ((count = read(descriptor_, block.data(), block.size())) < 0) {
      if (errno != EINTR) {
        fail();
      }
    }
    return {block.data(), static_cast<std::size_t>(count)};
  }

  [[noreturn]] void fail() const {
    throw std::system_error(errno, std::generic_category(), "cannot read " + visible(name_));
  }

  std::string name_;
  int descriptor_;
  bool is_at_start_ = true;
};

// Runs each command as soon as its bracket closes.
class Dialogue {
 public:
  explicit Dialogue(const SolveOptions& options)
      : options_(options),
        settings_{.may_hand_over = options.may_hand_over,
                  .quotes_echo = !options.is_called_as_z3,
                  .version = version()},
        memory_mb_(options.limits.memory_mb != 0 ? options.limits.memory_mb
                                                 : half_of_physical_memory_mb()),
        whole_({.time_ms = options.total_ms}) {}

  int run(Input& input) {
    std::optional<Watchdog> watchdog;
    if (options_.total_ms != 0) {
      watchdog.emplace(whole_, [](StopReason) {
        print_output("timeout\n");
        return exit_unknown;
      });
    }
    perform({options_.preamble});
    CommandSplitter splitter;
    for (bool has_ended = false; !has_ended && !has_exited_;) {
      const std::string bytes = input.next();
      has_ended = bytes.empty();
      splitter.append(bytes);
      while (!has_exited_) {
        std::optional<CommandSplitter::Piece> command = splitter.next();
        command = !command && has_ended ? splitter.rest() : std::move(command);
        if (!command) {
          break;
        }
        answer(*command);
      }
    }
    if (options_.prints_statistics) {
      print_output(perform({"(get-info :all-statistics)"}).output);
    }
    return status_;
  }

 private:
  smt::Transcript perform(const CommandSplitter::Piece& command) {
    Budget budget({.memory_mb = memory_mb_});
    settings_.longest_check_ms = options_.limits.time_ms;
    if (options_.total_ms != 0) {
      settings_.longest_check_ms = smt::limits_within(whole_, options_.limits.time_ms).time_ms;
    }
    return interpreter_.run(command.text, command.origin, settings_, budget);
  }

  void answer(const CommandSplitter::Piece& command) {
    smt::Transcript transcript = perform(command);
    if (options_.prints_models && transcript.verdict == "sat") {
      transcript.output += perform({"(get-model)"}).output;
    }
    if (!transcript.output.empty()) {
      print_output(transcript.output);
    }
    has_exited_ = transcript.has_exited;
    status_ = transcript.has_errors ? exit_script_error : status_;
    if (transcript.was_abandoned || (transcript.reason && whole_.exhausted())) {
      has_exited_ = true;
      status_ = exit_unknown;
    }
  }

  const SolveOptions& options_;
  smt::Settings settings_;
  std::uint64_t memory_mb_;
  Budget whole_;
  smt::Interpreter interpreter_;
  bool has_exited_ = false;
  int status_ = exit_holds;
};

// The whole script as one request.
int request_script(const SolveOptions& options, Input& input) {
  std::string script = options.preamble;
  for (std::string bytes = input.next(); !bytes.empty(); bytes = input.next()) {
    script += bytes;
  }
  Arguments arguments;
  const auto pass = [&](std::string_view option, bool is_given, const std::string& value) {
    if (is_given) {
      arguments.options[option] = {value};
    }
  };
  const std::uint64_t time_ms = options.total_ms != 0 ? options.total_ms : options.limits.time_ms;
  pass("--json", options.prints_json, "");
  pass("--stats", options.prints_statistics, "");
  pass("--time-ms", time_ms != 0, std::to_string(time_ms));
  pass("--memory-mb", options.limits.memory_mb != 0, std::to_string(options.limits.memory_mb));
  pass("--server", options.server.has_value(), options.server.value_or(""));
  pass("--session", options.session.has_value(), options.session.value_or(""));
  pass("--token-file", options.token_file.has_value(), options.token_file.value_or(""));
  Request request("smt.run", arguments);
  request.parameter("script", {options.file.value_or("standard input"), true}).string(script);
  request.parameter("fallback", {"--no-fallback"}).boolean(options.may_hand_over);
  bool has_errors = false;
  const int status = request.ask([&](Json result) {
    std::string output = result.at("output").string();
    has_errors = output.starts_with("(error ") || output.find("\n(error ") != std::string::npos;
    return output;
  });
  return has_errors ? exit_script_error : status;
}

}  // namespace
}  // namespace cli

bool is_solve_command(const std::vector<std::string>& arguments) {
  const auto is_script = [](const std::string& argument) {
    return argument == "solve" || argument.ends_with(".smt2") || argument.ends_with(".smt");
  };
  if (arguments.empty() || !arguments.front().starts_with('-')) {
    return !arguments.empty() && is_script(arguments.front());
  }
  return std::ranges::any_of(arguments, cli::is_solver_flag) ||
         std::ranges::any_of(arguments, is_script);
}

int run_solve_command(const std::vector<std::string>& arguments) {
  const cli::SolveOptions options = cli::read_solve_options(arguments);
  if (options.wants_help || options.wants_version) {
    cli::print_output(options.wants_help ? std::string(cli::solve_help)
                                         : "upto " + std::string(version()) + '\n');
    return exit_holds;
  }
  cli::Input input(options.file.value_or("-"));
  if (options.prints_json || options.server) {
    return cli::request_script(options, input);
  }
  return cli::Dialogue(options).run(input);
}

}  // namespace upto
