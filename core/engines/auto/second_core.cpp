#include "core/engines/auto/second_core.h"

#include <sched.h>

#include <algorithm>
#include <fstream>
#include <system_error>

#include "core/base/stack.h"

namespace upto {
namespace {

// Some tens of milliseconds. A question that takes less always gets the same answer.
constexpr std::uint64_t work_alone = 1'000'000;

// The cores that this process may run on, and that its container's quota pays for.
double usable_cores() {
  cpu_set_t allowed;
  const double cores =
      sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
  double quota = 0;
  double period = 0;
  const bool has_quota =
      static_cast<bool>(std::ifstream("/sys/fs/cgroup/cpu.max") >> quota >> period);
  return has_quota && period > 0 ? std::min(cores, quota / period) : cores;
}

}  // namespace

SecondCore::SecondCore(Budget& first, Decide decide, std::function<bool()> is_free)
    : first_(first),
      decide_(std::move(decide)),
      is_free_(std::move(is_free)),
      next_try_(first.work() + work_alone) {}

SecondCore::~SecondCore() {
  cancelled_ = true;
  if (thread_.joinable()) {
    thread_.join();
  }
}

bool SecondCore::has_idle_core() {
  double average = 0;
  unsigned running = 0;
  std::ifstream load("/proc/loadavg");
  load >> average >> average >> average >> running;
  return load && usable_cores() >= 2 && running < std::thread::hardware_concurrency();
}

bool SecondCore::is_at_work() {
  if (status_ == Status::waiting && first_.work() >= next_try_) {
    next_try_ = first_.work() + work_alone;
    if (is_free_()) {
      start();
    }
  }
  if (status_ == Status::answered) {
    throw Overtaken{};
  }
  return status_ == Status::working;
}

// The first budget watches the time, and the memory of the whole process, for both.
void SecondCore::start() {
  status_ = Status::working;
  try {
    thread_ = std::thread([this, limits = first_.limits()] { work(limits); });
  } catch (const std::system_error&) {
    status_ = Status::given_up;
  }
}

void SecondCore::work(Limits limits) {
  try {
    run_on_large_stack([&] {
      Budget budget(limits, &cancelled_);
      answer_ = decide_(budget);
    });
  } catch (const std::exception&) {
    // The first core takes these attempts back, and meets the same fault if it matters.
    answer_ = {};
  }
  status_ = answer_.verdict == Verdict::unknown ? Status::given_up : Status::answered;
}

}  // namespace upto
