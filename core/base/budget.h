// The one object that every loop and every recursion polls.
#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>

#include "core/base/error.h"

namespace upto {

// Zero means no limit.
struct Limits {
  std::uint64_t time_ms = 0;
  std::uint64_t memory_mb = 0;
};

// Thrown by `poll` when the work passes the ceiling of a WorkCeiling.
struct CeilingReached {};

// Belongs to the thread that made it; only `exhausted` may be called from another.
// Memory is the growth of the whole process, which counts the solvers' allocations too.
class Budget {
 public:
  using Clock = std::chrono::steady_clock;

  explicit Budget(Limits limits = {}, const std::atomic<bool>* cancelled = nullptr);
  Budget(const Budget&) = delete;
  Budget& operator=(const Budget&) = delete;

  // Counts work, a unit being roughly one hash-table lookup. Throws Stopped when a limit has
  // passed, and a `limit` Error when the stack is nearly full.
  void poll(std::uint64_t units = 1) {
    work_ += units;
    const auto frame = reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0));
    if (work_ >= next_check_ || frame < stack_floor_) [[unlikely]] {
      check(frame);
    }
  }

  // Call before one large allocation, which polling would notice too late.
  void reserve(std::size_t bytes) const;

  // The limit that has passed, if any: for a solver's callback or a watchdog.
  std::optional<StopReason> exhausted() const;

  // The units polled so far. Unlike time, it is the same on every run.
  std::uint64_t work() const { return work_; }
  double elapsed_ms() const;
  const Limits& limits() const { return limits_; }
  const std::atomic<bool>* cancellation() const { return cancelled_; }

  // `report` is called from `poll`, about once an `interval`.
  void on_progress(std::chrono::milliseconds interval, std::function<void()> report);

 private:
  friend class WorkCeiling;
  static constexpr std::uint64_t unlimited = std::numeric_limits<std::uint64_t>::max();

  void check(std::uintptr_t frame);
  bool exceeds_memory(std::size_t extra_bytes) const;

  std::uint64_t work_ = 0;
  std::uint64_t next_check_ = 0;
  std::uintptr_t stack_floor_;
  std::uint64_t ceiling_ = unlimited;
  Limits limits_;
  const std::atomic<bool>* cancelled_;
  Clock::time_point start_ = Clock::now();
  mutable std::atomic<Clock::time_point> next_memory_check_;
  mutable std::atomic<std::size_t> resident_at_start_ = 0;
  std::function<void()> report_;
  Clock::duration report_interval_{};
  Clock::time_point next_report_;
};

// While it lives, `poll` throws CeilingReached once `units` more work is done. So whatever is
// shared must be consistent at each poll: compute first, then store.
class WorkCeiling {
 public:
  WorkCeiling(Budget& budget, std::uint64_t units);
  WorkCeiling(const WorkCeiling&) = delete;
  WorkCeiling& operator=(const WorkCeiling&) = delete;
  ~WorkCeiling();

 private:
  Budget& budget_;
  std::uint64_t outer_ceiling_;
};

// The resident size of this process.
std::size_t resident_bytes();

}  // namespace upto
