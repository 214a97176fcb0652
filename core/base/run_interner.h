#pragma once

#include <algorithm>
#include <cstring>
#include <span>
#include <vector>

#include "core/base/arena.h"
#include "core/base/hash_index.h"

namespace upto {

// Numbers the distinct runs of `Item` from 0, in the order of their first appearance.
template <typename Item>
class RunInterner {
  static_assert(std::has_unique_object_representations_v<Item> && sizeof(Item) % 4 == 0);

 public:
  std::uint32_t intern(std::span<const Item> run) {
    const std::uint32_t id = index_.find(hash_of(run), [&](std::uint32_t known) {
      return runs_[known].size() == run.size() &&
             (run.empty() || std::memcmp(runs_[known].data(), run.data(), run.size_bytes()) == 0);
    });
    return id == HashIndex::absent ? append(run) : id;
  }

  // Gives `run` the next number, even if it has one.
  std::uint32_t append(std::span<const Item> run) {
    runs_.push_back(arena_.copy(run));
    index_.insert(hash_of(run), size() - 1);
    return size() - 1;
  }

  std::span<const Item> operator[](std::uint32_t id) const { return runs_[id]; }
  std::uint32_t size() const { return static_cast<std::uint32_t>(runs_.size()); }

 private:
  static std::uint64_t hash_of(std::span<const Item> run) {
    const std::span<const std::byte> bytes = std::as_bytes(run);
    std::uint64_t hash = bytes.size();
    for (std::size_t at = 0; at < bytes.size(); at += 4) {
      std::uint32_t word = 0;
      std::memcpy(&word, &bytes[at], 4);
      hash = hash_combine(hash, word);
    }
    return hash;
  }

  Arena<Item> arena_;
  std::vector<std::span<const Item>> runs_;
  HashIndex index_;
};

}  // namespace upto
