#pragma once

#include <algorithm>
#include <span>
#include <vector>

namespace upto {

// Shrinks `items`, which conflict, until no item can be left out. `conflicts` takes a span, and
// must be monotone. It is asked about O(k log n) times for a result of k items, and mostly about
// small sets. If it throws, `items` still conflict.
template <typename Item, typename Conflicts>
void shrink_to_minimal(std::vector<Item>& items, Conflicts&& conflicts) {
  // The first `needed` items are in the result. The last one of the shortest conflicting prefix
  // is the next.
  for (std::size_t needed = 0; needed < items.size(); ++needed) {
    std::size_t low = needed;
    for (std::size_t stride = 1; low < items.size(); stride *= 2) {
      const std::size_t probe = low + std::min(stride - 1, (items.size() - low) / 2);
      if (conflicts(std::span<const Item>(items).first(probe))) {
        items.resize(probe);
      } else {
        low = probe + 1;
      }
      stride = std::min(stride, items.size() + 1);
    }
    if (items.size() > needed) {
      std::rotate(items.begin() + needed, items.end() - 1, items.end());
    }
  }
}

}  // namespace upto
