// The threads that examine a rule set, while the caller's thread watches the budget.
#pragma once

#include <condition_variable>
#include <exception>
#include <thread>

#include "core/engines/audit/examiner.h"

namespace upto::auditing {

class Crew {
 public:
  using Task = std::function<void(Examiner& examiner, std::size_t index)>;

  // `steps` is how often `advance` will be called, if all goes well.
  Crew(RuleSet& rules, const RuleSetOptions& options, std::uint64_t steps, Budget& budget);
  Crew(const Crew&) = delete;
  Crew& operator=(const Crew&) = delete;
  ~Crew();

  // Runs `task` for each index below `count`, and waits. Throws Stopped if cancelled.
  void run(std::size_t count, const Task& task);

  // Builds each rule once, and excludes those that fail.
  void admit_rules();

  // Calls `round` with ever more time for each attempt, for as long as it returns that more
  // would help. So hard rules wait until the easy ones are done.
  void in_rounds(const std::function<bool(std::uint64_t attempt_ms)>& round);

  // For any thread. Each round counts its steps anew.
  void advance(std::uint64_t steps = 1) { done_ += steps; }

 private:
  void serve();
  void work(Examiner& examiner);
  void supervise();
  void stop(StopReason reason);

  RuleSet& rules_;
  const RuleSetOptions& options_;
  Budget& budget_;
  Reins reins_;
  std::size_t resident_at_start_ = resident_bytes();
  std::uint64_t steps_;
  std::atomic<std::uint64_t> done_ = 0;
  std::uint64_t most_done_ = 0;

  std::mutex mutex_;
  std::condition_variable has_work_;
  std::condition_variable is_done_;
  const Task* task_ = nullptr;
  std::size_t count_ = 0;
  std::size_t next_ = 0;
  std::size_t finished_ = 0;
  std::exception_ptr failure_;
  bool is_closing_ = false;
  std::vector<std::thread> threads_;
};

// Whether more time, or another try, might remove it.
bool may_pass(const std::optional<Obstacle>& obstacle);

}  // namespace upto::auditing
