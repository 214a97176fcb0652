// The search that `determinize` and `congruence` share: grow a relation between configurations
// until each pair's successors follow from it.
#pragma once

#include <queue>
#include <vector>

#include "core/engines/engine.h"
#include "core/engines/lazy/trail.h"

namespace upto {

class PairSearch : public Engine {
 public:
  explicit PairSearch(const Problem& problem) : problem_(problem) {}

  Progress step() override;
  Word counterexample() override { return trail_.word_of(failure_, problem_.stepper); }
  Formula invariant() override;
  void report(Stats& stats) const override { stats.explored += relation_.size(); }

 protected:
  // Whether a pair that has just been reached is worth a place in the worklist.
  virtual bool is_new(Formula left, Formula right) = 0;
  // Whether a pair from the worklist must join the relation.
  virtual bool admit(Formula left, Formula right) = 0;
  // The form in which a successor is kept.
  virtual Formula normalised(Formula successor) = 0;
  // The lowest goes first, and among equals the oldest.
  virtual std::uint32_t rank(Formula left, Formula right) = 0;

  std::span<const std::pair<Formula, Formula>> relation() const { return relation_; }
  const Problem& problem() const { return problem_; }
  Automaton& automaton() const { return problem_.automaton; }
  // Up to this depth there are finitely many formulas, and few that mean the same.
  std::uint32_t usual_depth() const { return deepest_; }

 private:
  struct Pair {
    bool operator>(const Pair& other) const {
      return pair_key(rank, path.id) > pair_key(other.rank, other.path.id);
    }

    std::uint32_t rank;
    Path path;
    Formula left;
    Formula right;
  };

  Progress start();
  Progress expand(const Pair& pair);

  Problem problem_;
  Trail trail_;
  std::priority_queue<Pair, std::vector<Pair>, std::greater<>> waiting_;
  std::vector<std::pair<Formula, Formula>> relation_;
  std::uint32_t deepest_ = 0;
  Path failure_;
};

}  // namespace upto
