#include "core/base/budget.h"

#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <utility>

#include "core/base/stack.h"

namespace upto {
namespace {

constexpr std::uint64_t units_between_checks = 2048;

// Reading the resident size takes a system call, which quick questions should never pay for.
constexpr std::chrono::milliseconds memory_check_interval{1};
constexpr std::size_t large_allocation_bytes = std::size_t{1} << 20;

}  // namespace

std::size_t resident_bytes() {
  std::size_t total_pages = 0;
  std::size_t resident_pages = 0;
  std::ifstream("/proc/self/statm") >> total_pages >> resident_pages;
  return resident_pages * static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
}

Budget::Budget(Limits limits, const std::atomic<bool>* cancelled)
    : stack_floor_(stack_floor()),
      limits_(limits),
      cancelled_(cancelled),
      next_memory_check_(start_ + memory_check_interval) {}

double Budget::elapsed_ms() const {
  return std::chrono::duration<double, std::milli>(Clock::now() - start_).count();
}

void Budget::on_progress(std::chrono::milliseconds interval, std::function<void()> report) {
  report_ = std::move(report);
  report_interval_ = interval;
  next_report_ = Clock::now() + interval;
}

void Budget::reserve(std::size_t bytes) const {
  if (bytes >= large_allocation_bytes && exceeds_memory(bytes)) {
    throw Stopped(StopReason::memory);
  }
}

bool Budget::exceeds_memory(std::size_t extra_bytes) const {
  if (limits_.memory_mb == 0) {
    return false;
  }
  const std::size_t resident = resident_bytes();
  if (resident_at_start_ == 0 || resident < resident_at_start_) {
    resident_at_start_ = resident;
  }
  const std::size_t growth = resident - std::min<std::size_t>(resident, resident_at_start_);
  return (growth >> 20) + (extra_bytes >> 20) >= limits_.memory_mb;
}

std::optional<StopReason> Budget::exhausted() const {
  if (cancelled_ != nullptr && cancelled_->load(std::memory_order_relaxed)) {
    return StopReason::cancelled;
  }
  if (limits_.time_ms != 0 && elapsed_ms() >= static_cast<double>(limits_.time_ms)) {
    return StopReason::timeout;
  }
  const Clock::time_point now = Clock::now();
  if (now >= next_memory_check_.load()) {
    if (exceeds_memory(0)) {
      return StopReason::memory;
    }
    next_memory_check_ = now + memory_check_interval;
  }
  return std::nullopt;
}

void Budget::check(std::uintptr_t frame) {
  if (frame < stack_floor_) {
    throw Error(ErrorKind::limit, "the input is nested too deeply");
  }
  if (const std::optional<StopReason> reason = exhausted()) {
    throw Stopped(*reason);
  }
  if (work_ >= ceiling_) {
    throw CeilingReached{};
  }
  next_check_ = std::min(work_ + units_between_checks, ceiling_);
  if (report_ && Clock::now() >= next_report_) {
    next_report_ = Clock::now() + report_interval_;
    report_();
  }
}

WorkCeiling::WorkCeiling(Budget& budget, std::uint64_t units)
    : budget_(budget), outer_ceiling_(budget.ceiling_) {
  const std::uint64_t room = Budget::unlimited - budget.work_;
  budget.ceiling_ = std::min(outer_ceiling_, budget.work_ + std::min(units, room));
  budget.next_check_ = std::min(budget.next_check_, budget.ceiling_);
}

WorkCeiling::~WorkCeiling() {
  budget_.ceiling_ = outer_ceiling_;
}

}  // namespace upto
