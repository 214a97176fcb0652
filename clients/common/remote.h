// A connection to a daemon, one line at a time.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

namespace upto {

class Remote {
 public:
  // Its message names the address. A malformed address throws std::invalid_argument instead.
  struct Failure : std::runtime_error {
    using std::runtime_error::runtime_error;
  };

  // `address` is HOST:PORT, [IPV6]:PORT, HOST or unix:PATH. Silence for longer than `patience_ms`
  // is an error, unless that is 0.
  Remote(std::string address, std::uint64_t patience_ms);
  Remote(const Remote&) = delete;
  Remote& operator=(const Remote&) = delete;
  ~Remote();

  // One thread may send while another receives.
  void send_line(std::string line);
  std::string receive_line();

  // Whether an idle connection is of no more use: the server has hung up, or this process is a
  // forked child, which would take the answers to its parent's questions.
  bool is_spent() const;

 private:
  std::string address_;
  int socket_ = -1;
  int process_;
  std::string received_;
  std::size_t taken_ = 0;  // of `received_`
};

}  // namespace upto
