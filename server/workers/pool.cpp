#include "server/workers/pool.h"

#include <algorithm>
#include <tuple>

#include "server/log.h"

namespace upto::server {
namespace {

// How long a worker has to notice that it must stop.
constexpr std::chrono::milliseconds overrun_grace{100};
constexpr std::chrono::milliseconds interruption_grace{50};
constexpr std::chrono::milliseconds pause_after_failed_start{200};

// A result may be this much larger than the largest request and session together.
constexpr std::size_t mailbox_margin_mb = 64;

double milliseconds_since(Clock::time_point start) {
  return std::chrono::duration<double, std::milli>(Clock::now() - start).count();
}

}  // namespace

Pool::Pool(EventLoop& loop, const Options& options, Metrics& metrics)
    : loop_(loop),
      options_(options),
      metrics_(metrics),
      workers_(options.workers + 1),
      watchdog_(loop, [this] { patrol(); }),
      ended_keys_(std::make_shared<std::vector<std::uint64_t>>()) {
  for (Worker& worker : workers_) {
    spawn(worker);
  }
  while (alive() < workers_.size()) {
    loop_.run();
  }
  is_starting_ = false;
}

Pool::~Pool() {
  workers_.clear();
  await_workers();
}

void Pool::spawn(Worker& worker) {
  const std::size_t size = options_.max_request_mb + options_.max_session_mb + mailbox_margin_mb;
  try {
    worker.process = std::make_unique<WorkerProcess>(
        loop_, size * megabyte, [this, &worker](std::optional<Bell> bell) { hear(worker, bell); });
  } catch (const std::exception& error) {
    if (is_starting_) {
      throw;
    }
    log(LogLevel::error, "cannot replace a worker", {{"cause", error.what()}});
    next_spawn_ = Clock::now() + pause_after_failed_start;
  }
}

CacheKey Pool::new_cache_key() {
  const auto end = [ended = ended_keys_](const std::uint64_t* key) {
    ended->push_back(*key);
    delete key;
  };
  return {new std::uint64_t(++last_key_), end};
}

std::size_t Pool::running() const {
  return std::ranges::count_if(workers_, &Worker::has_job);
}

std::size_t Pool::running_for(ClientId client) const {
  return std::ranges::count_if(workers_, [&](const Worker& worker) {
    return worker.has_job() && worker.run->job->client == client;
  });
}

std::size_t Pool::alive() const {
  return std::ranges::count_if(workers_, &Worker::is_ready);
}

std::size_t Pool::resident_bytes() const {
  std::size_t total = 0;
  for (const Worker& worker : workers_) {
    total += worker.process ? worker.process->resident_bytes() : 0;
  }
  return total;
}

void Pool::submit(JobPointer job) {
  queue_.push_back(std::move(job));
  dispatch();
}

void Pool::cancel(const JobPointer& job) {
  job->is_cancelled = true;
  for (Worker& worker : workers_) {
    if (worker.run && worker.run->job == job && worker.run->convoy.empty()) {
      interrupt(worker, Interruption::cancelled);
      return;
    }
  }
  if (queue_.remove(*job)) {
    job->on_outcome(stopped_outcome(job->request.method, StopReason::cancelled, 0));
  }
}

void Pool::interrupt(Worker& worker, Interruption interruption) {
  worker.process->mailbox().signals().cancelled = true;
  worker.run->interruption = interruption;
  worker.run->deadline = std::min(worker.run->deadline, Clock::now() + interruption_grace);
}

// Outcomes may submit and cancel jobs, so each round looks at everything anew.
void Pool::dispatch() {
  while (queue_.size() > 0 && std::ranges::any_of(workers_, &Worker::is_idle)) {
    const bool is_spare = running() >= options_.workers;
    const JobPointer job = queue_.pop([&](const Job& next) {
      return !is_spare || (!next.is_long && running_for(next.client) == 0);
    });
    if (!job) {
      return;
    }
    try {
      job->on_turn();
      start(best_idle_worker(*job), job);
    } catch (const Error& error) {
      job->on_outcome(failed_outcome(Failure::of(error)));
    }
  }
}

// The one with the least to replay and then, for its warm caches, the one that ran last.
Pool::Worker& Pool::best_idle_worker(const Job& job) {
  return *std::ranges::min_element(workers_, {}, [&](const Worker& worker) {
    return std::tuple(!worker.is_idle(), worker.caches.lag(job.session),
                      -worker.idle_since.time_since_epoch());
  });
}

void Pool::start(Worker& worker, JobPointer job) {
  Order order{.forgotten = worker.caches.take_forgotten(),
              .replay_limits = options_.most,
              .limits = job ? job->limits : options_.most,
              .threads = options_.workers};
  if (job) {
    order.request = job->request;
    worker.caches.prepare(job->session, order);
  }
  std::vector<JobPointer> convoy;
  if (job && order.replays.empty()) {
    convoy = gather_convoy(job);
  }
  for (const JobPointer& member : convoy) {
    order.convoy.push_back({member->request, member->limits});
    order.limits = {2 * convoy_ms, std::max(order.limits.memory_mb, member->limits.memory_mb)};
  }
  try {
    worker.process->send(order);
  } catch (const Error&) {
    worker.caches.invalidate(order.cache);
    throw;
  }
  worker.run = Run{.job = std::move(job),
                   .convoy = std::move(convoy),
                   .cache = order.cache,
                   .start = Clock::now()};
  begin_phase(worker, order.replays.empty() ? order.limits : order.replay_limits);
  last_activity_ = worker.run->start;
  watchdog_.expire_within(patrol_interval);
}

void Pool::begin_phase(Worker& worker, Limits limits) {
  Run& run = *worker.run;
  run.limits = limits;
  run.resident_at_start = worker.resident;
  if (run.interruption == Interruption::none) {
    run.deadline = Clock::now() + std::chrono::milliseconds(limits.time_ms) + overrun_grace;
  }
}

void Pool::hear(Worker& worker, std::optional<Bell> bell) {
  if (bell == Bell::ready && !worker.is_ready) {
    worker.is_ready = true;
    worker.resident = worker.resident_when_new = worker.process->resident_bytes();
    if (is_starting_) {
      loop_.stop();
    }
  } else if (bell == Bell::replayed && worker.has_job()) {
    worker.resident = worker.process->resident_bytes();
    begin_phase(worker, worker.run->job->limits);
  } else if (bell == Bell::report && worker.run) {
    std::optional<Report> report;
    try {
      report = worker.process->mailbox().read_report();
    } catch (const Error&) {
      return hear(worker, std::nullopt);
    }
    finish(worker, std::move(*report));
  } else if (is_starting_) {
    throw std::runtime_error("a worker ended as it started");
  } else {
    replace(worker, "crashed", StopReason::crashed);
  }
  dispatch();
}

void Pool::finish(Worker& worker, Report report) {
  const Run run = *std::exchange(worker.run, std::nullopt);
  if (!run.job) {
    return;
  }
  worker.idle_since = Clock::now();
  const std::optional<Change>& change = report.outcome.change;
  if (!report.keeps_cache || (change && run.interruption == Interruption::giving_way)) {
    worker.caches.invalidate(run.cache);
  } else if (change) {
    worker.caches.advance(run.cache, run.job->request.params.size());
  }
  if (worker.idle_since - run.start >= patrol_interval) {
    worker.resident = worker.process->resident_bytes();
  }
  if (has_grown(worker)) {
    replace(worker, "grown", StopReason::crashed);
  }
  conclude(run, std::move(report));
}

// Whatever a job reports that was made to give way, the interruption may have shaped it.
void Pool::conclude(const Run& run, Report report) {
  if (!run.convoy.empty()) {
    disband(run.convoy, std::move(report.convoy));
  } else if (run.interruption == Interruption::giving_way) {
    run.job->is_long = true;
    queue_.push_front(run.job);
    metrics_.count_postponed();
  } else {
    run.job->on_outcome(std::move(report.outcome));
  }
}

// The watchdog starts the next process, so that no answer waits for that.
void Pool::replace(Worker& worker, std::string_view why, StopReason reason) {
  const Worker old = std::exchange(worker, {});
  const bool is_routine = why == "grown" || why == "idle";
  log(is_routine ? LogLevel::debug : LogLevel::warn, "replacing a worker",
      {{"pid", static_cast<std::uint64_t>(old.process->id())}, {"reason", why}});
  metrics_.count_restart(why);
  last_activity_ = Clock::now();
  if (!old.is_ready) {
    next_spawn_ = last_activity_ + pause_after_failed_start;
  }
  watchdog_.expire_within(std::chrono::milliseconds(1));
  if (old.has_job()) {
    const double ms = milliseconds_since(old.run->start);
    conclude(*old.run, {stopped_outcome(old.run->job->request.method, reason, ms)});
  }
}

}  // namespace upto::server
