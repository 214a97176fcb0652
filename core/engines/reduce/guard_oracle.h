#pragma once

#include "core/algebra/algebra.h"
#include "core/base/hash_index.h"
#include "core/engines/reduce/classifier.h"

namespace upto {

// The questions that reductions ask about guards, each asked of the algebra once, and counted.
class GuardOracle {
 public:
  explicit GuardOracle(Algebra& algebra);

  Guard disjoin(Guard left, Guard right) {
    return left == no_letter || left == right ? right : disjoin_distinct(left, right);
  }
  bool satisfiable(Guard guard);
  // One handle for all guards that hold of the same letters; `no_letter` for the empty ones.
  Guard canonical(Guard guard) {
    return guard.id < canonical_.size() && canonical_[guard.id].valid() ? canonical_[guard.id]
                                                                        : classify(guard);
  }

  Algebra& algebra() const { return algebra_; }
  std::uint64_t checks() const { return checks_; }

 private:
  Guard disjoin_distinct(Guard left, Guard right);
  Guard classify(Guard guard);
  std::optional<Letter> letter_only_in(Guard inside, Guard outside);

  Algebra& algebra_;
  bool handles_are_canonical_;
  Classifier<Guard, Letter> classes_{no_letter};
  std::vector<Guard> canonical_;
  FlatMap<Guard> disjunctions_;
  FlatMap<bool> satisfiable_;
  std::uint64_t checks_ = 0;
};

}  // namespace upto
