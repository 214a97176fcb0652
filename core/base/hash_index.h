// Open-addressing tables, for the hot paths where a node-based map would dominate the profile.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

namespace upto {

constexpr std::uint64_t hash_combine(std::uint64_t hash, std::uint64_t value) {
  hash = (hash ^ value) * 0x9E3779B97F4A7C15;
  return hash ^ (hash >> 32);
}

constexpr std::uint64_t pair_key(std::uint32_t first, std::uint32_t second) {
  return std::uint64_t{first} << 32 | second;
}

// Finds items by content, while the items themselves stay in the caller's flat storage.
class HashIndex {
 public:
  static constexpr std::uint32_t absent = 0xFFFFFFFF;

  // The id under `hash` that `matches` accepts, or `absent`.
  template <typename Matches>
  std::uint32_t find(std::uint64_t hash, Matches&& matches) const {
    if (slots_.empty()) {
      return absent;
    }
    const auto tag = static_cast<std::uint32_t>(hash);
    const std::size_t mask = slots_.size() - 1;
    for (std::size_t at = tag & mask; slots_[at].id != absent; at = (at + 1) & mask) {
      if (slots_[at].tag == tag && matches(slots_[at].id)) {
        return slots_[at].id;
      }
    }
    return absent;
  }

  void insert(std::uint64_t hash, std::uint32_t id) {
    if (2 * ++size_ > slots_.size()) {
      grow();
    }
    place({static_cast<std::uint32_t>(hash), id});
  }

 private:
  struct Slot {
    std::uint32_t tag = 0;
    std::uint32_t id = absent;
  };

  void place(Slot slot) {
    const std::size_t mask = slots_.size() - 1;
    std::size_t at = slot.tag & mask;
    while (slots_[at].id != absent) {
      at = (at + 1) & mask;
    }
    slots_[at] = slot;
  }

  void grow() {
    const std::size_t capacity = slots_.empty() ? 128 : 2 * slots_.size();
    for (const Slot slot : std::exchange(slots_, std::vector<Slot>(capacity))) {
      if (slot.id != absent) {
        place(slot);
      }
    }
  }

  std::vector<Slot> slots_;
  std::size_t size_ = 0;
};

// A map from 64-bit keys that only grows. An insertion invalidates what `find` returned.
template <typename Mapped>
class FlatMap {
 public:
  const Mapped* find(std::uint64_t key) const {
    const std::uint32_t at = index_.find(
        hash_combine(1, key), [&](std::uint32_t entry) { return entries_[entry].first == key; });
    return at == HashIndex::absent ? nullptr : &entries_[at].second;
  }

  // `key` must be new.
  void insert(std::uint64_t key, Mapped value) {
    entries_.emplace_back(key, std::move(value));
    index_.insert(hash_combine(1, key), static_cast<std::uint32_t>(entries_.size() - 1));
  }

  // Inserts unless the key is there, and says whether it did.
  bool try_insert(std::uint64_t key, Mapped value) {
    if (find(key) != nullptr) {
      return false;
    }
    insert(key, std::move(value));
    return true;
  }

  // The value under `key`, computed once. `compute` may use this map for other keys.
  template <typename Compute>
  Mapped memoised(std::uint64_t key, Compute&& compute) {
    if (const Mapped* known = find(key)) {
      return *known;
    }
    Mapped value = compute();
    insert(key, value);
    return value;
  }

  std::size_t size() const { return entries_.size(); }

 private:
  HashIndex index_;
  std::vector<std::pair<std::uint64_t, Mapped>> entries_;
};

}  // namespace upto
