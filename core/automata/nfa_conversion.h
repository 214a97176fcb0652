// From symbolic NFAs to the states of an s-AFA, and back.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "core/automata/automaton.h"
#include "core/automata/nfa.h"

namespace upto {

// The states of an NFA. Each gets a formula only when one is asked for, so an engine that takes
// the table itself pays for none.
class NfaSource : public StateSource {
 public:
  // `guards` gives each label's meaning.
  NfaSource(Automaton& automaton, std::shared_ptr<const Nfa> table, std::vector<Guard> guards);

  Origin origin() const override { return Origin::table; }
  Formula expand(std::uint32_t key) override;

  Formula leaf(std::uint32_t state);
  Formula initial();
  const Nfa& table() const { return *table_; }
  // `no_letter` where the label's guard is unsatisfiable.
  Guard guard(std::uint32_t label) const { return guards_[label]; }

 private:
  Automaton& automaton_;
  std::shared_ptr<const Nfa> table_;
  std::vector<Guard> guards_;
  std::vector<Formula> leaves_;
};

// The source of `formula`, if that is a plain state of an NFA's table.
NfaSource* nfa_source_of(Automaton& automaton, Formula formula);

// The operands of a disjunction, or else the formula alone.
std::vector<Formula> disjuncts_of(const Formulas& formulas, Formula formula);

// Makes the symbolic NFA whose states are the conjunctions that some configurations reach.
// Without alternation those are single states; with it, there can be exponentially many.
class NfaExpansion {
 public:
  explicit NfaExpansion(Automaton& automaton) : automaton_(automaton) {}

  // Adds all that `configuration` reaches, and returns the states whose union it is.
  StateList add(Formula configuration);

  // It has no initial states. Its moves come in no particular order.
  Nfa take() { return std::move(nfa_); }
  // The configuration that a state stands for.
  Formula formula_of(std::uint32_t state) const;

 private:
  // A row of a table, or with no table, the id of a conjunction.
  struct Meaning {
    std::uint32_t table;
    std::uint32_t key;
  };

  struct Table {
    NfaSource* source;
    StateList state_of;
  };

  std::uint32_t state_of_cube(Formula cube);
  std::uint32_t state_of_row(std::uint32_t table, std::uint32_t row);
  void append_moves_of_row(Meaning meaning);
  void append_moves_of_cube(Formula cube);
  std::vector<Formula> cubes(Formula configuration);

  Automaton& automaton_;
  Nfa nfa_;
  std::vector<Meaning> meanings_;
  std::vector<Table> tables_;
  FlatMap<std::uint32_t> table_numbers_;
  FlatMap<std::uint32_t> cube_states_;
};

// The trimmed symbolic NFA of a configuration, with one move at most between any two states.
Nfa to_nfa(Automaton& automaton, Formula configuration);

// Adds the states of a symbolic NFA to `automaton`, and returns its initial configuration.
Formula from_nfa(Automaton& automaton, Nfa nfa);

// The states that `configuration` reaches, a state and its dual being two, in order of discovery.
std::vector<Formula> reachable_leaves(Automaton& automaton, Formula configuration);

// Whether `configuration`, or a transition that it reaches, conjoins states.
bool has_alternation(Automaton& automaton, Formula configuration);

}  // namespace upto
