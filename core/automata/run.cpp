#include "core/automata/run.h"

#include "core/automata/moves.h"

namespace upto {

Run::Run(Automaton& automaton, Formula configuration, std::span<const Letter> word)
    : automaton_(automaton), formulas_(automaton.formulas()), starts_{0} {
  start_marking();
  visit(configuration);
  FlatMap<Formula> successors;
  for (const Letter letter : word) {
    const std::size_t first = starts_.back();
    starts_.push_back(visits_.size());
    start_marking();
    for (std::size_t index = first; index < starts_.back(); ++index) {
      const Formula leaf = visits_[index].leaf;
      visits_[index].successor = successors.memoised(pair_key(leaf.id, letter.id), [&] {
        return read_letter(automaton, automaton.transition(leaf), letter);
      });
      visit(visits_[index].successor);
    }
  }
  starts_.push_back(visits_.size());
  for (std::size_t position = word.size() + 1; position-- > 0;) {
    for (Visit& visited : visits_at(position)) {
      visited.value =
          position == word.size() ? formulas_.accepts(visited.leaf) : holds(visited.successor);
    }
    move_to(position);
  }
}

void Run::start_marking() {
  automaton_.budget().poll();
  round_ += 2;
}

std::span<Run::Visit> Run::visits_at(std::size_t position) {
  return std::span(visits_).subspan(starts_[position], starts_[position + 1] - starts_[position]);
}

void Run::visit(Formula configuration) {
  const Formula plain = formula_at(node_of(configuration));
  if (plain.id >= marks_.size()) {
    marks_.resize(2 * (formulas_.node_count() + std::size_t{64}));
  }
  if (std::exchange(marks_[plain.id], round_) == round_) {
    return;
  }
  automaton_.budget().poll();
  if (formulas_.is_leaf(plain)) {
    visits_.push_back({plain, {}});
  }
  for (const Formula operand : formulas_.operands(plain)) {
    visit(operand);
  }
}

void Run::move_to(std::size_t position) {
  start_marking();
  marks_.resize(std::max(marks_.size(), 2 * std::size_t{formulas_.node_count()}));
  for (const Visit& visited : visits_at(position)) {
    marks_[dual_if(!visited.value, visited.leaf).id] = round_ + 1;
  }
}

bool Run::holds(Formula configuration) {
  if (marks_[configuration.id] >= round_ || formulas_.is_leaf(configuration)) {
    return marks_[configuration.id] == round_ + 1;
  }
  automaton_.budget().poll();
  const bool decisive = is_dual(configuration);
  bool value = !decisive;
  for (const Formula operand : formulas_.operands(configuration)) {
    if (holds(operand) == decisive) {
      value = decisive;
      break;
    }
  }
  marks_[configuration.id] = round_ + (value ? 1 : 0);
  return value;
}

}  // namespace upto
