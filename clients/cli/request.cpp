#include "clients/cli/request.h"

#include <sched.h>

#include <cstdlib>
#include <fstream>
#include <system_error>

#include "clients/cli/commands.h"
#include "clients/cli/memory.h"
#include "clients/cli/terminal.h"
#include "clients/cli/watchdog.h"
#include "clients/common/remote.h"
#include "core/base/text_file.h"
#include "protocol/json/fields.h"
#include "protocol/service.h"

namespace upto::cli {
namespace {

constexpr std::chrono::milliseconds progress_interval{250};

// How much longer than its time limit a request may wait in a server's queue.
constexpr std::uint64_t queue_patience_ms = 60'000;

std::size_t usable_cores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

std::optional<std::string> find_token(const Arguments& arguments) {
  std::optional<std::string> path = arguments.text("--token-file");
  if (const char* token = std::getenv("UPTO_TOKEN"); !path && token != nullptr && *token != '\0') {
    return token;
  }
  if (const char* name = std::getenv("UPTO_TOKEN_FILE");
      !path && name != nullptr && *name != '\0') {
    path = name;
  }
  if (!path) {
    return std::nullopt;
  }
  std::string token = read_text_file(*path);
  token.erase(0, token.find_first_not_of(" \t\n"));
  token.erase(token.find_last_not_of(" \t\n") + 1);
  return token;
}

// Sends a request, and returns the reply, which has a "result" or an "error".
std::string exchange(Remote& remote, std::string_view method, std::string_view params) {
  JsonWriter writer;
  writer.begin_object().key("jsonrpc").string("2.0").key("id").natural(1);
  remote.send_line(
      writer.key("method").string(method).key("params").raw(params).end_object().take());
  ProgressLine progress;
  try {
    while (true) {
      std::string line = remote.receive_line();
      const JsonDocument document(line, {.kept_depth = 2});
      const Json message = document.root();
      if (message.find("result") || message.find("error")) {
        return line;
      }
      if (message.at("method").is_string("progress")) {
        const Json figures = message.at("params");
        const std::optional<Json> percent = figures.find("percent");
        progress.show(figures.at("ms").number(), figures.at("work").natural(),
                      percent ? std::optional<unsigned>(percent->natural()) : std::nullopt);
      }
    }
  } catch (const Error&) {
    throw std::runtime_error("what answers at that address is no upto server");
  }
}

std::string describe_stats(Json stats) {
  std::string text = "stats:";
  for (const Json member : stats.members()) {
    const bool is_text = member.kind() == JsonKind::string;
    text +=
        " " + member.key().string() + "=" + (is_text ? member.string() : std::string(member.raw()));
  }
  return visible(text) + "\n";
}

int status_of_verdict(Json result) {
  const std::optional<Json> verdict = result.find("verdict");
  if (!verdict || verdict->is_string("holds")) {
    return exit_holds;
  }
  return verdict->is_string("fails") ? exit_fails : exit_unknown;
}

void save_certificate(const std::string& script, const std::string& path) {
  std::ofstream file(path, std::ios::binary);
  file << script;
  file.close();
  if (!file) {
    throw std::system_error(errno, std::generic_category(), "cannot write " + visible(path));
  }
}

}  // namespace

std::vector<Option> request_options() {
  using enum Option::Takes;
  return {
      {"--json", nothing, "", "Print the result as JSON"},
      {"--stats", nothing, "", "Also print what the answer cost"},
      {"--time-ms", number, "N", "Give up after this many milliseconds"},
      {"--memory-mb", number, "N", "Give up on using this much memory (default: half of all)"},
      {"--server", text, "ADDRESS", "Ask the daemon at HOST:PORT or unix:PATH", "Server"},
      {"--token-file", text, "FILE", "Its token (or set UPTO_TOKEN or UPTO_TOKEN_FILE)", "Server"},
      {"--session", text, "NAME", "Ask within this named session", "Server"},
  };
}

Request::Request(std::string method, const Arguments& arguments)
    : method_(std::move(method)), arguments_(arguments) {
  for (const std::string_view option : {"--token-file", "--session", "--defined", "--name"}) {
    if (arguments.has(option) && !arguments.has("--server")) {
      throw Error(ErrorKind::syntax, std::string(option) + " needs --server");
    }
  }
  writer_.begin_object();
  forward({"--session", Option::Takes::text});
}

JsonWriter& Request::parameter(std::string_view key, Source source) {
  sources_.emplace(key, std::move(source));
  return writer_.key(key);
}

void Request::forward(const Option& option) {
  if (!arguments_.has(option.name)) {
    return;
  }
  const Source source{std::string(option.name)};
  if (option.name == "--certificate") {
    parameter("certificate", source).boolean(true);  // its file is the client's own business
    return;
  }
  const std::vector<std::string> values = arguments_.texts(option.name);
  for (const std::string& value : values) {
    require_utf8(value, source);
  }
  JsonWriter& writer = parameter(option.name.substr(2), source);
  switch (option.takes) {
    case Option::Takes::nothing:
      writer.boolean(true);
      break;
    case Option::Takes::text:
      writer.string(values.back());
      break;
    case Option::Takes::number:
      writer.natural(arguments_.number(option.name));
      break;
    case Option::Takes::texts:
      writer.strings(values);
      break;
  }
}

int Request::ask(const Describe& describe, Judge judge) {
  judge_ = judge ? std::move(judge) : status_of_verdict;
  const Limits limits{arguments_.number("--time-ms"), arguments_.number("--memory-mb")};
  writer_.key("limits").begin_object();
  if (limits.time_ms != 0) {
    writer_.key("time_ms").natural(limits.time_ms);
  }
  if (limits.memory_mb != 0) {
    writer_.key("memory_mb").natural(limits.memory_mb);
  }
  writer_.end_object().key("progress").boolean(ProgressLine::is_wanted());
  params_ = writer_.end_object().take();
  return arguments_.has("--server") ? ask_server(limits, describe) : ask_here(limits, describe);
}

int Request::ask_here(const Limits& limits, const Describe& describe) const {
  Budget budget(
      {limits.time_ms, limits.memory_mb != 0 ? limits.memory_mb : half_of_physical_memory_mb()});
  ProgressLine progress;
  std::optional<unsigned> percent;
  const Host host{usable_cores(), [&](unsigned done) { percent = done; }};
  std::mutex terminal;  // the watchdog reports from another thread
  if (ProgressLine::is_wanted()) {
    budget.on_progress(progress_interval, [&] {
      const std::lock_guard lock(terminal);
      progress.show(budget.elapsed_ms(), budget.work(), percent);
    });
  }
  const auto conclude = [&](const Outcome& outcome) {
    const std::lock_guard lock(terminal);
    progress.erase();
    return report(JsonDocument(outcome.json).root(), outcome.error.has_value(), describe);
  };
  Session session;
  Outcome outcome;
  {
    const Watchdog watchdog(budget, [&](StopReason reason) {
      return conclude(stopped_outcome(method_, reason, budget.elapsed_ms()));
    });
    outcome = perform(session, method_, params_, budget, host);
  }
  return conclude(outcome);
}

int Request::ask_server(const Limits& limits, const Describe& describe) const {
  const std::optional<std::string> token = find_token(arguments_);
  Remote remote(
      *arguments_.text("--server"),
      limits.time_ms == 0 ? 0 : std::max(limits.time_ms, limits.time_ms + queue_patience_ms));
  if (token) {
    const std::string reply = exchange(remote, "auth", R"({"token":)" + json_string(*token) + "}");
    const JsonDocument document(reply);
    if (const std::optional<Json> error = document.root().find("error")) {
      return report(*error, true, describe);
    }
  }
  const std::string reply = exchange(remote, method_, params_);
  const JsonDocument document(reply);
  const std::optional<Json> error = document.root().find("error");
  return report(error ? *error : document.root().at("result"), error.has_value(), describe);
}

int Request::report(Json answer, bool is_error, const Describe& describe) const {
  if (is_error) {
    if (arguments_.has("--json")) {
      print_output(R"({"error":)" + std::string(answer.raw()) + "}\n");
    }
    print_diagnostic(describe_failure(answer, params_, sources_));
    return answer.at("data").find("reason") ? exit_unknown : exit_error;
  }
  const std::optional<std::string> path = arguments_.text("--certificate");
  const std::optional<Json> certificate = path ? answer.find("certificate") : std::nullopt;
  if (certificate && *path != "-") {
    save_certificate(certificate->string(), *path);
  }
  if (arguments_.has("--json")) {
    print_output(std::string(answer.raw()) + "\n");
    return judge_(answer);
  }
  if (const std::optional<Json> warnings = answer.find("warnings")) {
    for (const std::string& warning : decode_strings(*warnings)) {
      print_diagnostic("upto: warning: " + visible(warning) + "\n");
    }
  }
  if (certificate && *path == "-") {
    print_output(certificate->string());
    return exit_holds;
  }
  const std::optional<Json> stats = arguments_.has("--stats") ? answer.find("stats") : std::nullopt;
  print_output(describe(answer) + (stats ? describe_stats(*stats) : ""));
  return judge_(answer);
}

}  // namespace upto::cli
