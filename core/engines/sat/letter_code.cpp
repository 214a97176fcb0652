#include "core/engines/sat/letter_code.h"

#include <bit>

#include "core/algebra/diagram_algebra.h"
#include "core/algebra/range_algebra.h"
#include "core/base/minimal_subset.h"

namespace upto {
namespace {

// Each class of a solver's algebra costs calls, while those of ranges are nearly free.
constexpr std::size_t most_solver_classes = 16;
constexpr std::size_t most_range_classes = 4096;

// Copies decision diagrams into gates, a variable being the input of its number.
class DiagramWires {
 public:
  DiagramWires(Diagrams& diagrams, Gates& gates) : diagrams_(diagrams), gates_(gates) {}

  // A leading run of literals, as in a cube or a clause, becomes one wide gate.
  Wire wire_of(Diagram diagram) {
    if (diagrams_.is_leaf(diagram)) {
      return copy(diagram);
    }
    const bool is_clause =
        diagrams_.low(diagram) == true_diagram || diagrams_.high(diagram) == true_diagram;
    const Diagram decisive = is_clause ? true_diagram : false_diagram;
    run_.clear();
    while (!diagrams_.is_leaf(diagram) &&
           (diagrams_.low(diagram) == decisive || diagrams_.high(diagram) == decisive)) {
      diagrams_.budget().poll();
      const bool goes_low = diagrams_.high(diagram) == decisive;
      run_.push_back(negated_if(goes_low, input(diagrams_.variable(diagram))));
      diagram = goes_low ? diagrams_.low(diagram) : diagrams_.high(diagram);
    }
    run_.push_back(negated_if(is_clause, copy(diagram)));
    return negated_if(is_clause, gates_.conjoin(run_));
  }

 private:
  Wire input(Variable variable) {
    return inputs_.memoised(variable,
                            [&] { return gates_.add_source(Gates::Kind::input, variable); });
  }

  Wire copy(Diagram diagram) {
    if (diagrams_.is_leaf(diagram)) {
      return diagram == true_diagram ? true_wire : false_wire;
    }
    diagrams_.budget().poll();
    return copies_.memoised(diagram.id, [&] {
      const Wire condition = input(diagrams_.variable(diagram));
      const Wire high = copy(diagrams_.high(diagram));
      const Wire low = copy(diagrams_.low(diagram));
      if (high == false_wire || low == false_wire) {
        return high == false_wire ? gates_.conjoin(!condition, low)
                                  : gates_.conjoin(condition, high);
      }
      const Wire if_true = gates_.disjoin(!condition, high);
      return gates_.conjoin(if_true, gates_.disjoin(condition, low));
    });
  }

  Diagrams& diagrams_;
  Gates& gates_;
  FlatMap<Wire> inputs_;
  FlatMap<Wire> copies_;
  std::vector<Wire> run_;
};

class PropositionInputs final : public LetterCode {
 public:
  PropositionInputs(DiagramAlgebra& algebra, Gates& gates)
      : algebra_(algebra), gates_(gates), wires_(algebra.diagrams(), gates) {}

  Wire wire_of(Guard guard) override { return wires_.wire_of(diagram_of(guard)); }
  bool is_total() const override { return true; }

  std::optional<Letter> decode(std::vector<Wire>& inputs) override {
    std::vector<Variable> true_variables;
    for (const Wire input : inputs) {
      if (!is_negated(input)) {
        true_variables.push_back(gates_.number(input));
      }
    }
    return algebra_.letter(std::move(true_variables));
  }

 private:
  DiagramAlgebra& algebra_;
  Gates& gates_;
  DiagramWires wires_;
};

// The inputs spell the number of a class, the highest bit first. Spare numbers mean the last one.
class NumberedClasses final : public LetterCode {
 public:
  NumberedClasses(Algebra& algebra, std::vector<Letter> letters, Gates& gates)
      : algebra_(algebra),
        gates_(gates),
        letters_(std::move(letters)),
        bits_(std::bit_width(letters_.size() - 1)),
        diagrams_(algebra.budget()),
        wires_(diagrams_, gates) {}

  Wire wire_of(Guard guard) override { return wires_.wire_of(numbers_in(guard, 0, 0)); }
  bool is_total() const override { return true; }

  std::optional<Letter> decode(std::vector<Wire>& inputs) override {
    std::size_t number = 0;
    for (const Wire input : inputs) {
      number |= is_negated(input) ? 0 : std::size_t{1} << (bits_ - 1 - gates_.number(input));
    }
    return letter_numbered(number);
  }

 private:
  Letter letter_numbered(std::size_t number) const {
    return letters_[std::min(number, letters_.size() - 1)];
  }

  Diagram numbers_in(Guard guard, Variable bit, std::size_t prefix) {
    algebra_.budget().poll();
    if (bit == bits_) {
      return algebra_.contains(guard, letter_numbered(prefix)) ? true_diagram : false_diagram;
    }
    const Diagram low = numbers_in(guard, bit + 1, 2 * prefix);
    return diagrams_.node(bit, low, numbers_in(guard, bit + 1, 2 * prefix + 1));
  }

  Algebra& algebra_;
  Gates& gates_;
  std::vector<Letter> letters_;
  Variable bits_;
  Diagrams diagrams_;
  DiagramWires wires_;
};

}  // namespace

std::unique_ptr<LetterCode> LetterCode::of(Algebra& algebra, Gates& gates) {
  if (auto* propositions = dynamic_cast<DiagramAlgebra*>(&algebra)) {
    return std::make_unique<PropositionInputs>(*propositions, gates);
  }
  const bool has_ranges = dynamic_cast<RangeAlgebra*>(&algebra) != nullptr;
  auto letters = algebra.letter_classes(has_ranges ? most_range_classes : most_solver_classes);
  if (letters && !letters->empty()) {
    return std::make_unique<NumberedClasses>(algebra, std::move(*letters), gates);
  }
  return std::make_unique<GuardInputs>(algebra, gates);
}

Wire GuardInputs::wire_of(Guard guard) {
  if (guard.id >= wires_.size()) {
    wires_.resize(guard.id + 1);
  }
  if (!wires_[guard.id].valid()) {
    wires_[guard.id] = gates_.add_source(Gates::Kind::input, guard.id);
  }
  return wires_[guard.id];
}

Guard GuardInputs::conjunction_of(std::span<const Wire> inputs) {
  Guard all = any_letter;
  for (const Wire input : inputs) {
    algebra_.budget().poll();
    const Guard guard{gates_.number(input)};
    all = is_negated(input) ? algebra_.subtract(all, guard) : algebra_.conjoin(all, guard);
  }
  return all;
}

std::optional<Letter> GuardInputs::decode(std::vector<Wire>& inputs) {
  // In one order, so that the algebra's caches recognise the set.
  std::ranges::sort(inputs);
  const std::optional<Letter> letter = algebra_.witness(conjunction_of(inputs));
  if (!letter) {
    shrink_to_minimal(inputs, [&](std::span<const Wire> some) {
      return !algebra_.satisfiable(conjunction_of(some));
    });
  }
  return letter;
}

}  // namespace upto
