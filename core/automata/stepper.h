// Successors of configurations, for engines that go letter by letter.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "core/automata/automaton.h"
#include "core/automata/partitions.h"

namespace upto {

// Every subformula remembers its successors, so an intersection is determinised part by part,
// and a step of the whole is a few lookups. All atoms must exist before the first call.
class Stepper {
 public:
  explicit Stepper(Automaton& automaton) : automaton_(automaton), formulas_(automaton.formulas()) {}

  // One choice from each class of letters that these configurations can tell apart.
  std::span<const Choice> choices(std::span<const Formula> configurations);
  std::span<const Choice> choices(Formula left, Formula right);

  Formula step(Formula configuration, Choice choice) {
    const std::uint32_t node = node_of(configuration);
    if (node < rows_.size() && rows_[node].successors != nullptr) {
      const Formula known = rows_[node].successors[rows_[node].block_of[choice.id]];
      if (known.valid()) {
        return dual_if(is_dual(configuration), known);
      }
    }
    return dual_if(is_dual(configuration), step_and_remember(formula_at(node), choice));
  }
  Letter letter(Choice choice) { return partitions().letter(choice); }

 private:
  struct Row {
    Partition partition;
    const std::uint16_t* block_of = nullptr;  // by choice, where the classes are numbered
    Formula* successors = nullptr;            // by block
  };

  Partitions& partitions();
  Partition partition_of(Formula configuration);
  Partition partition_of_guards(Formula transition);
  Formula step_and_remember(Formula plain, Choice choice);
  Formula compute_step(Formula plain, Choice choice);
  Formula read(Formula transition, Choice choice);

  Automaton& automaton_;
  Formulas& formulas_;
  std::unique_ptr<Partitions> partitions_;
  std::vector<Row> rows_;
  Arena<Formula> successors_;
  FlatMap<Formula> sparse_successors_;
  FlatMap<Partition> guard_partitions_;
  FlatMap<Formula> readings_;
};

}  // namespace upto
