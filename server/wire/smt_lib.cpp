// SMT-LIB commands, answered as an interactive solver would: `smt.run` on the connection's session.
#include "core/base/sexpr.h"
#include "protocol/json/reader.h"
#include "protocol/json/writer.h"
#include "server/wire/connection.h"

namespace upto::server {
namespace {

using Piece = CommandSplitter::Piece;

constexpr std::size_t longest_token_command = 4096;
constexpr std::size_t longest_run_bytes = std::size_t{256} << 10;

// The name of a command, found without parsing it.
std::string_view head_of_command(std::string_view text) {
  std::size_t offset = 0;
  while ((offset = text.find_first_not_of(" \t\r\n(", offset)) != std::string_view::npos) {
    if (text[offset] != ';') {
      return text.substr(offset, text.find_first_of(" \t\r\n();", offset) - offset);
    }
    offset = text.find_first_of("\r\n", offset);
  }
  return {};
}

// Such a command may take long, and leaves the assertions as they are. So it runs alone: nothing
// before it waits for it, and nothing is lost if it is killed.
bool is_query(std::string_view head) {
  return head.starts_with("check-sat") || head.starts_with("get-");
}

// The token, if the command is (set-option :token "...").
std::optional<std::string> token_in(std::string_view text) {
  if (text.size() > longest_token_command || head_of_command(text) != "set-option") {
    return std::nullopt;
  }
  try {
    Budget budget;
    SExprReader reader(text, budget);
    const SExpr command = reader.only("a command");
    if (command.items.size() == 3 && command.items[1].text == ":token" &&
        command.items[2].kind == SExpr::Kind::string) {
      return command.items[2].unquoted();
    }
  } catch (const Error&) {
    // The solver will say what is wrong with it.
  }
  return std::nullopt;
}

class SmtLib : public WireForm {
 public:
  explicit SmtLib(Connection& connection) : connection_(connection) {}

  std::size_t held_bytes() const override { return splitter_.buffered(); }

  Step step() override {
    if (is_running_) {
      return Step::waits;
    }
    std::optional<Piece> command = next_command();
    const std::size_t bytes = command ? command->text.size() : splitter_.buffered();
    if (const std::optional<Failure> refusal = connection_.refusal_of(bytes)) {
      give_up(refusal->message);
      return Step::advanced;
    }
    if (!command) {
      return Step::needs_input;
    }
    if (admits(*command)) {
      run(std::move(*command));
    }
    return Step::advanced;
  }

 private:
  // More input is taken only when it is needed, so the connection's bounds apply to the rest.
  std::optional<Piece> next_command() {
    std::optional<Piece> command = held_ ? std::exchange(held_, std::nullopt) : splitter_.next();
    if (InputBuffer& input = connection_.input(); !command) {
      splitter_.append(input.text());
      input.consume(input.size());
      command = splitter_.next();
    }
    return !command && connection_.has_input_ended() ? splitter_.rest() : std::move(command);
  }

  bool admits(const Piece& command) {
    Client& client = *connection_.client();
    if (const std::optional<std::string> token = token_in(command.text)) {
      if (!connection_.front().access().accepts(*token)) {
        give_up("unauthorized: the token is wrong");
        return false;
      }
      client.is_authorized = true;
    }
    if (!client.is_authorized) {
      send_error("unauthorized: this server needs (set-option :token \"...\") first");
    }
    return client.is_authorized;
  }

  // Commands that are there already, and quick, travel to the worker together.
  void run(Piece script) {
    const bool is_alone = is_query(head_of_command(script.text));
    while (!is_alone && script.text.size() < longest_run_bytes && (held_ = splitter_.next()) &&
           !is_query(head_of_command(held_->text)) && !token_in(held_->text)) {
      script.text += std::exchange(held_, std::nullopt)->text;
    }
    const bool is_check = head_of_command(script.text).starts_with("check-sat");
    JsonWriter params;
    params.begin_object().key("script").string(script.text);
    params.key("line").natural(script.origin.line).key("column").natural(script.origin.column);
    const auto message =
        std::make_shared<Message>(params.end_object().take(), connection_.client()->sent);
    is_running_ = true;
    connection_.front().submit(
        connection_.client(), {.method = "smt.run", .params = message->text()}, message,
        [this, is_alone, is_check](const Outcome& outcome) { print(outcome, is_alone, is_check); });
  }

  void print(const Outcome& outcome, bool was_query, bool was_check) {
    is_running_ = false;
    connection_.wake();
    const JsonDocument document(outcome.json, {.kept_depth = 1});
    const Json result = document.root();
    const std::optional<Json> reason = result.find("reason");
    if (outcome.error || (reason && !was_check)) {
      const std::string message = outcome.error ? result.at("message").string()
                                                : "the command was stopped: " + reason->string();
      // Later answers would be about other assertions than the client believes.
      return was_query ? send_error(message) : give_up(message);
    }
    connection_.send(result.at("output").string());
    if (result.find("exited")) {
      connection_.finish();
    }
  }

  void send_error(std::string_view message) {
    connection_.send("(error " + quote_string(message) + ")\n");
  }

  void give_up(std::string_view message) {
    send_error(message);
    splitter_ = {};
    connection_.finish();
  }

  Connection& connection_;
  CommandSplitter splitter_;
  std::optional<Piece> held_;  // split off, but not run yet
  bool is_running_ = false;
};

}  // namespace

std::unique_ptr<WireForm> make_smt_lib(Connection& connection) {
  return std::make_unique<SmtLib>(connection);
}

}  // namespace upto::server
