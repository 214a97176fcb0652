// Requests and replies on one connection: pipelining, cancelling, and what may be repeated.
#pragma once

#include <atomic>
#include <mutex>
#include <set>
#include <span>

#include "clients/common/remote.h"
#include "clients/cpp/src/encoding.h"
#include "protocol/json/reader.h"
#include "upto/client.h"

namespace upto::client {

class Request {
 public:
  // How it depends on the client's session.
  enum class Use { none, reads, changes };

  std::string method;
  Members params;
  Use use = Use::none;
  bool may_repeat = use != Use::changes;
  std::string whole_params;  // if not empty, JSON in place of `params` and the settings
};

// Outlives its connections, so it knows when the connection's own session has been lost.
class Conversation {
 public:
  Conversation(std::string address, ConnectOptions options)
      : address_(std::move(address)), options_(std::move(options)) {}

  // Hands each request's result to `take`, in order, once all have one. Otherwise throws the
  // first error. There is one request, or all of them may be repeated.
  void exchange(std::span<const Request* const> requests, const Settings& settings,
                const std::function<void(Json result)>& take);

  // For any thread.
  void cancel();

 private:
  struct Slot;
  struct Batch;

  void attempt(Batch& batch);
  void connect();
  void disconnect();
  void send_more(Batch& batch);
  void receive(Batch& batch, std::string line);

  const std::string address_;
  const ConnectOptions options_;
  std::mutex turn_;
  bool has_state_ = false;
  bool has_lost_state_ = false;
  std::uint64_t last_id_ = 0;

  std::mutex sending_;  // for what follows
  std::unique_ptr<Remote> remote_;
  std::set<std::uint64_t, std::greater<>> in_flight_;  // stopping an old one would start the next
  std::atomic<bool> is_cancelled_ = false;
};

}  // namespace upto::client
