// The method `smt.run`.
#pragma once

#include <optional>
#include <string>

#include "core/base/budget.h"
#include "core/base/stats.h"
#include "protocol/session.h"

namespace upto {

struct SmtRequest {
  std::string script;
  bool fallback = true;    // whether Z3 may take what lies outside our fragment
  bool replaying = false;  // the script is an earlier result's `replay_script`
  Place origin{1, 1};      // of the script's first byte, if it is a piece of a stream
};

struct SmtResult {
  std::string output;
  Stats stats;
  std::string verdict;               // of the last check, if there was one
  std::string replay_script;         // repeats what it did to the solver's state; empty if nothing
  bool exited = false;               // it ran `exit`, so a raw connection should close
  std::optional<StopReason> reason;  // why a command was stopped, if one was
};

// Whatever it throws must leave the session as it was.
SmtResult run_smt(Session& session, const SmtRequest& request, Budget& budget);

}  // namespace upto
