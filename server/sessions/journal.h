// A session is its journal: the requests that changed it, in order.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "protocol/service.h"

namespace upto::server {

struct Record {
  // What it counts for in quotas: its text, and an allowance for keeping it.
  std::size_t bytes() const;

  std::string method;
  Change change;  // its `params` are never empty
};

using RecordPointer = std::shared_ptr<const Record>;
using Records = std::vector<RecordPointer>;

// The positions of the records that are still needed to rebuild the session.
std::vector<std::size_t> needed_records(const Records& records);

// Names one line of a session's history in the workers' caches. They forget it when it is gone.
using CacheKey = std::shared_ptr<const std::uint64_t>;

// Records are numbered from 1, and keep their numbers when others are compacted away.
struct History {
  Records records;
  std::vector<std::uint64_t> numbers;
  std::uint64_t compacted_through = 0;
};

// A session as it was at one moment. Later changes do not show in it.
struct Snapshot {
  // Whether a cache that has seen the records up to `number` can be brought up to date.
  bool continues(std::uint64_t number) const;
  std::span<const RecordPointer> records_after(std::uint64_t number) const;

  CacheKey key;  // null if nothing of it needs to be kept
  std::shared_ptr<const History> history;
  std::uint64_t last = 0;
};

class Journal {
 public:
  void append(RecordPointer record);
  void compact();

  // Whether so much was displaced since the last time that it costs little per record.
  bool is_worth_compacting() const;
  // What `bytes()` would be with one more record, once compacted.
  std::size_t least_bytes_with(const RecordPointer& record) const;

  const Records& records() const { return history_->records; }
  std::size_t bytes() const { return bytes_; }
  std::size_t definitions() const { return names_.size(); }
  Snapshot snapshot(CacheKey key) const { return {std::move(key), history_, last_}; }

 private:
  std::shared_ptr<History> history_ = std::make_shared<History>();
  std::unordered_map<std::string, std::size_t> names_;  // with the bytes of their definitions
  std::uint64_t last_ = 0;
  std::size_t bytes_ = 0;
  std::size_t script_bytes_ = 0;     // since the last reset
  std::size_t displaced_bytes_ = 0;  // since it was compacted
};

}  // namespace upto::server
