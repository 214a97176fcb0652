#include "clients/cli/watchdog.h"

#include <cstdio>
#include <cstdlib>

#include "clients/cli/commands.h"

namespace upto::cli {
namespace {

constexpr std::chrono::milliseconds watch_interval{10};

// Work that polls stops by itself within this, and can then say what it explored.
constexpr std::chrono::milliseconds time_to_stop{100};

}  // namespace

Watchdog::Watchdog(const Budget& budget, std::function<int(StopReason)> give_up)
    : budget_(budget), give_up_(std::move(give_up)), thread_([this] { watch(); }) {}

Watchdog::~Watchdog() {
  {
    const std::lock_guard lock(mutex_);
    finished_ = true;
  }
  wake_.notify_one();
  thread_.join();
}

void Watchdog::watch() {
  std::unique_lock lock(mutex_);
  const auto finishes_within = [&](std::chrono::milliseconds time) {
    return wake_.wait_for(lock, time, [&] { return finished_; });
  };
  std::optional<StopReason> reason;
  while (!reason) {
    if (finishes_within(watch_interval)) {
      return;
    }
    reason = budget_.exhausted();
  }
  // Memory goes on growing while we wait.
  if (finishes_within(reason == StopReason::memory ? watch_interval : time_to_stop)) {
    return;
  }
  try {
    std::_Exit(give_up_(*reason));
  } catch (const std::exception& error) {
    std::fprintf(stderr, "upto: %s\n", error.what());
    std::_Exit(exit_error);
  }
}

}  // namespace upto::cli
