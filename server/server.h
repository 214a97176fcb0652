// The daemon's two kinds of process.
#pragma once

#include "server/options.h"

namespace upto::server {

// Runs the front until a signal ends it. Throws if it cannot start.
void run_front(const Options& options);

// The front starts each worker by running its own program as `worker MAILBOX`, which must lead
// here, on a large stack.
[[noreturn]] void run_worker(int mailbox_id);

}  // namespace upto::server
