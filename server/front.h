// Where every wire form hands in its requests. The front admits them, answers its own methods, and
// passes the rest to their sessions. It never decides a question itself.
#pragma once

#include "server/access.h"
#include "server/metrics.h"
#include "server/request.h"
#include "server/sessions/sessions.h"
#include "server/workers/pool.h"

namespace upto::server {

class Front {
 public:
  Front(EventLoop& loop, const Options& options, const Access& access);

  EventLoop& loop() { return loop_; }
  const Options& options() const { return options_; }
  const Access& access() const { return access_; }
  const Sessions& sessions() const { return sessions_; }

  // All that clients make the front hold.
  const std::shared_ptr<Account>& buffered() const { return buffered_; }
  bool is_short_of_room() const { return buffered_->bytes > options_.max_buffered_mb * megabyte; }

  ClientPointer add_client();
  // Stops the client's work. None of its callbacks is called again.
  void remove_client(Client& client);
  // Stops the client's work, whose outcomes still follow.
  static void stop_requests(Client& client);

  // `on_outcome` is called once, perhaps before this returns. `envelope` points into `storage`.
  void submit(const ClientPointer& client, Envelope envelope, MessagePointer storage,
              OnOutcome on_outcome, OnProgress on_progress = {});

  std::size_t unanswered() const { return unanswered_; }
  std::string print_metrics() const;

 private:
  void admit(const Request& request) const;
  void route(const RequestPointer& request);
  void answer(Request& request, Outcome outcome);
  void log_request(const Request& request, const Outcome& outcome, double seconds) const;

  std::string authorize(const Request& request) const;
  static std::string cancel(const Request& request);
  std::string describe() const;

  EventLoop& loop_;
  const Options& options_;
  const Access& access_;
  std::shared_ptr<Account> buffered_ = std::make_shared<Account>();
  Metrics metrics_;
  Pool pool_;
  Sessions sessions_;
  ClientId last_client_ = 0;
  std::size_t clients_ = 0;
  std::size_t unanswered_ = 0;
  Clock::time_point start_ = Clock::now();
};

}  // namespace upto::server
