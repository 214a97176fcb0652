#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

#include "core/base/budget.h"

namespace upto::cli {

// Holds work in this process to its limits even where it does not poll, as inside a solver.
// No thread can be stopped from outside, so it ends the process.
class Watchdog {
 public:
  // `give_up` runs on another thread. It reports the outcome, and returns the exit status.
  Watchdog(const Budget& budget, std::function<int(StopReason)> give_up);
  Watchdog(const Watchdog&) = delete;
  Watchdog& operator=(const Watchdog&) = delete;
  // Never returns once `give_up` has begun, so only one outcome is reported.
  ~Watchdog();

 private:
  void watch();

  const Budget& budget_;
  std::function<int(StopReason)> give_up_;
  std::mutex mutex_;
  std::condition_variable wake_;
  bool finished_ = false;
  std::thread thread_;
};

}  // namespace upto::cli
