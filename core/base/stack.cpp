#include "core/base/stack.h"

#include <pthread.h>

#include <algorithm>
#include <exception>
#include <system_error>

namespace upto {
namespace {

// Only the pages that are touched cost memory.
constexpr std::size_t large_stack_bytes = std::size_t{512} << 20;

// Room for unwinding, and for library calls that do not poll.
constexpr std::size_t margin_bytes = std::size_t{2} << 20;

struct Job {
  const std::function<void()>& action;
  std::exception_ptr failure;
};

void* run_job(void* argument) {
  Job& job = *static_cast<Job*>(argument);
  try {
    job.action();
  } catch (...) {
    job.failure = std::current_exception();
  }
  return nullptr;
}

std::uintptr_t find_stack_floor() {
  pthread_attr_t attributes;
  if (pthread_getattr_np(pthread_self(), &attributes) != 0) {
    return 0;
  }
  void* lowest = nullptr;
  std::size_t size = 0;
  pthread_attr_getstack(&attributes, &lowest, &size);
  pthread_attr_destroy(&attributes);
  return reinterpret_cast<std::uintptr_t>(lowest) + std::min(margin_bytes, size / 4);
}

}  // namespace

void run_on_large_stack(const std::function<void()>& action) {
  Job job{action, nullptr};
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, large_stack_bytes);
  pthread_t thread{};
  const int failure = pthread_create(&thread, &attributes, run_job, &job);
  pthread_attr_destroy(&attributes);
  if (failure != 0) {
    throw std::system_error(failure, std::generic_category(), "cannot start a thread");
  }
  pthread_join(thread, nullptr);
  if (job.failure) {
    std::rethrow_exception(job.failure);
  }
}

std::uintptr_t stack_floor() {
  thread_local const std::uintptr_t floor = find_stack_floor();
  return floor;
}

}  // namespace upto
