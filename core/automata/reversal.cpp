// Read backwards, an alternating automaton is deterministic: a state of the result is the set of
// states that accept the mirror image of what has been read. An NFA just turns its moves round.
#include "core/automata/reversal.h"

#include <algorithm>

#include "core/automata/nfa_conversion.h"
#include "core/base/run_interner.h"

namespace upto {
namespace {

// The letters on which formulas hold, when exactly the given states are true.
class Valuation {
 public:
  Valuation(Automaton& automaton, std::span<const State> sorted)
      : automaton_(automaton), algebra_(automaton.algebra()), true_states_(sorted) {}

  Guard letters_of(Formula formula) {
    const Formulas& formulas = automaton_.formulas();
    algebra_.budget().poll();
    if (formulas.kind(formula) == Formulas::Kind::guard) {
      return automaton_.guard_of(formula);
    }
    if (formulas.kind(formula) == Formulas::Kind::state) {
      const bool inside = std::ranges::binary_search(true_states_, formulas.state_in(formula));
      return inside != is_dual(formula) ? any_letter : no_letter;
    }
    return known_.memoised(formula.id, [&] {
      Guard letters = is_dual(formula) ? no_letter : any_letter;
      for (const Formula operand : formulas.operands(formula)) {
        const Guard part = letters_of(operand);
        letters =
            is_dual(formula) ? algebra_.disjoin(letters, part) : algebra_.conjoin(letters, part);
      }
      return letters;
    });
  }

 private:
  Automaton& automaton_;
  Algebra& algebra_;
  std::span<const State> true_states_;
  FlatMap<Guard> known_;
};

class BackwardStates final : public StateSource {
 public:
  BackwardStates(Automaton& automaton, State start)
      : automaton_(automaton),
        start_(start),
        states_(automaton.reachable_states(automaton.leaf(start))) {
    std::ranges::sort(states_);
  }

  Origin origin() const override { return Origin::table; }

  Formula initial() {
    std::vector<State> accepting;
    std::ranges::copy_if(states_, std::back_inserter(accepting), [&](State state) {
      return automaton_.formulas().accepts(automaton_.leaf(state));
    });
    return leaf_of(accepting);
  }

  Formula expand(std::uint32_t key) override {
    Algebra& algebra = automaton_.algebra();
    Valuation valuation(automaton_, sets_[key]);
    std::vector<Guard> letters;
    for (const State state : states_) {
      letters.push_back(valuation.letters_of(automaton_.transition(automaton_.leaf(state))));
    }
    std::vector<Guard> guards = letters;
    std::ranges::sort(guards);
    guards.erase(std::unique(guards.begin(), guards.end()), guards.end());
    const auto classes = representative_letters(algebra, guards);
    std::vector<Formula> moves;
    for (const LetterClass& alike : *classes) {
      algebra.budget().poll(states_.size());
      std::vector<State> next;
      for (std::size_t index = 0; index < states_.size(); ++index) {
        if (algebra.contains(letters[index], alike.letter)) {
          next.push_back(states_[index]);
        }
      }
      moves.push_back(automaton_.formulas().move(alike.guard, leaf_of(next)));
    }
    return automaton_.formulas().disjoin(moves);
  }

 private:
  Formula leaf_of(std::span<const State> sorted) {
    const std::uint32_t key = sets_.intern(sorted);
    return leaves_.memoised(key, [&] {
      return automaton_.add_state(*this, key, std::ranges::binary_search(sorted, start_));
    });
  }

  Automaton& automaton_;
  State start_;
  std::vector<State> states_;
  RunInterner<State> sets_;
  FlatMap<Formula> leaves_;
};

// Reversal commutes with the connectives, so only what alternates further on is determinised.
Formula mirror_of(Automaton& automaton, Formula configuration, FlatMap<Formula>& known) {
  Formulas& formulas = automaton.formulas();
  if (is_constant(configuration)) {
    return configuration;
  }
  automaton.budget().poll();
  return known.memoised(configuration.id, [&] {
    if (!has_alternation(automaton, configuration)) {
      return from_nfa(automaton, reversed(to_nfa(automaton, configuration), automaton.budget()));
    }
    if (!formulas.has_plain_states(configuration)) {
      return dual(mirror_of(automaton, dual(configuration), known));
    }
    if (formulas.is_leaf(configuration)) {
      const State start = formulas.state_in(configuration);
      return automaton.add_source<BackwardStates>(automaton, start).initial();
    }
    return formulas.rebuild(configuration,
                            [&](Formula part) { return mirror_of(automaton, part, known); });
  });
}

}  // namespace

Formula reversed_configuration(Automaton& automaton, Formula configuration) {
  FlatMap<Formula> known;
  return mirror_of(automaton, configuration, known);
}

}  // namespace upto
