// A connection to a daemon, one line at a time.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace upto::cli {

// Everything here throws std::runtime_error, with a message that names the address.
class Remote {
 public:
  // `address` is HOST:PORT, [IPV6]:PORT, HOST or unix:PATH. Silence for longer than `patience_ms`
  // is an error, unless that is 0.
  Remote(std::string address, std::uint64_t patience_ms);
  Remote(const Remote&) = delete;
  Remote& operator=(const Remote&) = delete;
  ~Remote();

  void send_line(std::string line);
  std::string receive_line();

 private:
  std::string address_;
  int socket_ = -1;
  std::string received_;
};

}  // namespace upto::cli
