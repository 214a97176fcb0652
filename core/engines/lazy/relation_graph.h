// The formulas of a relation, numbered densely, for the procedures that ask what it implies.
#pragma once

#include <span>
#include <vector>

#include "core/automata/automaton.h"

namespace upto {

// Twice the number of a vertex, plus one for its dual.
using Literal = std::uint32_t;

// Each vertex is a state, or the conjunction of earlier literals. Vertex 0 is `true`.
class RelationGraph {
 public:
  struct Vertex {
    bool is_state;
    std::span<const Literal> operands;
  };

  explicit RelationGraph(Automaton& automaton)
      : formulas_(automaton.formulas()), budget_(automaton.budget()) {
    literal_of(true_formula);
  }

  Literal literal_of(Formula formula) {
    const Formula plain = formula_at(node_of(formula));
    return (formula.id & 1) | literals_.memoised(plain.id, [&] {
      budget_.poll();
      std::vector<Literal> operands;
      for (const Formula operand : formulas_.operands(plain)) {
        operands.push_back(literal_of(operand));
      }
      vertices_.push_back({formulas_.is_leaf(plain), operands_.copy(operands)});
      return static_cast<Literal>(2 * (vertices_.size() - 1));
    });
  }

  void relate(Literal left, Literal right) { pairs_.emplace_back(left, right); }

  std::span<const Vertex> vertices() const { return vertices_; }
  std::span<const std::pair<Literal, Literal>> pairs() const { return pairs_; }
  Budget& budget() const { return budget_; }

 private:
  const Formulas& formulas_;
  Budget& budget_;
  FlatMap<Literal> literals_;
  std::vector<Vertex> vertices_;
  Arena<Literal> operands_;
  std::vector<std::pair<Literal, Literal>> pairs_;
};

}  // namespace upto
