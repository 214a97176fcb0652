#include "core/engines/lazy/saturation.h"

namespace upto {

bool Saturation::implies(Literal premise, Literal conclusion) {
  catch_up();
  ++round_;
  has_conflict_ = false;
  assumed_.clear();
  assume(0);
  assume(premise);
  assume(conclusion ^ 1);
  for (std::size_t next = 0; next < assumed_.size() && !has_conflict_; ++next) {
    propagate(assumed_[next]);
  }
  return has_conflict_;
}

void Saturation::catch_up() {
  for (std::size_t vertex = entries_.size() / 2; vertex < graph_.vertices().size(); ++vertex) {
    entries_.resize(2 * vertex + 2);
    for (const Literal operand : graph_.vertices()[vertex].operands) {
      entries_[operand].parents.push_back(static_cast<Literal>(2 * vertex));
    }
  }
  for (; known_pairs_ < graph_.pairs().size(); ++known_pairs_) {
    const auto [left, right] = graph_.pairs()[known_pairs_];
    for (const Literal sign : {0U, 1U}) {
      entries_[left ^ sign].equals.push_back(right ^ sign);
      entries_[right ^ sign].equals.push_back(left ^ sign);
    }
  }
}

void Saturation::assume(Literal literal) {
  has_conflict_ |= is_true(literal ^ 1);
  if (!is_true(literal)) {
    entries_[literal].true_in = round_;
    assumed_.push_back(literal);
  }
}

void Saturation::propagate(Literal literal) {
  const Entry& own = entries_[literal];
  const Entry& opposite = entries_[literal ^ 1];
  const RelationGraph::Vertex& vertex = graph_.vertices()[literal / 2];
  graph_.budget().poll(1 + (own.equals.size() + own.parents.size() + opposite.parents.size()) / 4);
  for (const Literal equal : own.equals) {
    assume(equal);
  }
  for (const Literal parent : opposite.parents) {
    assume(parent ^ 1);
  }
  for (const Literal parent : own.parents) {
    examine(parent, 1);
  }
  if (literal % 2 == 0) {
    for (const Literal operand : vertex.operands) {
      assume(operand);
    }
  } else if (!vertex.is_state) {
    examine(literal ^ 1, 0);
  }
}

// A conjunction holds if all operands do; and if it fails, so does its last open operand.
void Saturation::examine(Literal conjunction, std::size_t newly_true) {
  Entry& entry = entries_[conjunction];
  if (std::exchange(entry.counted_in, round_) != round_) {
    entry.true_operands = 0;
  }
  entry.true_operands += newly_true;
  const std::span<const Literal> operands = graph_.vertices()[conjunction / 2].operands;
  if (entry.true_operands == operands.size()) {
    assume(conjunction);
  } else if (entry.true_operands + 1 == operands.size() && is_true(conjunction ^ 1)) {
    for (const Literal operand : operands) {
      if (!is_true(operand)) {
        assume(operand ^ 1);
      }
    }
  }
}

}  // namespace upto
