// Bisimulation up to congruence with configurations as decision diagrams: the second choice of
// D'Antoni, Kincaid and Wang, "A Symbolic Decision Procedure for Symbolic Alternating Finite
// Automata".
//
// Diagrams are canonical, so equivalent configurations are one handle; in return, a step must
// substitute into a diagram. A pair is skipped when the equivalences of the earlier pairs imply
// its own, which one incremental SAT solver decides.
#include <algorithm>
#include <queue>

#include "core/algebra/diagrams.h"
#include "core/engines/engines.h"
#include "core/engines/sat/sat_solver.h"

namespace upto {
namespace {

class CongruenceOnDiagrams final : public Engine {
 public:
  explicit CongruenceOnDiagrams(const Problem& problem)
      : problem_(problem),
        formulas_(problem.automaton.formulas()),
        budget_(problem.automaton.budget()),
        diagrams_(budget_),
        solver_(budget_) {}

  Progress step() override {
    if (pairs_.empty()) {
      const auto [left, right] = problem_.as_equality();
      const Diagram first = diagram_of(left);
      return offer({first, diagram_of(right), 0, {}}) ? Progress::fails : Progress::running;
    }
    if (waiting_.empty()) {
      return Progress::holds;
    }
    const std::uint32_t index = waiting_.top().second;
    waiting_.pop();
    const Pair pair = pairs_[index];
    if (!relate(pair)) {
      return Progress::running;
    }
    relation_.push_back(index);
    std::vector<Formula> states;
    for (const Diagram side : {pair.left, pair.right}) {
      for (const Variable variable : diagrams_.support(side)) {
        states.push_back(states_[variable]);
      }
    }
    for (const Choice choice : problem_.stepper.choices(states)) {
      const Diagram left = successor(pair.left, choice);
      if (offer({left, successor(pair.right, choice), index, problem_.stepper.letter(choice)})) {
        return Progress::fails;
      }
    }
    return Progress::running;
  }

  Word counterexample() override {
    Word word;
    for (std::size_t at = pairs_.size() - 1; at != 0; at = pairs_[at].parent) {
      word.push_back(pairs_[at].letter);
    }
    std::ranges::reverse(word);
    return word;
  }

  Formula invariant() override {
    FlatMap<Formula> known;
    std::vector<Formula> implications;
    for (const std::uint32_t index : relation_) {
      const Formula left = formula_of(pairs_[index].left, known);
      const Formula right = formula_of(pairs_[index].right, known);
      implications.push_back(formulas_.disjoin(dual(left), right));
      implications.push_back(formulas_.disjoin(left, dual(right)));
    }
    return formulas_.conjoin(implications);
  }

  void report(Stats& stats) const override {
    stats.explored += relation_.size();
    stats.solver_calls += solver_.calls();
  }

 private:
  struct Pair {
    Diagram left;
    Diagram right;
    std::uint32_t parent;
    Letter letter;
  };
  // A pair's size, and its index.
  using Entry = std::pair<std::size_t, std::uint32_t>;

  // Queues a pair unless it is known. True if its sides disagree on the empty word.
  bool offer(const Pair& pair) {
    budget_.poll();
    if (!seen_.try_insert(pair_key(pair.left.id, pair.right.id), true)) {
      return false;
    }
    pairs_.push_back(pair);
    if (pair.left != pair.right) {
      const std::size_t size = problem_.shortest ? 0
                                                 : diagrams_.nodes_of(pair.left).size() +
                                                       diagrams_.nodes_of(pair.right).size();
      waiting_.emplace(size, pairs_.size() - 1);
    }
    return accepts(pair.left) != accepts(pair.right);
  }

  // Adds the pair's equivalence to the solver, unless it is implied already.
  bool relate(const Pair& pair) {
    const int left = literal_of(pair.left);
    const int right = literal_of(pair.right);
    const auto can_separate = [&](int accepting, int rejecting) {
      solver_.assume(accepting);
      solver_.assume(-rejecting);
      return solver_.satisfiable();
    };
    if (!can_separate(right, left) && !can_separate(left, right)) {
      return false;
    }
    solver_.add({-left, right});
    solver_.add({left, -right});
    return true;
  }

  bool accepts(Diagram diagram) const {
    while (!diagrams_.is_leaf(diagram)) {
      const bool is_final = formulas_.accepts(states_[diagrams_.variable(diagram)]);
      diagram = is_final ? diagrams_.high(diagram) : diagrams_.low(diagram);
    }
    return diagram == true_diagram;
  }

  Diagram successor(Diagram diagram, Choice choice) {
    Diagrams::Memo memo;
    return diagrams_.compose(diagram, memo, [&](Variable variable) {
      return diagram_of(problem_.stepper.step(states_[variable], choice));
    });
  }

  // States get their variables in the order of discovery, which keeps related ones together.
  Diagram diagram_of(Formula configuration) {
    budget_.poll();
    return diagram_by_formula_.memoised(configuration.id, [&] {
      if (is_dual(configuration)) {
        return diagrams_.negate(diagram_of(dual(configuration)));
      }
      if (formulas_.is_leaf(configuration)) {
        states_.push_back(configuration);
        state_literals_.push_back(solver_.fresh_variable());
        return diagrams_.literal(static_cast<Variable>(states_.size() - 1));
      }
      std::vector<Diagram> operands;
      for (const Formula operand : formulas_.operands(configuration)) {
        operands.push_back(diagram_of(operand));
      }
      return diagrams_.conjoin(std::move(operands));
    });
  }

  Formula formula_of(Diagram diagram, FlatMap<Formula>& known) {
    budget_.poll();
    if (diagrams_.is_leaf(diagram)) {
      return constant_formula(diagram == true_diagram);
    }
    return known.memoised(diagram.id, [&] {
      const Formula state = states_[diagrams_.variable(diagram)];
      const Formula high = formulas_.conjoin(state, formula_of(diagrams_.high(diagram), known));
      const Formula low = formulas_.conjoin(dual(state), formula_of(diagrams_.low(diagram), known));
      return formulas_.disjoin(high, low);
    });
  }

  int literal_of(Diagram diagram) {
    budget_.poll();
    return literals_.memoised(diagram.id, [&] {
      const int node = solver_.fresh_variable();
      if (diagrams_.is_leaf(diagram)) {
        solver_.add({diagram == true_diagram ? node : -node});
        return node;
      }
      const int state = state_literals_[diagrams_.variable(diagram)];
      const int high = literal_of(diagrams_.high(diagram));
      const int low = literal_of(diagrams_.low(diagram));
      solver_.add({-state, -node, high});
      solver_.add({-state, node, -high});
      solver_.add({state, -node, low});
      solver_.add({state, node, -low});
      return node;
    });
  }

  Problem problem_;
  Formulas& formulas_;
  Budget& budget_;
  Diagrams diagrams_;
  SatSolver solver_;
  std::vector<Formula> states_;      // by variable
  std::vector<int> state_literals_;  // by variable
  FlatMap<Diagram> diagram_by_formula_;
  FlatMap<int> literals_;
  std::vector<Pair> pairs_;
  FlatMap<bool> seen_;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> waiting_;
  std::vector<std::uint32_t> relation_;
};

}  // namespace

std::unique_ptr<Engine> make_congruence_bdd(const Problem& problem) {
  return std::make_unique<CongruenceOnDiagrams>(problem);
}

}  // namespace upto
