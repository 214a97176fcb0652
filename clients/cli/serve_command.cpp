#include <unistd.h>

#include <CLI/CLI.hpp>
#include <csignal>
#include <thread>

#include "clients/cli/commands.h"
#include "server/server.h"

namespace upto {
namespace {

constexpr const char* serve_examples = R"(Examples:
  upto serve
  upto serve --listen unix:/tmp/upto.sock --state-dir ~/.local/state/upto
  upto serve --listen 0.0.0.0:7423 --token-file token.txt --max-time-ms 5000

The port speaks JSON-RPC lines, HTTP and SMT-LIB. An option prevails over its variable.)";

constexpr std::uint64_t largest_setting = 1'000'000'000;
constexpr std::uint64_t largest_message_mb = 2047;
constexpr std::uint64_t most_workers = 1024;

// --state-dir has UPTO_STATE_DIR, and so on.
CLI::Option* with_variable(CLI::Option* option) {
  std::string variable = "UPTO_";
  for (const char letter : option->get_lnames().front()) {
    variable += letter == '-' ? '_' : static_cast<char>(std::toupper(letter));
  }
  return option->envname(variable);
}

CLI::Option* add_text(CLI::App& serve, const char* name, const char* type, std::string& value,
                      const char* help) {
  return with_variable(serve.add_option(name, value, help))->type_name(type)->default_str(value);
}

void add_number(CLI::App& serve, const char* name, std::uint64_t& value, const char* help,
                std::uint64_t least = 1, std::uint64_t most = largest_setting) {
  with_variable(serve.add_option(name, value, help))
      ->type_name("N")
      ->default_str(std::to_string(value))
      ->check(CLI::Range(least, most).description(""));
}

void add_access_options(CLI::App& serve, server::Options& options) {
  CLI::Option* token = add_text(serve, "--token-file", "FILE", options.token_file,
                                "Holds the token that clients must give");
  with_variable(serve.add_flag("--no-auth", options.no_auth, "Need no token on any address"))
      ->excludes(token);
  with_variable(serve.add_option("--allow-host", options.allowed_hosts,
                                 "A name under which HTTP clients reach the server"))
      ->type_name("NAME")
      ->delimiter(',');
}

void add_limit_options(CLI::App& serve, server::Options& options) {
  add_number(serve, "--max-time-ms", options.most.time_ms, "The most time for one request");
  add_number(serve, "--max-memory-mb", options.most.memory_mb, "The most memory for one request");
  add_number(serve, "--max-request-mb", options.max_request_mb, "The size of a message", 1,
             largest_message_mb);
  add_number(serve, "--max-buffered-mb", options.max_buffered_mb,
             "Requests and replies held for all clients");
  add_number(serve, "--max-queue", options.max_queue, "Unanswered requests of all clients");
  add_number(serve, "--max-connections", options.max_connections, "Open connections");
  add_number(serve, "--max-sessions", options.max_sessions, "Named sessions");
  add_number(serve, "--max-session-mb", options.max_session_mb, "The journal of one session", 1,
             largest_message_mb);
  add_number(serve, "--max-stored-mb", options.max_stored_mb, "The journals of all sessions");
  add_number(serve, "--session-idle-s", options.session_idle_s,
             "Close a named session that is unused for this long; 0 for never", 0);
  add_number(serve, "--stall-s", options.stall_s,
             "Drop a client that stalls in reading, in a large message or before its token");
  add_number(serve, "--drain-ms", options.drain_ms, "The time for open requests after SIGTERM", 0);
}

void add_log_options(CLI::App& serve, server::Options& options) {
  add_text(serve, "--log-level", "LEVEL", options.log_level, "The least that is logged")
      ->check(CLI::IsMember({"trace", "debug", "info", "warn", "warning", "error", "off"}));
  add_text(serve, "--log-format", "FORMAT", options.log_format, "How logs are written")
      ->check(CLI::IsMember({"text", "json"}));
  with_variable(serve.add_flag("--log-requests", options.log_requests,
                               "Log each request with its parameters, users' patterns included"));
}

// A pipe closes however its other end's process dies, so a private daemon never outlives it.
void stop_at_end_of_input() {
  std::thread([] {
    char ignored = 0;
    for (ssize_t count = 1; count > 0 || (count < 0 && errno == EINTR);) {
      count = read(STDIN_FILENO, &ignored, 1);
    }
    kill(getpid(), SIGTERM);
  }).detach();
}

void add_worker_command(CLI::App& app, CommandAction& action) {
  const auto mailbox = std::make_shared<std::string>();
  CLI::App& worker = *app.add_subcommand("worker", "Started by `upto serve`")->group("");
  worker.add_option("mailbox", *mailbox)->required();
  worker.callback([&action, mailbox] {
    action = [mailbox]() -> int { server::run_worker(std::stoi(*mailbox)); };
  });
}

}  // namespace

void add_serve_command(CLI::App& app, CommandAction& action) {
  const auto options = std::make_shared<server::Options>();
  CLI::App& serve = *app.add_subcommand("serve", "Run the daemon");
  add_text(serve, "--listen", "ADDRESS", options->listen,
           "HOST:PORT, where port 0 picks a free one, or unix:PATH");
  add_number(serve, "--workers", options->workers, "Questions that run at once", 1, most_workers);
  add_text(serve, "--state-dir", "FOLDER", options->state_dir, "Keeps named sessions on disk");
  const CLI::Option* until_eof =
      serve.add_flag("--until-eof")->description("Stop when standard input closes");
  add_access_options(serve, *options);
  add_limit_options(serve, *options);
  add_log_options(serve, *options);
  serve.footer(serve_examples);
  serve.callback([&action, options, until_eof] {
    action = [options, until_eof] {
      if (until_eof->count() > 0) {
        stop_at_end_of_input();
      }
      server::run_front(*options);
      return 0;
    };
  });
  add_worker_command(app, action);
}

}  // namespace upto
