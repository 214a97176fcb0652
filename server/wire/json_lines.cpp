// JSON-RPC, one message a line. Replies leave in the order in which they are ready.
#include "server/wire/rpc_exchange.h"

namespace upto::server {
namespace {

class JsonLines : public WireForm {
 public:
  explicit JsonLines(Connection& connection) : connection_(connection) {}

  Step step() override {
    if (!exchange_) {
      const Step found = take_line();
      if (!exchange_) {
        return found;
      }
    }
    exchange_->hand_in_next();
    if (exchange_->is_handed_in()) {
      exchange_.reset();
    }
    return Step::advanced;
  }

 private:
  Step take_line() {
    InputBuffer& input = connection_.input();
    const std::size_t newline = input.text().find('\n', searched_);
    const bool has_newline = newline != std::string_view::npos;
    const bool is_whole = has_newline || (connection_.has_input_ended() && input.size() > 0);
    const std::size_t length = has_newline ? newline : input.size();
    if (!is_skipping_) {
      if (const std::optional<Failure> refusal = connection_.refusal_of(length)) {
        connection_.send(format_error("null", *refusal) + "\n");
        is_skipping_ = true;
      }
    }
    if (!is_whole) {
      input.consume(is_skipping_ ? length : 0);
      searched_ = input.size();
      return Step::needs_input;
    }
    searched_ = 0;
    const bool is_blank = input.text().substr(0, length).find_first_not_of(" \t\r") == npos;
    if (std::exchange(is_skipping_, false) || is_blank) {
      input.consume(length);
    } else {
      begin_exchange(input.take(length, connection_.client()->sent));
    }
    input.consume(has_newline ? 1 : 0);
    return Step::advanced;
  }

  void begin_exchange(MessagePointer line) {
    const auto on_reply = [&connection = connection_](std::string reply) {
      if (!reply.empty()) {
        reply += '\n';
        connection.send(std::move(reply));
      }
    };
    exchange_ = std::make_shared<RpcExchange>(
        connection_, std::move(line),
        RpcExchange::Settings{.on_reply = on_reply, .sends_progress = true});
  }

  static constexpr std::size_t npos = std::string_view::npos;

  Connection& connection_;
  std::shared_ptr<RpcExchange> exchange_;  // until all its requests are handed in
  std::size_t searched_ = 0;               // the input has no newline before this
  bool is_skipping_ = false;               // the rest of a line that was refused
};

}  // namespace

std::unique_ptr<WireForm> make_json_lines(Connection& connection) {
  return std::make_unique<JsonLines>(connection);
}

}  // namespace upto::server
