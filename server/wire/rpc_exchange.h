#pragma once

#include "server/wire/connection.h"

namespace upto::server {

// One JSON-RPC message, a request or a batch, from its text to the text of its reply.
class RpcExchange : public std::enable_shared_from_this<RpcExchange> {
 public:
  struct Settings {
    // Called once, with an empty text if there were only notifications.
    std::function<void(std::string reply)> on_reply;
    bool sends_progress = false;
    std::optional<std::string> session;  // the one that all its requests are about
  };

  RpcExchange(Connection& connection, MessagePointer message, Settings settings);

  // Requests are handed in one by one, so a large batch keeps to its connection's bounds.
  bool is_handed_in() const { return handed_in_ == scanned_.requests.size(); }
  void hand_in_next();

 private:
  void bind_to_session(Envelope& envelope) const;
  void collect(std::size_t index, const Outcome& outcome);
  std::string join_replies();

  Connection& connection_;
  MessagePointer message_;
  Settings settings_;
  RpcMessage scanned_;
  std::vector<std::string> replies_;
  Charge charge_;
  std::size_t handed_in_ = 0;
  std::size_t answered_ = 0;
};

}  // namespace upto::server
