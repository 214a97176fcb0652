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

  Formula step(Formula configuration, Choice choice);
  Letter letter(Choice choice) { return partitions().letter(choice); }

 private:
  struct Row {
    Partition partition;
    const std::uint16_t* block_of = nullptr;  // by choice, where the classes are numbered
    Formula* successors = nullptr;            // by block
  };

  Partitions& partitions();
  Partition partition_of(Formula formula, bool is_transition);
  const Row& row_of(Formula configuration);
  Formula compute_step(Formula configuration, Choice choice);
  Formula read(Formula transition, Choice choice);
  template <typename Replace>
  Formula rebuild(Formula compound, Replace&& replace);

  Automaton& automaton_;
  Formulas& formulas_;
  std::unique_ptr<Partitions> partitions_;
  std::vector<Row> rows_;
  Arena<Formula> successors_;
  FlatMap<Formula> sparse_successors_;
  std::vector<Formula> stack_;
};

}  // namespace upto
