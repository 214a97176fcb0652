// The front's handle on one worker process.
#pragma once

#include <sys/types.h>

#include <optional>

#include "server/io/event_loop.h"
#include "server/workers/mailbox.h"

namespace upto::server {

class WorkerProcess {
 public:
  // The bell is missing if the process has ended. The callback may destroy this object.
  using OnBell = std::function<void(std::optional<Bell> bell)>;

  // Throws std::system_error if it cannot be started.
  WorkerProcess(EventLoop& loop, std::size_t mailbox_bytes, OnBell on_bell);
  // Kills it, and does not wait.
  ~WorkerProcess();

  pid_t id() const { return id_; }
  Mailbox& mailbox() { return mailbox_; }
  std::size_t resident_bytes() const;
  // Whether a bell waits that the loop has not got to yet.
  bool has_rung() const;

  // Throws a `limit` Error if the order does not fit.
  void send(const Order& order);

 private:
  void hear();

  Mailbox mailbox_;
  OnBell on_bell_;
  pid_t id_ = 0;
  std::optional<Watch> bell_;
  Descriptor memory_status_;
};

// Collects the workers that have ended, and logs those that a fault ended.
void reap_workers();
// Waits until all have ended.
void await_workers();

}  // namespace upto::server
