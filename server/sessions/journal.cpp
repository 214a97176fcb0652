#include "server/sessions/journal.h"

#include <algorithm>
#include <unordered_set>
#include <utility>

namespace upto::server {
namespace {

constexpr std::size_t record_allowance_bytes = 256;
constexpr std::size_t use_allowance_bytes = 32;
constexpr std::size_t least_compacted_bytes = std::size_t{64} << 10;

// A script that begins so owes nothing to earlier ones.
bool resets_solver(const Change& change) {
  return change.params.starts_with(R"json({"script":"(reset))json");
}

// Marks the definitions and scripts that are in force, and the definitions that they read.
std::vector<bool> find_live_records(const Records& records) {
  std::unordered_map<std::string_view, std::size_t> in_force;
  std::vector<std::vector<std::size_t>> reads(records.size());
  std::size_t last_reset = 0;
  for (std::size_t index = 0; index < records.size(); ++index) {
    const Change& change = records[index]->change;
    for (const std::string& name : change.uses) {
      if (const auto found = in_force.find(name); found != in_force.end()) {
        reads[index].push_back(found->second);
      }
    }
    if (change.kind == Change::Kind::define) {
      in_force[change.name] = index;
    } else if (change.kind == Change::Kind::drop) {
      in_force.erase(change.name);
    } else if (resets_solver(change)) {
      last_reset = index;
    }
  }
  std::vector<bool> live(records.size());
  for (const auto& [name, index] : in_force) {
    live[index] = true;
  }
  for (std::size_t index = records.size(); index-- > 0;) {
    if (records[index]->change.kind == Change::Kind::smt) {
      live[index] = index >= last_reset;
    }
    if (live[index]) {
      for (const std::size_t read : reads[index]) {
        live[read] = true;
      }
    }
  }
  return live;
}

}  // namespace

std::size_t Record::bytes() const {
  std::size_t total = record_allowance_bytes + change.name.size() + change.params.size();
  for (const std::string& name : change.uses) {
    total += use_allowance_bytes + name.size();
  }
  return total;
}

std::vector<std::size_t> needed_records(const Records& records) {
  const std::vector<bool> live = find_live_records(records);
  std::unordered_set<std::string_view> defined;
  std::vector<std::size_t> needed;
  for (std::size_t index = 0; index < records.size(); ++index) {
    const Change& change = records[index]->change;
    if (live[index] && change.kind == Change::Kind::define) {
      defined.insert(change.name);
    }
    // A definition that is kept only because another read it must still lose its name.
    if (live[index] || (change.kind == Change::Kind::drop && defined.erase(change.name) > 0)) {
      needed.push_back(index);
    }
  }
  return needed;
}

bool Snapshot::continues(std::uint64_t number) const {
  return history->compacted_through <= number && number <= last;
}

std::span<const RecordPointer> Snapshot::records_after(std::uint64_t number) const {
  const auto count_through = [&](std::uint64_t bound) {
    return std::ranges::upper_bound(history->numbers, bound) - history->numbers.begin();
  };
  return {history->records.begin() + count_through(number),
          history->records.begin() + count_through(last)};
}

void Journal::append(RecordPointer record) {
  const Change& change = record->change;
  if (change.kind != Change::Kind::smt) {
    displaced_bytes_ += std::exchange(names_[change.name], record->bytes());
  } else if (resets_solver(change)) {
    displaced_bytes_ += std::exchange(script_bytes_, record->bytes());
  } else {
    script_bytes_ += record->bytes();
  }
  if (change.kind == Change::Kind::drop) {
    names_.erase(change.name);
  }
  bytes_ += record->bytes();
  history_->records.push_back(std::move(record));
  history_->numbers.push_back(++last_);
}

void Journal::compact() {
  const std::vector<std::size_t> needed = needed_records(records());
  if (needed.size() < records().size()) {
    // Snapshots keep the old history, so it is not changed in place.
    auto shorter = std::make_shared<History>();
    shorter->compacted_through = last_;
    bytes_ = 0;
    for (const std::size_t index : needed) {
      shorter->records.push_back(history_->records[index]);
      shorter->numbers.push_back(history_->numbers[index]);
      bytes_ += history_->records[index]->bytes();
    }
    history_ = std::move(shorter);
  }
  displaced_bytes_ = 0;
}

bool Journal::is_worth_compacting() const {
  return displaced_bytes_ > std::max(bytes_ / 3, least_compacted_bytes);
}

std::size_t Journal::least_bytes_with(const RecordPointer& record) const {
  Records longer = records();
  longer.push_back(record);
  std::size_t total = 0;
  for (const std::size_t index : needed_records(longer)) {
    total += longer[index]->bytes();
  }
  return total;
}

}  // namespace upto::server
