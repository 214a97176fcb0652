// A second thread for a question that has outlasted its first slices. It builds the languages for
// itself, so the two threads share nothing that changes.
#pragma once

#include <atomic>
#include <functional>
#include <optional>
#include <thread>

#include "core/engines/decide.h"

namespace upto {

class SecondCore {
 public:
  using Decide = std::function<Answer(Budget&)>;

  // Ends the first core's search, since `answer` is ready.
  struct Overtaken {};

  SecondCore(Budget& first, Decide decide, std::function<bool()> is_free);
  SecondCore(const SecondCore&) = delete;
  SecondCore& operator=(const SecondCore&) = delete;
  ~SecondCore();

  // Starts the thread when the time has come and a core is free. Throws Overtaken.
  bool is_at_work();
  bool has_answered() const { return status_ == Status::answered; }
  Answer answer() { return std::move(answer_); }

  static bool has_idle_core();

 private:
  enum class Status { waiting, working, answered, given_up };

  void start();
  void work(Limits limits);

  Budget& first_;
  Decide decide_;
  std::function<bool()> is_free_;
  std::uint64_t next_try_;
  std::atomic<Status> status_ = Status::waiting;
  std::atomic<bool> cancelled_ = false;
  Answer answer_;
  std::thread thread_;
};

// What `decide` does for `auto`. `is_free` says whether the second core may be taken.
Answer decide_on_two_cores(const Question& question, Budget& budget,
                           const std::function<bool()>& is_free);

}  // namespace upto
