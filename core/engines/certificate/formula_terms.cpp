#include "core/engines/certificate/formula_terms.h"

#include <algorithm>

namespace upto {
namespace {

// Some solvers parse by recursion.
constexpr std::uint8_t deepest_nesting = 40;

}  // namespace

FormulaTerms::FormulaTerms(const Automaton& automaton, std::span<const Formula> roots)
    : formulas_(automaton.formulas()), budget_(automaton.budget()), uses_(formulas_.node_count()) {
  for (const std::uint32_t node : count_uses(roots)) {
    if (formulas_.is_leaf(formula_at(node))) {
      leaves_.push_back(formula_at(node));
    } else if (!is_constant(formula_at(node))) {
      choose_name(formula_at(node));
    }
  }
  std::ranges::stable_sort(named_parts_, {}, &NamedPart::layer);
}

// Returns the nodes in use, operands first.
std::vector<std::uint32_t> FormulaTerms::count_uses(std::span<const Formula> roots) {
  std::vector<std::uint32_t> nodes;
  const auto use = [&](Formula formula) {
    budget_.poll();
    std::uint8_t& count = uses_[node_of(formula)].count;
    if (count == 0) {
      nodes.push_back(node_of(formula));
    }
    count = count == 0 ? 1 : 2;
  };
  std::ranges::for_each(roots, use);
  for (std::size_t next = 0; next < nodes.size(); ++next) {
    for (const Formula operand : formulas_.operands(formula_at(nodes[next]))) {
      use(operand);
    }
  }
  std::ranges::sort(nodes);
  return nodes;
}

void FormulaTerms::choose_name(Formula compound) {
  Use& use = uses_[node_of(compound)];
  for (const Formula operand : formulas_.operands(compound)) {
    budget_.poll();
    use.nesting = std::max(use.nesting, uses_[node_of(operand)].nesting);
    use.layers = std::max(use.layers, uses_[node_of(operand)].layers);
  }
  if (++use.nesting >= deepest_nesting || use.count > 1) {
    use.is_named = true;
    use.nesting = 0;
    named_parts_.push_back({compound, use.layers++});
  }
}

std::string FormulaTerms::name_of(Formula plain) const {
  switch (formulas_.kind(plain)) {
    case Formulas::Kind::state:
      return "q" + std::to_string(formulas_.state_in(plain).id);
    case Formulas::Kind::guard:
      return "g" + std::to_string(formulas_.guard_in(plain).id);
    default:
      return "t" + std::to_string(node_of(plain));
  }
}

void FormulaTerms::append_term(Formula formula, std::string& text) const {
  budget_.poll();
  if (is_constant(formula)) {
    text += formula == true_formula ? "true" : "false";
  } else if (!formulas_.is_leaf(formula) && !uses_[node_of(formula)].is_named) {
    append_definition(formula, text);
  } else if (is_dual(formula)) {
    text += "(not " + name_of(dual(formula)) + ")";
  } else {
    text += name_of(formula);
  }
}

void FormulaTerms::append_definition(Formula compound, std::string& text,
                                     std::string_view separator) const {
  text += is_dual(compound) ? "(or" : "(and";
  for (const Formula operand : formulas_.operands(compound)) {
    text += separator;
    append_term(operand, text);
  }
  text += ')';
}

}  // namespace upto
