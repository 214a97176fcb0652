#include "core/engines/reduce/bags.h"

namespace upto {

Bags::Bags(GuardOracle& oracle) : oracle_(oracle), algebra_(oracle.algebra()) {
  intern({});
}

Bag Bags::intern(const Node& fresh) {
  const std::uint64_t hash =
      hash_combine(hash_combine(1, pair_key(fresh.inside.id, fresh.outside.id)),
                   pair_key(fresh.condition.id, fresh.count));
  std::uint32_t id = index_.find(hash, [&](std::uint32_t known) { return nodes_[known] == fresh; });
  if (id == HashIndex::absent) {
    id = static_cast<std::uint32_t>(nodes_.size());
    nodes_.push_back(fresh);
    index_.insert(hash, id);
  }
  return Bag{id};
}

Bag Bags::branch(Guard condition, Bag inside, Bag outside) {
  return inside == outside ? inside : intern({condition, inside, outside});
}

Bag Bags::add(Bag bag, Guard guard) {
  return additions_.memoised(pair_key(bag.id, guard.id),
                             [&] { return change(bag, any_letter, guard, 1); });
}

Bag Bags::remove(Bag bag, Guard guard) {
  return removals_.memoised(pair_key(bag.id, guard.id),
                            [&] { return change(bag, any_letter, guard, -1); });
}

// `path` holds of the letters that reach `bag` from the root.
Bag Bags::change(Bag bag, Guard path, Guard guard, std::int32_t amount) {
  algebra_.budget().poll();
  if (!oracle_.satisfiable(algebra_.conjoin(path, guard))) {
    return bag;
  }
  const Node node = nodes_[bag.id];
  if (node.condition.valid()) {
    const Bag inside = change(node.inside, algebra_.conjoin(path, node.condition), guard, amount);
    const Bag outside =
        change(node.outside, algebra_.subtract(path, node.condition), guard, amount);
    return branch(node.condition, inside, outside);
  }
  const Bag changed = intern({.count = node.count + amount});
  return oracle_.satisfiable(algebra_.subtract(path, guard)) ? branch(guard, changed, bag)
                                                             : changed;
}

Guard Bags::support(Bag bag) {
  algebra_.budget().poll();
  const Node node = nodes_[bag.id];
  if (!node.condition.valid()) {
    return node.count > 0 ? any_letter : no_letter;
  }
  return supports_.memoised(bag.id, [&] {
    const Guard inside = algebra_.conjoin(node.condition, support(node.inside));
    const Guard outside = algebra_.subtract(support(node.outside), node.condition);
    return algebra_.disjoin(inside, outside);
  });
}

}  // namespace upto
