// State reduction that keeps alternation. D'Antoni, Kincaid and Wang, "A Symbolic Decision
// Procedure for Symbolic Alternating Finite Automata", suggest it.
//
// A state may be replaced by any other of the same language, by induction on the length of a word.
// Counterexamples to earlier comparisons leave each state one candidate, so there is one run of
// `congruence` for each state, not one for each pair.
#include "core/engines/reduce/equivalent_states.h"

#include "core/automata/membership.h"
#include "core/automata/nfa_conversion.h"
#include "core/base/bounded_work.h"
#include "core/engines/reduce/classifier.h"
#include "core/engines/search.h"

namespace upto {
namespace {

// A state that takes more to compare is kept.
constexpr std::uint64_t most_work_for_a_state = 2'000'000;

// Formulas with each state replaced by the first of its language.
class StateMerger {
 public:
  StateMerger(Automaton& automaton, Stats& stats)
      : automaton_(automaton), formulas_(automaton.formulas()), stepper_(automaton), stats_(stats) {
    classify(true_formula);
  }

  Formula rewrite(Formula formula) {
    automaton_.budget().poll();
    if (formulas_.kind(formula) == Formulas::Kind::guard) {
      return automaton_.algebra().satisfiable(automaton_.guard_of(formula)) ? formula
                                                                            : false_formula;
    }
    return rewritten_.memoised(formula.id, [&] {
      if (formulas_.is_leaf(formula)) {
        return classify(formula);
      }
      std::vector<Formula> operands;
      for (const Formula operand : formulas_.operands(formula)) {
        operands.push_back(rewrite(operand));
      }
      return formulas_.kind(formula) == Formulas::Kind::conjunction ? formulas_.conjoin(operands)
                                                                    : formulas_.disjoin(operands);
    });
  }

 private:
  Formula classify(Formula state) {
    const auto holds = [&](Formula item, const Word& word) {
      return accepts(automaton_, item, word);
    };
    const auto separate = [&](Formula left, Formula right) {
      Stats comparison;
      const Problem problem{automaton_, stepper_, Problem::Relation::equal, left, right};
      std::optional<Word> word = search(problem, "congruence", comparison);
      stats_.explored += comparison.explored;
      stats_.count("comparisons", 1);
      return word;
    };
    Formula first = state;
    if (!within_work(automaton_.budget(), most_work_for_a_state,
                     [&] { first = classes_.classify(state, holds, separate); })) {
      stats_.count("undecided_states", 1);
    }
    return first;
  }

  Automaton& automaton_;
  Formulas& formulas_;
  Stepper stepper_;
  Stats& stats_;
  Classifier<Formula, Word> classes_{false_formula};
  FlatMap<Formula> rewritten_;
};

}  // namespace

ReducedAfa merge_equivalent_states(Automaton& automaton, Formula configuration, Stats& stats) {
  stats.count("states_before", reachable_leaves(automaton, configuration).size());
  const Formulas& formulas = automaton.formulas();
  StateMerger merger(automaton, stats);
  ReducedAfa afa;
  FlatMap<bool> is_kept;
  const auto rewrite_and_keep = [&](Formula formula) {
    const Formula rewritten = merger.rewrite(formula);
    for (const Formula leaf : formulas.leaves(rewritten)) {
      if (formulas.kind(leaf) == Formulas::Kind::state && is_kept.try_insert(leaf.id, true)) {
        afa.states.push_back(leaf);
      }
    }
    return rewritten;
  };
  afa.initial = rewrite_and_keep(configuration);
  while (afa.transitions.size() < afa.states.size()) {
    const Formula state = afa.states[afa.transitions.size()];
    afa.transitions.push_back(rewrite_and_keep(automaton.transition(state)));
  }
  return afa;
}

}  // namespace upto
