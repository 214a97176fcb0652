// The pool's rounds. Workers poll their own limits; this is for those that do not stop.
#include <algorithm>

#include "server/workers/pool.h"

namespace upto::server {
namespace {

constexpr std::chrono::milliseconds spare_slice{50};
constexpr std::chrono::milliseconds progress_interval{250};
constexpr std::chrono::seconds idle_patrol_interval{1};
constexpr std::chrono::seconds long_idle{10};

// A worker stops itself at its memory limit, and is killed this far beyond it.
constexpr std::size_t memory_slack_bytes = 32 * megabyte;

// What a worker may keep beyond its first size, between jobs and after a long rest.
constexpr std::size_t kept_bytes = 192 * megabyte;
constexpr std::size_t kept_idle_bytes = 8 * megabyte;
// A language takes more room than its text.
constexpr std::size_t kept_per_journal_byte = 32;

}  // namespace

void Pool::patrol() {
  const Clock::time_point now = Clock::now();
  reap_workers();
  for (const std::uint64_t key : std::exchange(*ended_keys_, {})) {
    for (Worker& worker : workers_) {
      worker.caches.forget(key);
    }
  }
  for (Worker& worker : workers_) {
    if (worker.run) {
      supervise(worker, now);
    } else if (worker.is_ready) {
      tend(worker, now);
    }
    if (!worker.process && now >= next_spawn_) {
      spawn(worker);
    }
  }
  free_the_spare(now);
  dispatch();
  const bool is_quiet =
      now - last_activity_ > 2 * patrol_interval && std::ranges::all_of(workers_, &Worker::is_idle);
  watchdog_.expire_within(is_quiet ? idle_patrol_interval : patrol_interval);
}

void Pool::supervise(Worker& worker, Clock::time_point now) {
  Run& run = *worker.run;
  worker.resident = worker.process->resident_bytes();
  const std::size_t allowed = run.limits.memory_mb * megabyte + memory_slack_bytes;
  if (worker.resident > run.resident_at_start + allowed) {
    replace(worker, "memory", StopReason::memory);
  } else if (now >= run.deadline && !worker.process->has_rung()) {
    const StopReason reason =
        run.interruption == Interruption::none ? StopReason::timeout : StopReason::cancelled;
    replace(worker, name_of(reason), reason);
  } else if (run.job && run.job->on_progress &&
             now >= std::max(run.next_progress, run.start + progress_interval)) {
    run.next_progress = now + progress_interval;
    const Mailbox::Signals& signals = worker.process->mailbox().signals();
    const int percent = signals.percent;
    run.job->on_progress(std::chrono::duration<double, std::milli>(now - run.start).count(),
                         signals.work,
                         percent < 0 ? std::nullopt : std::optional<unsigned>(percent));
  }
}

void Pool::tend(Worker& worker, Clock::time_point now) {
  worker.resident = worker.process->resident_bytes();
  if (has_grown(worker)) {
    replace(worker, "grown", StopReason::crashed);
  } else if (worker.caches.has_forgotten()) {
    start(worker, nullptr);
  } else if (now - worker.idle_since > long_idle && worker.caches.is_empty() &&
             worker.resident > worker.resident_when_new + kept_idle_bytes) {
    replace(worker, "idle", StopReason::crashed);
  }
}

bool Pool::has_grown(const Worker& worker) const {
  const std::size_t for_sessions =
      std::min(worker.caches.bytes() * kept_per_journal_byte, options_.most.memory_mb * megabyte);
  return worker.resident > worker.resident_when_new + kept_bytes + for_sessions;
}

void Pool::free_the_spare(Clock::time_point now) {
  const auto is_settled = [&](const Worker& worker) {
    return worker.has_job() && worker.run->interruption == Interruption::none &&
           now - worker.run->start >= spare_slice;
  };
  if (!std::ranges::all_of(workers_, is_settled)) {
    return;
  }
  const auto greediest = std::ranges::max_element(workers_, {}, [&](const Worker& worker) {
    return std::pair(running_for(worker.run->job->client), worker.run->start);
  });
  interrupt(*greediest, Interruption::giving_way);
}

}  // namespace upto::server
