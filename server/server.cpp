#include "server/server.h"

#include <malloc.h>
#include <sys/resource.h>
#include <sys/socket.h>

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <thread>
#include <unordered_map>

#include "protocol/version.h"
#include "server/io/listener.h"
#include "server/log.h"
#include "server/wire/connection.h"

namespace upto::server {
namespace {

constexpr std::chrono::milliseconds drain_check_interval{10};
constexpr std::chrono::seconds last_replies_time{1};
constexpr std::chrono::seconds trim_delay{10};

// For journals, the loop and the listener; and for each worker.
constexpr std::size_t reserved_descriptors = 32;
constexpr std::size_t descriptors_per_worker = 3;

// Returns how many connections the limit on descriptors leaves room for.
std::size_t prepare_process(const Options& options) {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);  // a file that may not grow is an error like a full disk
  std::signal(SIGCHLD, SIG_DFL);
  // Keeps the blocks of large requests, whose page faults would cost more than reading them.
  mallopt(M_MMAP_THRESHOLD, static_cast<int>(16 * megabyte));
  mallopt(M_TRIM_THRESHOLD, static_cast<int>(32 * megabyte));
  rlimit descriptors{};
  getrlimit(RLIMIT_NOFILE, &descriptors);
  descriptors.rlim_cur = descriptors.rlim_max;
  setrlimit(RLIMIT_NOFILE, &descriptors);
  getrlimit(RLIMIT_NOFILE, &descriptors);
  const std::size_t reserved = reserved_descriptors + descriptors_per_worker * options.workers;
  return std::max<std::size_t>(descriptors.rlim_cur, reserved + 1) - reserved;
}

// The listener and its connections, from the first line on stdout to the end of the drain.
class Daemon {
 public:
  Daemon(EventLoop& loop, const Options& options)
      : options_(options),
        listener_(std::in_place, loop, options.listen),
        access_(options, listener_->is_local()),
        front_(loop, options, access_),
        signals_(loop, {SIGTERM, SIGINT}, [this] { begin_drain(); }),
        drain_timer_(loop, [this] { check_drain(); }),
        trim_timer_(loop, [] { malloc_trim(0); }) {}

  void run() {
    log(LogLevel::info, "started",
        {{"version", version()}, {"address", listener_->address()}, {"workers", options_.workers}});
    if (!listener_->is_local() && !access_.needs_token()) {
      log(LogLevel::warn, "anyone who reaches this address may use the server");
    }
    std::string announcement = "listening on " + listener_->address() + "\n";
    if (!access_.made_token().empty()) {
      announcement.append("token: ").append(access_.made_token()).append("\n");
    }
    std::fputs(announcement.c_str(), stdout);
    std::fflush(stdout);
    listener_->start([this](Descriptor socket) { accept(std::move(socket)); });
    front_.loop().run();
    log(LogLevel::info, "stopped");
  }

 private:
  void accept(Descriptor socket) {
    if (connections_.size() >= options_.max_connections) {
      const Failure failure = Failure::of(ErrorKind::busy, "the server has too many connections");
      const std::string reply = format_error("null", failure) + "\n";
      send(socket.get(), reply.data(), reply.size(), MSG_NOSIGNAL);
      return;
    }
    const auto connection =
        std::make_shared<Connection>(front_, std::move(socket), [this](const Connection& closed) {
          connections_.erase(&closed);
          trim_timer_.expire_within(trim_delay);
        });
    connections_.emplace(connection.get(), connection);
    connection->start();
  }

  void for_each_connection(void (Connection::*action)()) {
    for (const auto& [address, connection] : decltype(connections_)(connections_)) {
      (*connection.*action)();
    }
  }

  // A second signal cuts the drain short.
  void begin_drain() {
    const bool is_first = listener_.has_value();
    const Clock::time_point end =
        Clock::now() + std::chrono::milliseconds(is_first ? options_.drain_ms : 0);
    drain_end_ = is_first ? end : std::min(drain_end_, end);
    if (is_first) {
      log(LogLevel::info, "draining", {{"requests", front_.unanswered()}});
      listener_.reset();
      for_each_connection(&Connection::drain);
    }
    check_drain();
  }

  void check_drain() {
    const Clock::time_point now = Clock::now();
    if ((connections_.empty() && front_.unanswered() == 0) ||
        now >= drain_end_ + last_replies_time) {
      for_each_connection(&Connection::close);
      return front_.loop().stop();
    }
    if (now >= drain_end_) {
      for_each_connection(&Connection::stop_requests);
    }
    drain_timer_.expire_within(drain_check_interval);
  }

  const Options& options_;
  std::optional<Listener> listener_;
  Access access_;
  Front front_;
  std::unordered_map<const Connection*, std::shared_ptr<Connection>> connections_;
  SignalWatch signals_;
  Timer drain_timer_;
  Timer trim_timer_;
  Clock::time_point drain_end_;
};

}  // namespace

std::size_t default_worker_count() {
  return std::clamp(std::thread::hardware_concurrency(), 2U, 8U);
}

void run_front(const Options& given) {
  start_logging(given.log_level, given.log_format);
  Options options = given;
  options.max_connections = std::min(options.max_connections, prepare_process(options));
  EventLoop loop;
  Daemon(loop, options).run();
}

}  // namespace upto::server
