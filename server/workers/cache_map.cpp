#include "server/workers/cache_map.h"

namespace upto::server {

std::uint64_t CacheMap::last_of(std::uint64_t cache) const {
  const auto found = caches_.find(cache);
  return found == caches_.end() ? invalid : found->second.last;
}

std::uint64_t CacheMap::cache_for(const Snapshot& session) const {
  const std::uint64_t newest = 2 * *session.key;
  const std::uint64_t last = last_of(newest);
  return last != invalid && last > session.last ? newest + 1 : newest;
}

std::size_t CacheMap::lag(const Snapshot& session) const {
  if (!session.key) {
    return 0;
  }
  const std::uint64_t last = last_of(cache_for(session));
  return session.records_after(session.continues(last) ? last : 0).size();
}

void CacheMap::prepare(const Snapshot& session, Order& order) {
  if (!session.key) {
    return;
  }
  order.cache = cache_for(session);
  Cache& cache = caches_[order.cache];
  order.starts_afresh = !session.continues(cache.last);
  if (order.starts_afresh) {
    bytes_ -= cache.bytes;
    cache = {.last = 0};
  }
  for (const RecordPointer& record : session.records_after(cache.last)) {
    order.replays.push_back({record->method, record->change.params});
    cache.bytes += record->change.params.size();
    bytes_ += record->change.params.size();
  }
  cache.last = session.last;
}

void CacheMap::advance(std::uint64_t cache, std::size_t bytes) {
  if (last_of(cache) != invalid) {
    Cache& changed = caches_.at(cache);
    ++changed.last;
    changed.bytes += bytes;
    bytes_ += bytes;
  }
}

void CacheMap::invalidate(std::uint64_t cache) {
  if (const auto found = caches_.find(cache); found != caches_.end()) {
    found->second.last = invalid;
  }
}

void CacheMap::forget(std::uint64_t key) {
  for (const std::uint64_t cache : {2 * key, 2 * key + 1}) {
    if (const auto found = caches_.find(cache); found != caches_.end()) {
      bytes_ -= found->second.bytes;
      caches_.erase(found);
      forgotten_.push_back(cache);
    }
  }
}

}  // namespace upto::server
