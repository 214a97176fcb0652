// Symbolic bags: functions from letters to counts, as hash-consed if-then-else trees over guards.
#pragma once

#include "core/engines/reduce/guard_oracle.h"

namespace upto {

using Bag = Handle<struct BagTag>;

inline constexpr Bag empty_bag{0};

// Every branch of a tree is satisfiable, and the two branches of a node differ.
class Bags {
 public:
  explicit Bags(GuardOracle& oracle);

  // One more, or one fewer, of each letter of `guard`.
  Bag add(Bag bag, Guard guard);
  Bag remove(Bag bag, Guard guard);
  // The letters whose count is positive.
  Guard support(Bag bag);

  std::size_t node_count() const { return nodes_.size(); }

 private:
  struct Node {
    bool operator==(const Node&) const = default;

    Guard condition;  // not valid in a leaf
    Bag inside;
    Bag outside;
    std::int32_t count = 0;
  };

  Bag intern(const Node& fresh);
  Bag branch(Guard condition, Bag inside, Bag outside);
  Bag change(Bag bag, Guard path, Guard guard, std::int32_t amount);

  GuardOracle& oracle_;
  Algebra& algebra_;
  std::vector<Node> nodes_;
  HashIndex index_;
  FlatMap<Bag> additions_;
  FlatMap<Bag> removals_;
  FlatMap<Guard> supports_;
};

}  // namespace upto
