#pragma once

#include <unordered_map>
#include <utility>
#include <vector>

#include "server/workers/job.h"

namespace upto::server {

// What the front knows of the sessions that one worker holds.
//
// A session has up to two caches there. Otherwise, one client's backlog of questions about an
// earlier moment and another's changes would each undo the other's replay.
class CacheMap {
 public:
  bool is_empty() const { return caches_.empty(); }
  // The size of the journals behind the caches.
  std::size_t bytes() const { return bytes_; }

  // The number of records that the worker would have to replay.
  std::size_t lag(const Snapshot& session) const;

  // Fills in the order's cache and replays, and takes them to be done.
  void prepare(const Snapshot& session, Order& order);
  // The request changed the cache, by what is to become the session's next record.
  void advance(std::uint64_t cache, std::size_t bytes);
  void invalidate(std::uint64_t cache);

  // The session of that key is no more. The worker learns it with its next order.
  void forget(std::uint64_t key);
  bool has_forgotten() const { return !forgotten_.empty(); }
  std::vector<std::uint64_t> take_forgotten() { return std::exchange(forgotten_, {}); }

 private:
  static constexpr std::uint64_t invalid = UINT64_MAX;

  struct Cache {
    std::uint64_t last = invalid;  // the number of the last record that it has seen
    std::size_t bytes = 0;
  };

  std::uint64_t cache_for(const Snapshot& session) const;
  std::uint64_t last_of(std::uint64_t cache) const;

  std::unordered_map<std::uint64_t, Cache> caches_;
  std::vector<std::uint64_t> forgotten_;
  std::size_t bytes_ = 0;
};

}  // namespace upto::server
