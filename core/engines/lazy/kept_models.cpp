#include "core/engines/lazy/kept_models.h"

namespace upto {

bool KeptModels::separate(Literal left, Literal right) {
  catch_up();
  return ((value_of(left) ^ value_of(right)) & live_) != 0;
}

std::uint64_t KeptModels::conjunction_of(std::span<const Literal> operands) const {
  graph_.budget().poll(1 + operands.size() / 8);
  std::uint64_t all = ~std::uint64_t{0};
  for (const Literal operand : operands) {
    all &= value_of(operand);
  }
  return all;
}

// Mostly true in half of the models, for conjunctions, and mostly false in the other half.
std::uint64_t KeptModels::random_values() {
  return (random_() & random_() & random_()) ^ 0xFFFFFFFF;
}

void KeptModels::catch_up() {
  for (const RelationGraph::Vertex& vertex : graph_.vertices().subspan(values_.size())) {
    values_.push_back(vertex.is_state ? random_values() : conjunction_of(vertex.operands));
  }
  for (const auto& [left, right] : graph_.pairs().subspan(known_pairs_)) {
    live_ &= ~(value_of(left) ^ value_of(right));
  }
  known_pairs_ = graph_.pairs().size();
}

void KeptModels::refill(const std::vector<bool>& model) {
  catch_up();
  for (std::size_t index = 0; index < model.size(); ++index) {
    const RelationGraph::Vertex& vertex = graph_.vertices()[index];
    if (vertex.is_state) {
      const std::uint64_t flips = random_() & random_() & random_() & random_();
      const std::uint64_t varied = model[index] ? ~flips : flips;
      values_[index] = (values_[index] & live_) | (varied & ~live_);
    } else {
      values_[index] = conjunction_of(vertex.operands);
    }
  }
  live_ = ~std::uint64_t{0};
  known_pairs_ = 0;
}

}  // namespace upto
