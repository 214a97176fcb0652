#pragma once

#include <algorithm>
#include <memory>
#include <span>
#include <type_traits>
#include <vector>

namespace upto {

// Storage for runs of plain values that never move, so their spans outlive later insertions.
template <typename Item>
class Arena {
  static_assert(std::is_trivially_copyable_v<Item> && std::is_trivially_destructible_v<Item>);

 public:
  std::span<const Item> copy(std::span<const Item> items) {
    Item* start = allocate(items.size());
    std::uninitialized_copy(items.begin(), items.end(), start);
    return {start, items.size()};
  }

  std::span<Item> filled(std::size_t count, const Item& value) {
    Item* start = allocate(count);
    std::uninitialized_fill_n(start, count, value);
    return {start, count};
  }

 private:
  static constexpr std::size_t largest_block = (std::size_t{1} << 20) / sizeof(Item);

  Item* allocate(std::size_t count) {
    if (count > room_) {
      block_size_ = std::min(2 * block_size_, largest_block);
      room_ = std::max(count, block_size_);
      blocks_.push_back(std::make_unique_for_overwrite<std::byte[]>(room_ * sizeof(Item)));
      next_ = reinterpret_cast<Item*>(blocks_.back().get());
    }
    room_ -= count;
    next_ += count;
    return next_ - count;
  }

  std::vector<std::unique_ptr<std::byte[]>> blocks_;
  Item* next_ = nullptr;
  std::size_t room_ = 0;
  std::size_t block_size_ = 256;
};

}  // namespace upto
