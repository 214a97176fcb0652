// The front's one thread waits here. Asio stays behind this header, as it compiles slowly.
//
// A callback never runs after the Watch, Timer or SignalWatch that took it is gone.
#pragma once

#include <chrono>
#include <functional>
#include <initializer_list>
#include <memory>

#include "server/io/descriptor.h"

namespace upto::server {

using Clock = std::chrono::steady_clock;
using Callback = std::function<void()>;

class EventLoop {
 public:
  EventLoop();
  ~EventLoop();

  void run();
  void stop();

  // Runs `callback` on the loop, soon. Any thread may call it.
  void post(Callback callback);

 private:
  friend class Watch;
  friend class Timer;
  friend class SignalWatch;
  friend class Background;
  struct State;
  std::unique_ptr<State> state_;
};

// Owns a non-blocking descriptor, and tells when it is ready. An error counts as ready.
class Watch {
 public:
  Watch(EventLoop& loop, Descriptor descriptor, Callback on_readable, Callback on_writable = {});
  Watch(const Watch&) = delete;
  ~Watch();

  int descriptor() const { return descriptor_; }

  // Each asks for one call. Asking again before it comes changes nothing.
  void await_readable();
  void await_writable();

 private:
  struct State;
  int descriptor_;
  std::shared_ptr<State> state_;
};

class Timer {
 public:
  Timer(EventLoop& loop, Callback on_expiry);
  Timer(const Timer&) = delete;
  ~Timer();

  // Asks for one call within `delay`. An earlier one that is already due stands for it.
  void expire_within(Clock::duration delay);

 private:
  struct State;
  std::shared_ptr<State> state_;
};

class SignalWatch {
 public:
  SignalWatch(EventLoop& loop, std::initializer_list<int> signals, Callback on_signal);
  SignalWatch(const SignalWatch&) = delete;
  ~SignalWatch();

 private:
  struct State;
  std::shared_ptr<State> state_;
};

// A thread for what would hold up the loop. It takes its tasks in order.
class Background {
 public:
  using Done = std::function<void(const std::exception_ptr& failure)>;

  explicit Background(EventLoop& loop);
  ~Background();

  // `task` runs on the thread, and then `done` on the loop. Both are destroyed on the loop.
  void run(Callback task, Done done);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace upto::server
