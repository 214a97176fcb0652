// Terms as states, by Antimirov's partial derivatives.
//
// A state is a term that must match the whole rest of the word. So a lookahead is one more
// conjunct, which alternation gives for nothing. A lookbehind depends on what has been read, and
// a state carries that as its history, which each letter advances deterministically.
#pragma once

#include <optional>
#include <vector>

#include "core/automata/expressions.h"
#include "core/automata/histories.h"

namespace upto {

class Derivatives final : public StateSource {
 public:
  Derivatives(Automaton& automaton, Expressions& expressions);

  Origin origin() const override { return Origin::expression; }
  Formula expand(std::uint32_t key) override;
  Lengths lengths(std::uint32_t key) const override;

  Formula configuration_of(Term term) { return configuration_at(term, histories_.initial(term)); }
  // A term for the same language, without assertions, so that it means the same anywhere.
  Term term_of(Formula configuration);

  // States of one family differ in one bound of one counter, and more slack accepts more.
  struct Counter {
    std::uint32_t family;
    std::uint32_t slack;
  };
  std::optional<Counter> counter_of(std::uint32_t key);

 private:
  struct Position {
    Term term;
    History history;
  };

  // Where the rest of the word meets `condition` and starts with a letter of `guard`, `residual`
  // is what remains to be matched.
  struct Derivative {
    Formula condition;
    Guard guard;
    Term residual;
  };

  struct HistoryMove {
    Guard guard;
    History next;
  };

  class Deriver;

  Formula configuration_at(Term term, History history);
  Formula make_configuration(Position position);
  // What the rest of the word must be for `term` to match the empty word here.
  Formula empty_condition(Term term, History history);
  Formula lookbehind_condition(Term lookbehind, History history);
  std::vector<Derivative> derivatives_of(Term term, History history);
  Formula move_to(Guard guard, Term residual, History history);
  std::span<const HistoryMove> history_moves(History history);
  std::vector<Thread> thread_transitions(History history);

  Automaton& automaton_;
  Formulas& formulas_;
  Expressions& expressions_;
  Histories histories_;
  std::vector<Position> states_;
  FlatMap<Formula> configurations_;
  FlatMap<Formula> empty_conditions_;
  FlatMap<std::span<const HistoryMove>> known_history_moves_;
  Arena<HistoryMove> history_moves_;
  RunInterner<std::uint32_t> families_;
};

}  // namespace upto
