#pragma once

#include <functional>
#include <memory>

#include "server/io/buffers.h"
#include "server/sessions/journal.h"
#include "server/workers/mailbox.h"

namespace upto::server {

using ClientId = std::uint64_t;
using OnOutcome = std::function<void(Outcome outcome)>;
using OnProgress =
    std::function<void(double ms, std::uint64_t work, std::optional<unsigned> percent)>;

// One piece of work for one worker. A request may consist of several.
struct Job {
  ClientId client = 0;
  Invocation request;      // without a method, the session is only replayed
  MessagePointer storage;  // what `request` points into
  Snapshot session;
  Limits limits;

  OnOutcome on_outcome;  // called exactly once
  OnProgress on_progress;
  std::function<void()> on_turn;  // may throw an Error, which is then the outcome

  bool is_long = false;     // it has had to give way once
  bool runs_alone = false;  // a convoy has left it unfinished
  bool is_cancelled = false;
};

using JobPointer = std::shared_ptr<Job>;

}  // namespace upto::server
