#include "core/automata/configuration_machine.h"

#include <bit>

#include "core/algebra/range_algebra.h"
#include "core/automata/guarded_strings.h"
#include "core/automata/moves.h"

namespace upto {
namespace {

// A class of ranges is nearly free, while any other costs calls of a solver.
constexpr std::size_t most_range_classes = std::size_t{1} << 21;
constexpr std::size_t most_solver_classes = 4096;

constexpr std::uint32_t deepest_configuration = 4;

}  // namespace

ConfigurationMachine::ConfigurationMachine(Automaton& automaton)
    : automaton_(automaton),
      formulas_(automaton.formulas()),
      diagram_algebra_(dynamic_cast<DiagramAlgebra*>(&automaton.algebra())),
      own_diagrams_(diagram_algebra_ != nullptr ? nullptr
                                                : std::make_unique<Diagrams>(automaton.budget())),
      diagrams_(diagram_algebra_ != nullptr ? diagram_algebra_->diagrams() : *own_diagrams_) {
  if (diagram_algebra_ != nullptr) {
    return;
  }
  const bool has_ranges = dynamic_cast<RangeAlgebra*>(&automaton.algebra()) != nullptr;
  const std::size_t most = has_ranges ? most_range_classes : most_solver_classes;
  std::optional<std::vector<Letter>> classes = automaton.algebra().letter_classes(most);
  if (!classes) {
    throw Error(ErrorKind::unsupported,
                "this engine numbers the classes of letters, and the "
                "guards make more than " +
                    std::to_string(most));
  }
  classes_ = std::move(*classes);
  class_bits_ = classes_.empty() ? 0 : std::bit_width(classes_.size() - 1);
}

Letter ConfigurationMachine::letter(std::span<const Variable> true_variables) {
  if (diagram_algebra_ != nullptr) {
    return diagram_algebra_->letter({true_variables.begin(), true_variables.end()});
  }
  std::size_t number = 0;
  for (const Variable bit : true_variables) {
    number |= std::size_t{1} << (class_bits_ - 1 - bit);
  }
  return classes_[std::min(number, classes_.size() - 1)];
}

Diagram ConfigurationMachine::diagram_of_guard(Guard guard) {
  return diagram_algebra_ != nullptr ? diagram_of(guard) : classes_inside(guard, 0, 0);
}

// Spare numbers mean the last class.
Diagram ConfigurationMachine::classes_inside(Guard guard, Variable bit, std::size_t prefix) {
  automaton_.budget().poll();
  if (bit == class_bits_) {
    const Letter member = classes_[std::min(prefix, classes_.size() - 1)];
    return automaton_.algebra().contains(guard, member) ? true_diagram : false_diagram;
  }
  const Diagram low = classes_inside(guard, bit + 1, 2 * prefix);
  return diagrams_.node(bit, low, classes_inside(guard, bit + 1, 2 * prefix + 1));
}

Diagram ConfigurationMachine::combine(bool is_union, Diagram first, Diagram second) {
  const Diagram neutral = is_union ? false_diagram : true_diagram;
  const Diagram decisive = is_union ? true_diagram : false_diagram;
  const auto settle = [&](Diagram left, Diagram right) {
    if (left == neutral || right == decisive || left == right) {
      return right;
    }
    if (right == neutral || left == decisive) {
      return left;
    }
    if (!diagrams_.is_leaf(left) || !diagrams_.is_leaf(right)) {
      return Diagram{};
    }
    const Formula one = configuration_of(diagrams_.value(left));
    const Formula other = configuration_of(diagrams_.value(right));
    return diagrams_.leaf(
        state_of(is_union ? formulas_.disjoin(one, other) : formulas_.conjoin(one, other)));
  };
  return diagrams_.apply(first, second, is_union ? unions_ : intersections_, settle);
}

// Operands are halved where the highest bit of their handles changes. So sets that share most of
// their states share most of their partial results, and the work stays balanced.
template <typename Convert>
Diagram ConfigurationMachine::fold(Formula compound, std::size_t first, std::size_t end,
                                   Convert&& convert) {
  const Operands operands = formulas_.operands(compound);
  if (end - first == 1) {
    return convert(operands[first]);
  }
  const std::uint32_t bit = std::bit_floor(operands[first].id ^ operands[end - 1].id);
  std::size_t middle = first + 1;
  while (((operands[middle].id ^ operands[first].id) & bit) == 0) {
    ++middle;
  }
  const Diagram left = fold(compound, first, middle, convert);
  const Diagram right = fold(compound, middle, end, convert);
  return combine(formulas_.kind(compound) == Formulas::Kind::disjunction, left, right);
}

Diagram ConfigurationMachine::diagram_of_transition(Formula transition) {
  automaton_.budget().poll();
  if (!formulas_.has_guards(transition)) {
    return diagrams_.leaf(state_of(transition));
  }
  return transitions_.memoised(transition.id, [&] {
    if (formulas_.is_leaf(transition)) {
      return diagram_of_guard(automaton_.guard_of(transition));
    }
    return fold(transition, 0, formulas_.operands(transition).size(),
                [&](Formula part) { return diagram_of_transition(part); });
  });
}

Formula ConfigurationMachine::transition_of(Formula leaf) {
  const State state = formulas_.state_in(leaf);
  auto* source = dynamic_cast<RunSource*>(&automaton_.source(state));
  return source == nullptr ? automaton_.transition(leaf)
                           : dual_if(is_dual(leaf), source->factored(automaton_.key(state)));
}

Diagram ConfigurationMachine::moves_of_configuration(Formula configuration) {
  automaton_.budget().poll();
  if (is_constant(configuration)) {
    return diagrams_.leaf(state_of(configuration));
  }
  return configurations_.memoised(configuration.id, [&] {
    if (formulas_.is_leaf(configuration)) {
      return diagram_of_transition(transition_of(configuration));
    }
    return fold(configuration, 0, formulas_.operands(configuration).size(),
                [&](Formula part) { return moves_of_configuration(part); });
  });
}

Diagram ConfigurationMachine::moves(std::uint32_t state) {
  // Without letters there are no moves; sending every state to one says as little.
  if (diagram_algebra_ == nullptr && classes_.empty()) {
    return false_diagram;
  }
  return moves_of_configuration(
      limit_depth(automaton_, configuration_of(state), deepest_configuration));
}

std::uint32_t ConfigurationMachine::output(std::uint32_t state) {
  return formulas_.accepts(configuration_of(state)) ? 1 : 0;
}

Diagram RunMachine::moves(std::uint32_t state) {
  const Diagram all = ConfigurationMachine::moves(state);
  return diagrams().if_then_else(algebra_.closing(), false_diagram, all);
}

std::uint32_t RunMachine::output(std::uint32_t state) {
  const Diagram closings = algebra_.given(no_action, ConfigurationMachine::moves(state));
  const auto accepts = [&](std::uint32_t target) { return ConfigurationMachine::output(target); };
  return diagrams().map_leaves(closings, acceptances_, accepts).id;
}

Word RunMachine::ending(std::uint32_t left, std::uint32_t right) {
  const Diagram agree = diagrams().equate(Diagram{output(left)}, Diagram{output(right)});
  const std::vector<Variable> tests = diagrams().sparsest_model(diagrams().negate(agree)).value();
  return {algebra_.letter_with(no_action, tests)};
}

}  // namespace upto
