// The three ways to speak on the port.
#pragma once

#include <memory>
#include <string_view>

namespace upto::server {

class Connection;

inline constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

// Turns a connection's input into requests, and their outcomes into its output.
class WireForm {
 public:
  enum class Step {
    advanced,
    needs_input,  // all the whole messages that came are handed in
    waits,        // for an outcome, which wakes the connection
  };

  virtual ~WireForm() = default;

  // Does one small piece of work, such as handing in one request.
  virtual Step step() = 0;

  // What it has taken from the input of a message that is not whole yet.
  virtual std::size_t held_bytes() const { return 0; }
  // Whether the client is in the middle of a message that it should finish without long pauses.
  virtual bool awaits_rest() const { return false; }

  // Bytes that do no harm before the next reply. A client that has gone answers them with a reset.
  virtual std::string_view probe() { return " "; }
};

// Null if more bytes are needed to tell.
std::unique_ptr<WireForm> recognise_form(Connection& connection);

std::unique_ptr<WireForm> make_json_lines(Connection& connection);
std::unique_ptr<WireForm> make_http(Connection& connection);
std::unique_ptr<WireForm> make_smt_lib(Connection& connection);

}  // namespace upto::server
