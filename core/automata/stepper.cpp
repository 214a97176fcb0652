#include "core/automata/stepper.h"

#include <array>

#include "core/automata/moves.h"

namespace upto {

Partitions& Stepper::partitions() {
  if (partitions_ == nullptr) {
    partitions_ = Partitions::of(automaton_.algebra());
  }
  return *partitions_;
}

std::span<const Choice> Stepper::choices(std::span<const Formula> configurations) {
  Partition partition = whole_alphabet;
  for (const Formula configuration : configurations) {
    partition = partitions().meet(partition, partition_of(configuration));
  }
  return partitions().choices(partition);
}

std::span<const Choice> Stepper::choices(Formula left, Formula right) {
  return choices(std::array{left, right});
}

// Also makes the configuration's row.
Partition Stepper::partition_of(Formula configuration) {
  const std::uint32_t node = node_of(configuration);
  if (node < rows_.size() && rows_[node].partition.valid()) {
    return rows_[node].partition;
  }
  automaton_.budget().poll(1 + formulas_.operands(configuration).size() / 2);
  Partition partition = whole_alphabet;
  if (formulas_.is_leaf(configuration)) {
    partition = partition_of_guards(automaton_.transition(configuration));
  }
  for (const Formula operand : formulas_.operands(configuration)) {
    partition = partitions().meet(partition, partition_of(operand));
  }
  if (node >= rows_.size()) {
    rows_.resize(formulas_.node_count() + std::size_t{64});
  }
  rows_[node].partition = partition;
  return partition;
}

Partition Stepper::partition_of_guards(Formula transition) {
  if (!formulas_.has_guards(transition)) {
    return whole_alphabet;
  }
  if (formulas_.is_leaf(transition)) {
    return partitions().split_by(formulas_.guard_in(transition));
  }
  const auto meet_of_operands = [&] {
    automaton_.budget().poll();
    Partition partition = whole_alphabet;
    for (const Formula operand : formulas_.operands(transition)) {
      partition = partitions().meet(partition, partition_of_guards(operand));
    }
    return partition;
  };
  return formulas_.depth(transition) <= 2
             ? meet_of_operands()
             : guard_partitions_.memoised(node_of(transition), meet_of_operands);
}

Formula Stepper::step_and_remember(Formula plain, Choice choice) {
  const Partition partition = partition_of(plain);
  const std::uint16_t* block_of = partitions().blocks(partition);
  if (block_of == nullptr) {
    return sparse_successors_.memoised(pair_key(plain.id, choice.id),
                                       [&] { return compute_step(plain, choice); });
  }
  const Formula successor = compute_step(plain, choice);
  Row& row = rows_[node_of(plain)];
  if (row.successors == nullptr) {
    row.block_of = block_of;
    row.successors = successors_.filled(partitions_->choices(partition).size(), {}).data();
  }
  row.successors[block_of[choice.id]] = successor;
  return successor;
}

Formula Stepper::compute_step(Formula plain, Choice choice) {
  automaton_.budget().poll(1 + formulas_.operands(plain).size() / 4);
  if (formulas_.is_leaf(plain)) {
    return read(automaton_.transition(plain), choice);
  }
  return formulas_.rebuild(plain, [&](Formula operand) { return step(operand, choice); });
}

Formula Stepper::read(Formula transition, Choice choice) {
  if (!formulas_.has_guards(transition) || formulas_.depth(transition) <= 2) {
    return read_letter(automaton_, transition, letter(choice));
  }
  // The transitions of temporal formulas share their deep parts.
  return readings_.memoised(pair_key(transition.id, choice.id), [&] {
    automaton_.budget().poll();
    return formulas_.rebuild(transition, [&](Formula operand) { return read(operand, choice); });
  });
}

}  // namespace upto
