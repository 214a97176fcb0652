// JSON-RPC 2.0: finding the requests in a message, and writing replies.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/budget.h"
#include "core/base/error.h"

namespace upto {

enum class RpcCode {
  parse_error = -32700,
  invalid_request = -32600,
  method_not_found = -32601,
  invalid_params = -32602,
  internal_error = -32603,
  server_error = -32000,
};

// An error as a client gets it.
struct Failure {
  static Failure of(const Error& error);
  static Failure of(ErrorKind kind, std::string message);

  RpcCode code = RpcCode::internal_error;
  ErrorKind kind = ErrorKind::internal;
  std::string message;  // the cause alone: the pointer and the place are added when it is written
  std::string pointer;  // into the parameters
  Place place;
  std::optional<StopReason> reason;
};

Failure unknown_method(std::string_view name);

// What must be known of a request to route it. The views point into the message.
struct Envelope {
  bool is_notification() const { return id.empty(); }

  std::string_view id;  // as JSON text; "null" if it could not be read
  std::string method;   // one of `methods()`, unless there is a failure
  std::string_view params = "{}";
  std::optional<std::string> session;
  Limits limits;  // zero where none was given
  bool progress = false;
  std::optional<Failure> failure;  // the answer, if the request is malformed
};

struct RpcMessage {
  bool is_batch = false;           // the replies then go into one array
  std::vector<Envelope> requests;  // never empty
};

inline constexpr std::size_t most_batch_requests = 100'000;

// Checks that all of `text` is JSON, but decodes only the envelopes. Needs no large stack.
RpcMessage scan_message(std::string_view text);

// The value of a reply's "error".
std::string format_failure(const Failure& failure);

// Whole messages, without a newline. `id` and `result` are JSON text.
std::string format_reply_with(std::string_view id, std::string_view member, std::string_view json);
std::string format_result(std::string_view id, std::string_view result);
std::string format_error(std::string_view id, const Failure& failure);
std::string format_progress(std::string_view id, double ms, std::uint64_t work,
                            std::optional<unsigned> percent = std::nullopt);

}  // namespace upto
