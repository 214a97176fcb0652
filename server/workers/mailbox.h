// What the front and one worker share.
//
// They take turns with one block of memory: the front writes an order and rings, the worker writes
// its report over it and rings back. So a request is copied once, whatever its size, and the socket
// between them carries single bytes. It also tells each when the other has died.
#pragma once

#include <atomic>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "protocol/service.h"

namespace upto::server {

// The worker's end of the socket.
inline constexpr int bell_descriptor = 3;

enum class Bell : char { ready = 'r', order = 'o', replayed = 'p', report = 'd' };

struct Invocation {
  std::string_view method;
  std::string_view params;
};

// The time for a convoy, which is an order of several small questions.
inline constexpr std::uint64_t convoy_ms = 10;

struct ConvoyQuestion {
  Invocation request;
  Limits limits;
};

// The views of one that was read point into the mailbox.
struct Order {
  std::vector<std::uint64_t> forgotten;  // caches to free, after the report
  std::uint64_t cache = 0;               // zero for a session that is not kept
  bool starts_afresh = false;
  std::vector<Invocation> replays;
  std::vector<ConvoyQuestion> convoy;  // if not empty, it takes the place of `request`
  Limits replay_limits;
  Invocation request;  // without a method if there is nothing to perform
  Limits limits;
  std::size_t threads = 1;
};

struct Report {
  Outcome outcome;
  bool keeps_cache = true;      // false if the replay failed
  std::vector<Outcome> convoy;  // of its first questions, in place of `outcome`
};

class Mailbox {
 public:
  // These are used while the worker has its turn.
  struct Signals {
    std::atomic<bool> cancelled;
    std::atomic<std::uint64_t> work;
    std::atomic<int> percent;  // negative unless the request counts its work
  };

  // The memory goes when both processes have. Only the pages that are touched cost anything.
  static Mailbox create(std::size_t bytes);
  static Mailbox attach(int id) { return Mailbox(id); }
  Mailbox(const Mailbox&) = delete;
  ~Mailbox();

  int id() const { return id_; }
  Signals& signals() { return *static_cast<Signals*>(memory_); }

  // Both throw a `limit` Error if it does not fit.
  void write(const Order& order);
  void write(const Report& report);

  // Both throw an Error if the other side wrote nonsense.
  Order read_order() const;
  Report read_report() const;

 private:
  explicit Mailbox(int id);
  std::span<char> body() const;

  int id_;
  void* memory_;
  std::size_t bytes_ = 0;
};

}  // namespace upto::server
