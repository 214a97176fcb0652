// The disjunctive normal form of moves.h.
#include <algorithm>
#include <unordered_map>

#include "core/automata/moves.h"

namespace upto {
namespace {

using Cubes = std::vector<Formula>;

class CubeLister {
 public:
  explicit CubeLister(Automaton& automaton)
      : formulas_(automaton.formulas()), budget_(automaton.budget()) {}

  Cubes of(Formula formula) {
    budget_.poll();
    if (formulas_.depth(formula) <= 1) {
      const Operands operands = formulas_.operands(formula);
      const bool is_disjunction = formulas_.kind(formula) == Formulas::Kind::disjunction;
      return is_disjunction ? Cubes(operands.begin(), operands.end()) : Cubes{formula};
    }
    if (const auto found = known_.find(formula); found != known_.end()) {
      return found->second;
    }
    Cubes cubes = is_dual(formula) ? of_disjunction(formula) : of_conjunction(formula);
    return known_.emplace(formula, std::move(cubes)).first->second;
  }

 private:
  Cubes of_disjunction(Formula formula) {
    Cubes cubes;
    for (const Formula operand : formulas_.operands(formula)) {
      const Cubes part = of(operand);
      cubes.insert(cubes.end(), part.begin(), part.end());
    }
    return minimal(std::move(cubes));
  }

  Cubes of_conjunction(Formula formula) {
    const auto only_leaves = [&](Formula part) {
      return formulas_.is_leaf(part) ? part : true_formula;
    };
    Cubes cubes{formulas_.rebuild(formula, only_leaves)};
    for (const Formula operand : formulas_.operands(formula)) {
      if (formulas_.is_leaf(operand)) {
        continue;
      }
      Cubes products;
      for (const Formula added : of(operand)) {
        for (const Formula cube : cubes) {
          budget_.poll();
          products.push_back(formulas_.conjoin(cube, added));
        }
      }
      std::erase(products, false_formula);
      cubes = minimal(std::move(products));
    }
    return cubes;
  }

  std::size_t size_of(Formula cube) const {
    return formulas_.is_leaf(cube) ? 1 : formulas_.operands(cube).size();
  }

  std::span<const Formula> leaves_of(const Formula& cube) const {
    return {formulas_.is_leaf(cube) ? &cube : formulas_.operands(cube).first, size_of(cube)};
  }

  // Only a shorter cube can absorb another.
  Cubes minimal(Cubes cubes) {
    std::ranges::sort(cubes, {}, [&](Formula cube) { return std::pair(size_of(cube), cube); });
    cubes.erase(std::unique(cubes.begin(), cubes.end()), cubes.end());
    Cubes kept;
    std::size_t shorter = 0;
    for (const Formula& cube : cubes) {
      while (shorter < kept.size() && size_of(kept[shorter]) < size_of(cube)) {
        ++shorter;
      }
      budget_.poll(1 + shorter);
      const auto absorbs = [&](const Formula& other) {
        return std::ranges::includes(leaves_of(cube), leaves_of(other));
      };
      if (std::ranges::none_of(std::span(kept).first(shorter), absorbs)) {
        kept.push_back(cube);
      }
    }
    return kept;
  }

  Formulas& formulas_;
  Budget& budget_;
  std::unordered_map<Formula, Cubes> known_;
};

}  // namespace

std::vector<Formula> cubes_of(Automaton& automaton, Formula configuration) {
  return CubeLister(automaton).of(configuration);
}

// Only the deepest parts are rewritten, and each into the normal form that suits it: the cubes of
// a complement are as many as the clauses of what it complements.
Formula limit_depth(Automaton& automaton, Formula configuration, std::uint32_t depth) {
  Formulas& formulas = automaton.formulas();
  if (formulas.depth(configuration) <= std::max(depth, 2U)) {
    return configuration;
  }
  if (!formulas.has_plain_states(configuration)) {
    return dual(limit_depth(automaton, dual(configuration), depth));
  }
  if (formulas.has_dual_states(configuration) && depth > 2) {
    return formulas.rebuild(configuration,
                            [&](Formula part) { return limit_depth(automaton, part, depth - 1); });
  }
  return formulas.disjoin(cubes_of(automaton, configuration));
}

}  // namespace upto
