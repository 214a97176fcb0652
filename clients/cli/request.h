// Every command makes one request of the protocol, so it acts alike here and with --server.
#pragma once

#include <functional>

#include "clients/cli/command.h"
#include "clients/cli/faults.h"
#include "protocol/json/reader.h"
#include "protocol/json/writer.h"

namespace upto::cli {

// --json, --stats, the limits, and how to reach a server.
std::vector<Option> request_options();

class Request {
 public:
  // Turns a result into text for people.
  using Describe = std::function<std::string(Json result)>;
  // Turns a result into an exit status.
  using Judge = std::function<int(Json result)>;

  Request(std::string method, const Arguments& arguments);

  // Starts the parameter `key`, whose value the caller writes. Errors in it will name `source`.
  JsonWriter& parameter(std::string_view key, Source source);

  // Passes `option` on, if it was given, as the parameter of the same name.
  void forward(const Option& option);

  // Performs it, prints its result or its error, and returns the exit status: by default, the
  // verdict's.
  int ask(const Describe& describe, Judge judge = {});

 private:
  int ask_here(const Limits& limits, const Describe& describe) const;
  int ask_server(const Limits& limits, const Describe& describe) const;
  int report(Json answer, bool is_error, const Describe& describe) const;

  std::string method_;
  const Arguments& arguments_;
  JsonWriter writer_;
  std::string params_;
  Sources sources_;
  Judge judge_;
};

}  // namespace upto::cli
