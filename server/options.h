#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/base/budget.h"

namespace upto::server {

inline constexpr std::size_t megabyte = std::size_t{1} << 20;

// One for each core, but at least two and at most eight.
std::size_t default_worker_count();

struct Options {
  std::string listen = "127.0.0.1:7423";
  std::size_t workers = default_worker_count();
  std::string state_dir;

  std::string token_file;
  bool no_auth = false;
  std::vector<std::string> allowed_hosts;

  Limits most{.time_ms = 60'000, .memory_mb = 2048};  // for one request
  std::size_t max_request_mb = 64;
  std::size_t max_buffered_mb = 512;  // requests and replies of all clients together
  std::size_t max_queue = 65'536;
  std::size_t max_connections = 10'000;
  std::size_t max_sessions = 1000;
  std::size_t max_session_mb = 64;
  std::size_t max_stored_mb = 1024;  // all sessions together
  std::uint64_t session_idle_s = 0;  // zero keeps them for ever
  std::uint64_t stall_s = 60;
  std::uint64_t drain_ms = 5000;

  std::string log_level = "info";
  std::string log_format = "text";
  bool log_requests = false;
};

}  // namespace upto::server
