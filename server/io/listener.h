#pragma once

#include <optional>
#include <string>

#include "server/io/event_loop.h"

namespace upto::server {

// A listening socket, TCP or Unix.
class Listener {
 public:
  using OnAccept = std::function<void(Descriptor socket)>;

  // `address` is HOST:PORT, [IPV6]:PORT or unix:PATH. Throws if it cannot listen there.
  Listener(EventLoop& loop, const std::string& address);
  ~Listener();

  // Clients may connect before this, and then wait.
  void start(OnAccept on_accept);

  // With the port that was picked, if 0 was asked for.
  const std::string& address() const { return address_; }
  // Whether only this machine can reach it.
  bool is_local() const { return is_local_; }

 private:
  Descriptor bind_unix(const std::string& path);
  Descriptor bind_tcp(const std::string& address);
  void accept_one();

  std::string address_;
  std::string socket_file_;
  bool is_local_ = true;
  OnAccept on_accept_;
  std::optional<Watch> watch_;
  Timer retry_;
};

}  // namespace upto::server
