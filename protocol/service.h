// The seam between transport and deciding: a method and its parameters in, JSON text out.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/budget.h"
#include "protocol/json_rpc.h"
#include "protocol/session.h"

namespace upto {

struct Method {
  enum class Effect {
    reads,       // never changes the session
    may_change,  // so it must keep its place among the session's requests
    server,      // the server answers it itself, and `perform` does not know it
  };

  std::string_view name;
  Effect effect;
  bool is_question;  // has a verdict, which is `unknown` when it is stopped
};

std::span<const Method> methods();
const Method* find_method(std::string_view name);

// How a request changed its session. A journal keeps the method and the parameters.
struct Change {
  enum class Kind { define, drop, smt };

  Kind kind = Kind::define;
  std::string name;               // the one defined or dropped
  std::vector<std::string> uses;  // the names that a definition read
  std::string params;             // if not empty, what to keep in place of the request's
};

struct Outcome {
  std::string json;                // the reply's "result", or its "error" if `error` is set
  std::optional<ErrorKind> error;  // the session is then as it was
  std::string verdict;             // holds, fails, unknown, sat or unsat, if there is one
  std::string engine;
  std::optional<Change> change;
};

// What the process offers a request whose work can be divided and counted.
struct Host {
  std::size_t threads = 1;
  std::function<void(unsigned percent)> on_percent;  // called on the request's own thread
};

// Never throws. `params` is the text of a JSON object, whose `session`, `limits` and `progress`
// are the caller's business. Call it on a large stack.
Outcome perform(Session& session, std::string_view method, std::string_view params, Budget& budget,
                const Host& host = {});

// Repeats a change, without its checks and decisions. Throws Error, Stopped or std::bad_alloc.
void replay(Session& session, std::string_view method, std::string_view params, Budget& budget);

// What a request gets that was stopped after `ms`: `unknown` where the method can say so, and
// otherwise an error with that `reason`.
Outcome stopped_outcome(std::string_view method, StopReason reason, double ms);

Outcome failed_outcome(const Failure& failure);

// The reply to the request `id`, without a newline.
std::string format_reply(std::string_view id, const Outcome& outcome);

// The result of `rpc.discover`, on one line.
std::string_view openrpc_document();

}  // namespace upto
