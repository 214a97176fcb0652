// The workers, the choice of what runs next, and the watchdog that makes limits hard.
//
// `--workers` jobs run at once, and there is one process more. That spare takes the job of a client
// that has none running, so a quick question never waits for long ones. If that job proves long
// too, the youngest job of the client that runs the most is stopped, and starts again later.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "server/metrics.h"
#include "server/options.h"
#include "server/workers/cache_map.h"
#include "server/workers/job_queue.h"
#include "server/workers/worker_process.h"

namespace upto::server {

class Pool {
 public:
  // Runs the loop until all workers are warm. Throws if one cannot start.
  Pool(EventLoop& loop, const Options& options, Metrics& metrics);
  ~Pool();

  void submit(JobPointer job);
  // A job that waits gets its outcome at once, and one that runs as soon as it has stopped.
  void cancel(const JobPointer& job);

  CacheKey new_cache_key();
  std::size_t running() const;
  std::size_t alive() const;
  std::size_t resident_bytes() const;

 private:
  enum class Interruption { none, cancelled, giving_way };

  // The order that a worker has.
  struct Run {
    JobPointer job;                  // null if it only frees caches
    std::vector<JobPointer> convoy;  // empty, or `job` and those that travel with it
    std::uint64_t cache = 0;
    Limits limits;  // of the replay while that lasts, and then of the request
    Clock::time_point start;
    Clock::time_point deadline;  // when the process is killed
    Clock::time_point next_progress;
    std::size_t resident_at_start = 0;
    Interruption interruption = Interruption::none;
  };

  struct Worker {
    bool is_idle() const { return is_ready && !run; }
    bool has_job() const { return run && run->job; }

    std::unique_ptr<WorkerProcess> process;  // null while it waits to be replaced
    bool is_ready = false;
    std::optional<Run> run;
    CacheMap caches;
    Clock::time_point idle_since;
    std::size_t resident = 0;  // as last seen
    std::size_t resident_when_new = 0;
  };

  // pool.cpp
  void spawn(Worker& worker);
  void hear(Worker& worker, std::optional<Bell> bell);
  void dispatch();
  std::size_t running_for(ClientId client) const;
  Worker& best_idle_worker(const Job& job);
  void start(Worker& worker, JobPointer job);
  static void begin_phase(Worker& worker, Limits limits);
  void finish(Worker& worker, Report report);
  void conclude(const Run& run, Report report);
  void replace(Worker& worker, std::string_view why, StopReason reason);
  static void interrupt(Worker& worker, Interruption interruption);

  // convoy.cpp
  std::vector<JobPointer> gather_convoy(const JobPointer& first);
  void disband(const std::vector<JobPointer>& convoy, std::vector<Outcome> outcomes);

  // watchdog.cpp
  void patrol();
  void supervise(Worker& worker, Clock::time_point now);
  void tend(Worker& worker, Clock::time_point now);
  bool has_grown(const Worker& worker) const;
  void free_the_spare(Clock::time_point now);

  static constexpr std::chrono::milliseconds patrol_interval{10};

  EventLoop& loop_;
  const Options& options_;
  Metrics& metrics_;
  std::vector<Worker> workers_;
  JobQueue queue_;
  Timer watchdog_;
  bool is_starting_ = true;
  Clock::time_point last_activity_;
  Clock::time_point next_spawn_;
  std::uint64_t last_key_ = 0;
  // Shared with the keys, which may outlive the pool.
  std::shared_ptr<std::vector<std::uint64_t>> ended_keys_;
};

}  // namespace upto::server
