// What calls return, and what they throw.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "upto/language.h"

namespace upto::client {

enum class ErrorKind {
  // The server refused the request, which then changed nothing.
  syntax,
  unsupported,
  alphabet_mismatch,
  unknown_name,
  unknown_session,
  limit,
  busy,
  unauthorized,
  internal,
  // No answer came. A request that changes a named session may or may not have taken effect.
  connection_lost,
  // The verdict `unknown` was used as if it were true or false.
  undecided,
};

struct Error : std::runtime_error {
  Error(ErrorKind its_kind, const std::string& message)
      : std::runtime_error(message), kind(its_kind) {}

  ErrorKind kind;
  std::string pointer;     // into the parameters
  std::uint64_t line = 0;  // within that parameter; 0 if there is no place
  std::uint64_t column = 0;
  std::string reason;  // why the work was stopped, if it was
};

struct Stats {
  std::string engine;
  double ms = 0;
  std::map<std::string, std::uint64_t> counters;  // such as "explored"
};

struct Counterexample {
  Value word;
  std::vector<Value> guards;  // every word that fits them is a counterexample too
  std::string in;             // who accepts it: left, right, both or neither
};

struct Core {
  struct Member {
    std::uint64_t index = 0;
    std::string text;
  };

  std::vector<Member> members;
  bool minimal = true;
};

struct Verdict {
  enum class Kind { holds, fails, unknown };

  // Both throw an `undecided` Error if the verdict is unknown.
  bool holds() const;
  explicit operator bool() const { return holds(); }

  Kind kind = Kind::unknown;
  std::string reason;
  std::optional<Counterexample> counterexample;
  std::optional<Core> core;
  std::string certificate;
  Stats stats;
};

struct Reduction {
  std::uint64_t states = 0;
  std::uint64_t transitions = 0;
  Stats stats;
};

struct Finding {
  std::string kind;
  std::string rule;
  std::vector<std::string> by;
  std::optional<Value> witness;
  bool removable = false;
  std::string side;            // in a diff: old or new
  std::string reason;          // of an `unknown`
  std::optional<Error> error;  // of an `invalid`
};

struct SmtOutput {
  std::string output;
  std::string reason;  // why the whole script was stopped, if it was
  Stats stats;
};

struct SessionInfo {
  std::string name;
  std::uint64_t definitions = 0;
  std::uint64_t bytes = 0;
};

struct ServerInfo {
  std::string version;
  std::string z3;
  std::uint64_t workers = 0;
  bool durable = false;
  std::uint64_t uptime_s = 0;
  std::map<std::string, std::uint64_t> limits;
};

}  // namespace upto::client
