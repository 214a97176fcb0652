// From a formula's tree to a configuration, in linear size.
#include <memory>
#include <unordered_set>

#include "core/algebra/diagram_algebra.h"
#include "core/syntax/guards.h"
#include "core/syntax/ltlf/temporal_states.h"
#include "core/syntax/ltlf/tree.h"

namespace upto {
namespace ltlf {
namespace {

// A clause of this many propositions becomes one guard, and so splits the letters only in two.
constexpr std::size_t fewest_merged_literals = 6;

struct Subformula {
  Subformula operator!() const { return {node, !negated}; }

  std::uint32_t node;
  bool negated = false;
};

class Translation {
 public:
  Translation(const Tree& tree, Builder& builder)
      : tree_(tree),
        builder_(builder),
        formulas_(builder.formulas()),
        states_(TemporalStates::of(builder)) {}

  // The traces that satisfy `formula`. As a part of a transition, this is X `formula`.
  Formula traces_of(Subformula formula) {
    return states_.without_empty_word(configuration(formula));
  }

 private:
  // Whether `formula` is the conjunction of its operands, under their signs in `gather`.
  bool is_conjunction(Subformula formula) const {
    const Operator op = tree_.nodes[formula.node].op;
    return formula.negated ? op == Operator::disjunction || op == Operator::implication
                           : op == Operator::conjunction;
  }

  Subformula without_negations(Subformula formula) const {
    while (tree_.nodes[formula.node].op == Operator::negation) {
      formula = {tree_.nodes[formula.node].left, !formula.negated};
    }
    return formula;
  }

  bool is_always(Subformula formula) const {
    return tree_.nodes[formula.node].op ==
           (formula.negated ? Operator::eventually : Operator::always);
  }

  // The conjuncts of `formula`, however they are bracketed. G(a & G b) = G(a & b).
  std::vector<Subformula> gather(Subformula formula, bool is_under_always = false) {
    std::vector<Subformula> conjuncts;
    waiting_.push_back(formula);
    while (!waiting_.empty()) {
      builder_.budget().poll();
      const Subformula part = without_negations(waiting_.back());
      waiting_.pop_back();
      const Node& node = tree_.nodes[part.node];
      if (is_under_always && is_always(part)) {
        waiting_.push_back({node.left, part.negated});
      } else if (is_conjunction(part)) {
        waiting_.push_back({node.right, part.negated});
        waiting_.push_back({node.left, node.op == Operator::disjunction});
      } else {
        conjuncts.push_back(part);
      }
    }
    return conjuncts;
  }

  // Agrees with `formula` on every non-empty word. An until has a state already, so the Boolean
  // operators above it need none.
  Formula configuration(Subformula formula) {
    builder_.budget().poll();
    formula = without_negations(formula);
    if (tree_.nodes[formula.node].has_until && is_conjunction(!formula)) {
      return dual(configuration(!formula));
    }
    if (!tree_.nodes[formula.node].has_until || !is_conjunction(formula)) {
      return states_.configuration_with(transition(formula));
    }
    std::vector<Formula> parts;
    std::vector<Subformula> others;
    for (const Subformula part : gather(formula)) {
      if (tree_.nodes[part.node].has_until) {
        parts.push_back(configuration(part));
      } else {
        others.push_back(part);
      }
    }
    parts.push_back(states_.configuration_with(transition_of_all(others)));
    return formulas_.conjoin(parts);
  }

  Formula transition(Subformula formula) {
    builder_.budget().poll();
    formula = without_negations(formula);
    if (is_conjunction(formula)) {
      return transition_of_all(gather(formula));
    }
    if (is_conjunction(!formula)) {
      return dual(transition_of_all(gather(!formula)));
    }
    return dual_if(formula.negated, transition_of(tree_.nodes[formula.node]));
  }

  Formula transition_of(const Node& node) {
    const Subformula operand{node.left};
    switch (node.op) {
      case Operator::atom:
        return atom(node.left);
      case Operator::truth:
        return true_formula;
      case Operator::falsity:
        return false_formula;
      case Operator::next:
        return traces_of(operand);
      case Operator::weak_next:
        return dual(traces_of(!operand));
      case Operator::eventually:
        return dual(always(!operand));
      case Operator::always:
        return always(operand);
      default:
        const Formula left = transition(operand);
        return combine(node.op, left, transition({node.right}));
    }
  }

  Formula always(Subformula operand) {
    return dual(states_.until(true_formula, dual(transition_of_all(gather(operand, true)))));
  }

  Formula combine(Operator op, Formula left, Formula right) {
    switch (op) {
      case Operator::until:
        return states_.until(left, right);
      case Operator::release:
        return dual(states_.until(dual(left), dual(right)));
      case Operator::weak_until:  // a W b = b R (a | b)
        return combine(Operator::release, right, formulas_.disjoin(left, right));
      case Operator::strong_release:  // a M b = b U (a & b)
        return states_.until(right, formulas_.conjoin(left, right));
      case Operator::exclusive_or:
        return dual(combine(Operator::equivalence, left, right));
      default:
        const Formula forwards = formulas_.disjoin(dual(left), right);
        return formulas_.conjoin(forwards, formulas_.disjoin(left, dual(right)));
    }
  }

  Formula transition_of_all(std::span<const Subformula> conjuncts) {
    std::vector<Formula> parts;
    std::vector<Formula> literals;
    for (const Subformula part : conjuncts) {
      const bool is_literal = tree_.nodes[part.node].op == Operator::atom;
      (is_literal ? literals : parts).push_back(transition(part));
    }
    if (has_propositions() && literals.size() >= fewest_merged_literals) {
      parts.push_back(formulas_.guard(merge(literals)));
    } else {
      parts.insert(parts.end(), literals.begin(), literals.end());
    }
    return formulas_.conjoin(parts);
  }

  Guard merge(std::span<const Formula> literals) {
    std::vector<Diagram> diagrams;
    for (const Formula literal : literals) {
      diagrams.push_back(diagram_of(builder_.automaton().guard_of(literal)));
    }
    return guard_of(builder_.algebra_as<DiagramAlgebra>().diagrams().conjoin(std::move(diagrams)));
  }

  bool has_propositions() const { return builder_.alphabet().kind == Alphabet::Kind::props; }

  Formula atom(std::uint32_t number) {
    return atoms_.memoised(number, [&] { return formulas_.guard(read_atom(tree_.atoms[number])); });
  }

  Guard read_atom(Extent extent) {
    if (has_propositions()) {
      return builder_.algebra_as<DiagramAlgebra>().proposition(tree_.text_of(extent));
    }
    try {
      return read_smt_guard(tree_.text_of(extent), builder_);
    } catch (const Error& error) {
      Place place = place_of(tree_.text, extent.begin);
      if (error.place().line > 1) {
        place = {place.line + error.place().line - 1, error.place().column};
      } else if (error.place().line == 1) {
        place.column += error.place().column - 1;
      }
      throw Error(error.kind(), error.what(), place);
    }
  }

  const Tree& tree_;
  Builder& builder_;
  Formulas& formulas_;
  TemporalStates& states_;
  FlatMap<Formula> atoms_;
  std::vector<Subformula> waiting_;
};

class TraceRules final : public WordRules {
 public:
  Formula universe(Builder& builder) const override {
    return TemporalStates::of(builder).non_empty();
  }
};

const TraceRules trace_rules;

class TemporalLanguage final : public Language {
 public:
  TemporalLanguage(Declaration declaration, std::shared_ptr<const Tree> tree, std::uint32_t root)
      : Language(std::move(declaration)), tree_(std::move(tree)), root_(root) {}

  Formula build(Builder& builder) const override {
    return Translation(*tree_, builder).traces_of({root_});
  }

  std::vector<Conjunct> conjuncts() const override {
    std::vector<Conjunct> found;
    if (tree_->nodes[root_].op != Operator::conjunction) {
      return found;
    }
    for (std::vector<std::uint32_t> waiting{root_}; !waiting.empty();) {
      const std::uint32_t part = waiting.back();
      waiting.pop_back();
      const Node& node = tree_->nodes[part];
      if (node.op == Operator::conjunction) {
        waiting.push_back(node.right);
        waiting.push_back(node.left);
      } else {
        found.push_back({std::string(tree_->text_of(node.extent)),
                         std::make_shared<TemporalLanguage>(declaration_of(part), tree_, part)});
      }
    }
    return found;
  }

 private:
  // Names only the propositions of the subtree, so that all conjuncts together stay linear.
  Declaration declaration_of(std::uint32_t subtree) const {
    if (declaration().alphabet.kind != Alphabet::Kind::props) {
      return {declaration().alphabet, &trace_rules};
    }
    Declaration part{{Alphabet::Kind::props}, &trace_rules};
    std::unordered_set<std::uint32_t> seen;
    for (std::uint32_t at = tree_->nodes[subtree].first; at <= subtree; ++at) {
      const Node& node = tree_->nodes[at];
      if (node.op == Operator::atom && seen.insert(node.left).second) {
        part.alphabet.names.emplace_back(tree_->text_of(tree_->atoms[node.left]));
      }
    }
    return part;
  }

  std::shared_ptr<const Tree> tree_;
  std::uint32_t root_;
};

}  // namespace
}  // namespace ltlf

LanguagePointer parse_ltlf(std::string_view text, LtlfSyntax syntax, const Alphabet& alphabet,
                           Budget& budget) {
  const bool has_terms = alphabet.kind == Alphabet::Kind::smt;
  if (!has_terms && alphabet.kind != Alphabet::Kind::props &&
      alphabet.kind != Alphabet::Kind::unspecified) {
    throw Error(ErrorKind::alphabet_mismatch,
                "an LTLf formula needs a props or smt alphabet, not " +
                    std::string(name_of(alphabet.kind)));
  }
  const auto tree = std::make_shared<ltlf::Tree>(ltlf::parse_tree(text, syntax, has_terms, budget));
  Declaration declaration{alphabet, &ltlf::trace_rules, tree->warnings};
  if (!has_terms) {
    Alphabet mentioned{Alphabet::Kind::props};
    for (const ltlf::Extent atom : tree->atoms) {
      mentioned.names.emplace_back(tree->text_of(atom));
    }
    declaration.alphabet.join(mentioned);
  }
  return std::make_shared<ltlf::TemporalLanguage>(std::move(declaration), tree, tree->root());
}

}  // namespace upto
