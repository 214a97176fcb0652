#include "core/engines/audit/crew.h"

#include <algorithm>

#include "core/base/stack.h"

namespace upto::auditing {
namespace {

constexpr std::chrono::milliseconds supervision_interval{5};
constexpr std::uint64_t first_attempt_ms = 20;
constexpr std::uint64_t attempt_growth = 10;

// What is kept of the time limit for gathering and writing the findings.
constexpr double reserved_share = 0.1;
constexpr double most_reserved_ms = 1000;

// Enough for the budget to look at its limits, and to report progress.
constexpr std::uint64_t supervision_units = 4096;

}  // namespace

bool may_pass(const std::optional<Obstacle>& obstacle) {
  return obstacle &&
         (obstacle->reason == StopReason::timeout || obstacle->reason == StopReason::memory);
}

Crew::Crew(RuleSet& rules, const RuleSetOptions& options, std::uint64_t steps, Budget& budget)
    : rules_(rules), options_(options), budget_(budget), steps_(steps) {
  supervise();
  const std::size_t wanted = std::max<std::size_t>(1, std::min(options.threads, rules.size()));
  threads_.reserve(wanted);
  try {
    while (threads_.size() < wanted) {
      threads_.emplace_back([this] { serve(); });
    }
  } catch (const std::system_error&) {
    if (threads_.empty()) {
      throw;
    }
  }
}

Crew::~Crew() {
  {
    const std::lock_guard lock(mutex_);
    is_closing_ = true;
  }
  has_work_.notify_all();
  for (std::thread& thread : threads_) {
    thread.join();
  }
}

// The examiner lives and dies on its thread, as the solver that it may use does.
void Crew::serve() {
  try {
    run_on_large_stack([this] {
      Examiner examiner(rules_, reins_);
      work(examiner);
    });
  } catch (...) {
    const std::lock_guard lock(mutex_);
    failure_ = std::current_exception();
    is_done_.notify_one();
  }
}

void Crew::work(Examiner& examiner) {
  std::unique_lock lock(mutex_);
  while (true) {
    has_work_.wait(lock, [&] { return is_closing_ || (next_ < count_ && !failure_); });
    if (is_closing_) {
      return;
    }
    const std::size_t index = next_++;
    lock.unlock();
    std::exception_ptr failure;
    try {
      (*task_)(examiner, index);
    } catch (...) {
      failure = std::current_exception();
    }
    lock.lock();
    failure_ = failure_ ? failure_ : failure;
    if (++finished_ == count_ || failure_) {
      is_done_.notify_one();
    }
  }
}

void Crew::run(std::size_t count, const Task& task) {
  std::unique_lock lock(mutex_);
  task_ = &task;
  count_ = count;
  next_ = 0;
  finished_ = 0;
  has_work_.notify_all();
  const auto is_over = [&] { return finished_ == (failure_ ? next_ : count_); };
  while (!is_done_.wait_for(lock, supervision_interval, is_over)) {
    lock.unlock();
    supervise();
    lock.lock();
  }
  if (failure_) {
    std::rethrow_exception(failure_);
  }
  if (reins_.stopped && reins_.reason == StopReason::cancelled) {
    throw Stopped(StopReason::cancelled);
  }
}

void Crew::stop(StopReason reason) {
  if (!reins_.stopped || reason == StopReason::cancelled) {
    reins_.reason = reason;
    reins_.stopped = true;
  }
}

void Crew::supervise() {
  const Limits& limits = budget_.limits();
  const auto time_ms = static_cast<double>(limits.time_ms);
  const double reserved_ms = std::min(time_ms * reserved_share, most_reserved_ms);
  if (limits.time_ms != 0 && budget_.elapsed_ms() >= time_ms - reserved_ms) {
    stop(StopReason::timeout);
  }
  if (limits.memory_mb != 0) {
    // Attempts measure the whole process, so together they take at most half of what is left.
    const std::size_t resident = std::max(resident_bytes(), resident_at_start_);
    const std::uint64_t used_mb = std::min((resident - resident_at_start_) >> 20, limits.memory_mb);
    reins_.memory_mb = std::max<std::uint64_t>(1, (limits.memory_mb - used_mb) / 2);
  }
  most_done_ = std::max(most_done_, done_.load());
  if (options_.on_progress) {
    options_.on_progress(std::min(most_done_, steps_), steps_);
  }
  try {
    budget_.poll(supervision_units);
  } catch (const Stopped& stopped) {
    stop(stopped.reason());
  }
}

void Crew::admit_rules() {
  std::vector<std::optional<Obstacle>> obstacles(rules_.size());
  run(rules_.size(), [&](Examiner& examiner, std::size_t rule) {
    if (rules_.takes_part(rule)) {
      obstacles[rule] = examiner.attempt(options_.rule_time_ms, [&] { examiner.build(rule); });
    }
  });
  for (std::size_t rule = 0; rule < rules_.size(); ++rule) {
    if (obstacles[rule]) {
      rules_.exclude(rule, *obstacles[rule]);
    }
  }
}

void Crew::in_rounds(const std::function<bool(std::uint64_t attempt_ms)>& round) {
  const std::uint64_t done_before = done_;
  const std::uint64_t most_ms = options_.rule_time_ms;
  std::uint64_t attempt_ms = std::min(first_attempt_ms, most_ms);
  while (round(attempt_ms) && attempt_ms < most_ms && !reins_.stopped) {
    attempt_ms = attempt_ms > most_ms / attempt_growth ? most_ms : attempt_ms * attempt_growth;
    done_ = done_before;
  }
}

}  // namespace upto::auditing
