// Up to 64 models of a relation, one in each bit. One that separates a pair shows that the pair
// does not follow, and is spent when that pair joins the relation.
#pragma once

#include <random>

#include "core/engines/lazy/relation_graph.h"

namespace upto {

class KeptModels {
 public:
  explicit KeptModels(RelationGraph& graph) : graph_(graph) {}

  bool separate(Literal left, Literal right);

  // Replaces the spent models by variations of `model`, a value for each vertex so far.
  void refill(const std::vector<bool>& model);

 private:
  std::uint64_t value_of(Literal literal) const {
    return literal % 2 == 0 ? values_[literal / 2] : ~values_[literal / 2];
  }
  std::uint64_t conjunction_of(std::span<const Literal> operands) const;
  std::uint64_t random_values();
  void catch_up();

  RelationGraph& graph_;
  std::vector<std::uint64_t> values_;
  std::uint64_t live_ = ~std::uint64_t{0};
  std::size_t known_pairs_ = 0;
  std::mt19937_64 random_;
};

}  // namespace upto
