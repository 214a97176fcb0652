#include "server/io/event_loop.h"

#include <boost/asio/executor_work_guard.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/posix/basic_stream_descriptor.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/signal_set.hpp>
#include <boost/asio/steady_timer.hpp>
#include <optional>
#include <thread>

namespace upto::server {
namespace {

namespace asio = boost::asio;
using Executor = asio::io_context::executor_type;
using ErrorCode = boost::system::error_code;

}  // namespace

// Runs until it is stopped, whether or not it has anything to wait for.
struct EventLoop::State {
  asio::io_context context{1};
  asio::executor_work_guard<Executor> guard{context.get_executor()};
};

EventLoop::EventLoop() : state_(std::make_unique<State>()) {}
EventLoop::~EventLoop() = default;

void EventLoop::run() {
  state_->context.restart();
  state_->context.run();
}

void EventLoop::stop() {
  state_->context.stop();
}

void EventLoop::post(Callback callback) {
  asio::post(state_->context, std::move(callback));
}

struct Watch::State {
  using Stream = asio::posix::basic_stream_descriptor<Executor>;

  struct Direction {
    Callback callback;
    bool is_awaited = false;
  };

  static void await(const std::shared_ptr<State>& state, Direction& direction,
                    Stream::wait_type event) {
    if (std::exchange(direction.is_awaited, true)) {
      return;
    }
    state->stream.async_wait(event, [state, &direction](const ErrorCode&) {
      direction.is_awaited = false;
      if (state->stream.is_open()) {
        direction.callback();
      }
    });
  }

  State(const Executor& executor, int descriptor) : stream(executor, descriptor) {}

  Stream stream;
  Direction reading;
  Direction writing;
};

Watch::Watch(EventLoop& loop, Descriptor descriptor, Callback on_readable, Callback on_writable)
    : descriptor_(descriptor.get()),
      state_(std::make_shared<State>(loop.state_->context.get_executor(), descriptor_)) {
  descriptor.release();
  state_->reading.callback = std::move(on_readable);
  state_->writing.callback = std::move(on_writable);
}

Watch::~Watch() {
  ErrorCode ignored;
  state_->stream.close(ignored);
}

void Watch::await_readable() {
  State::await(state_, state_->reading, State::Stream::wait_read);
}

void Watch::await_writable() {
  State::await(state_, state_->writing, State::Stream::wait_write);
}

struct Timer::State {
  explicit State(const Executor& executor) : timer(executor) {}

  asio::basic_waitable_timer<Clock, asio::wait_traits<Clock>, Executor> timer;
  Callback callback;
  std::optional<Clock::time_point> due;
};

Timer::Timer(EventLoop& loop, Callback on_expiry)
    : state_(std::make_shared<State>(loop.state_->context.get_executor())) {
  state_->callback = std::move(on_expiry);
}

Timer::~Timer() {
  state_->due.reset();
  state_->timer.cancel();
}

void Timer::expire_within(Clock::duration delay) {
  const Clock::time_point due = Clock::now() + delay;
  if (state_->due && *state_->due <= due) {
    return;
  }
  state_->due = due;
  state_->timer.expires_at(due);
  state_->timer.async_wait([state = state_, due](const ErrorCode&) {
    if (state->due == due) {
      state->due.reset();
      state->callback();
    }
  });
}

struct SignalWatch::State {
  static void await(const std::shared_ptr<State>& state) {
    state->signals.async_wait([state](const ErrorCode& error, int) {
      if (!error && state->is_wanted) {
        await(state);
        state->callback();
      }
    });
  }

  explicit State(const Executor& executor) : signals(executor) {}

  asio::basic_signal_set<Executor> signals;
  Callback callback;
  bool is_wanted = true;
};

SignalWatch::SignalWatch(EventLoop& loop, std::initializer_list<int> signals, Callback on_signal)
    : state_(std::make_shared<State>(loop.state_->context.get_executor())) {
  for (const int signal : signals) {
    state_->signals.add(signal);
  }
  state_->callback = std::move(on_signal);
  State::await(state_);
}

SignalWatch::~SignalWatch() {
  state_->is_wanted = false;
  ErrorCode ignored;
  state_->signals.cancel(ignored);
}

struct Background::State : EventLoop::State {
  explicit State(EventLoop& owner) : loop(owner) {}

  EventLoop& loop;
  std::thread thread;
};

Background::Background(EventLoop& loop) : state_(std::make_unique<State>(loop)) {}

Background::~Background() {
  state_->guard.reset();
  if (state_->thread.joinable()) {
    state_->thread.join();
  }
}

void Background::run(Callback task, Done done) {
  struct Errand {
    Callback task;
    Done done;
    std::exception_ptr failure;
  };
  if (!state_->thread.joinable()) {
    state_->thread = std::thread([&context = state_->context] { context.run(); });
  }
  auto errand = std::make_shared<Errand>(Errand{std::move(task), std::move(done), nullptr});
  asio::post(state_->context,
             Callback([&loop = state_->loop, errand = std::move(errand)]() mutable {
               try {
                 errand->task();
               } catch (...) {
                 errand->failure = std::current_exception();
               }
               loop.post([ended = std::move(errand)] { ended->done(ended->failure); });
             }));
}

}  // namespace upto::server
