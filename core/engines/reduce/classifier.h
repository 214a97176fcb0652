#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

namespace upto {

// Finds, among the items seen so far, the one equivalent to a new item, by a single comparison.
// The witnesses of earlier comparisons form a decision tree, which leads to the only candidate.
template <typename Item, typename Witness>
class Classifier {
 public:
  explicit Classifier(Item first) { nodes_.push_back({first}); }

  // `holds(item, witness)` evaluates an item, and `separate(item, item)` gives a witness on which
  // two differ, if they do. Returns the first item seen of the class of `item`.
  template <typename Holds, typename Separate>
  Item classify(Item item, Holds&& holds, Separate&& separate) {
    std::size_t at = 0;
    while (nodes_[at].witness) {
      at = nodes_[at].first_child + (holds(item, *nodes_[at].witness) ? 1 : 0);
    }
    const Item candidate = nodes_[at].item;
    std::optional<Witness> witness = separate(item, candidate);
    if (!witness) {
      return candidate;
    }
    const bool inside = holds(item, *witness);
    nodes_[at].witness = std::move(witness);
    nodes_[at].first_child = nodes_.size();
    nodes_.push_back({inside ? candidate : item});
    nodes_.push_back({inside ? item : candidate});
    return item;
  }

 private:
  struct Node {
    Item item;                       // of a leaf
    std::optional<Witness> witness;  // of an inner node
    std::size_t first_child = 0;
  };

  std::vector<Node> nodes_;
};

}  // namespace upto
