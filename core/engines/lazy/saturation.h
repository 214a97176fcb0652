// Bonchi and Pous's saturation, as unit propagation. Where every formula is a disjunction of
// states it is exact, and elsewhere it still finds most of what a relation implies.
#pragma once

#include "core/engines/lazy/relation_graph.h"

namespace upto {

class Saturation {
 public:
  explicit Saturation(RelationGraph& graph) : graph_(graph) {}

  // True only if the relation and `premise` imply `conclusion`.
  bool implies(Literal premise, Literal conclusion);

 private:
  struct Entry {
    std::vector<Literal> parents;  // the conjunctions that hold this literal
    std::vector<Literal> equals;
    std::uint64_t true_in = 0;  // the round
    std::uint64_t counted_in = 0;
    std::size_t true_operands = 0;
  };

  void catch_up();
  bool is_true(Literal literal) const { return entries_[literal].true_in == round_; }
  void assume(Literal literal);
  void propagate(Literal literal);
  void examine(Literal conjunction, std::size_t newly_true);

  RelationGraph& graph_;
  std::vector<Entry> entries_;
  std::size_t known_pairs_ = 0;
  std::vector<Literal> assumed_;
  std::uint64_t round_ = 0;
  bool has_conflict_ = false;
};

}  // namespace upto
