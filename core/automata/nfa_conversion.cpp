#include "core/automata/nfa_conversion.h"

#include <algorithm>

#include "core/automata/moves.h"

namespace upto {
namespace {

constexpr std::uint32_t no_table = 0xFFFFFFFF;

// Visits each formula with states in `configuration` and in the transitions that it reaches,
// until `visit` returns false.
template <typename Visit>
void walk_reachable(Automaton& automaton, Formula configuration, Visit&& visit) {
  const Formulas& formulas = automaton.formulas();
  std::vector<bool> seen;
  std::vector<Formula> queue;
  const auto reach = [&](Formula formula) {
    automaton.budget().poll();
    if (formula.id >= seen.size()) {
      seen.resize(2 * std::size_t{formula.id} + 2);
    }
    const bool has_states = formulas.has_plain_states(formula) || formulas.has_dual_states(formula);
    if (has_states && !seen[formula.id]) {
      seen[formula.id] = true;
      queue.push_back(formula);
    }
  };
  reach(configuration);
  for (std::size_t next = 0; next < queue.size() && visit(queue[next]); ++next) {
    const Formula formula = queue[next];
    if (formulas.is_leaf(formula)) {
      reach(automaton.transition(formula));
    }
    for (const Formula operand : formulas.operands(formula)) {
      reach(operand);
    }
  }
}

}  // namespace

NfaSource::NfaSource(Automaton& automaton, std::shared_ptr<const Nfa> table,
                     std::vector<Guard> guards)
    : automaton_(automaton),
      table_(std::move(table)),
      guards_(std::move(guards)),
      leaves_(table_->size()) {
  for (Guard& meaning : guards_) {
    automaton.budget().poll();
    meaning = automaton.algebra().satisfiable(meaning) ? meaning : no_letter;
  }
}

Formula NfaSource::leaf(std::uint32_t state) {
  if (!leaves_[state].valid()) {
    leaves_[state] = automaton_.add_state(*this, state, table_->accepting[state] != 0);
  }
  return leaves_[state];
}

Formula NfaSource::initial() {
  std::vector<Formula> states;
  for (const std::uint32_t state : table_->initial) {
    automaton_.budget().poll();
    states.push_back(leaf(state));
  }
  return automaton_.formulas().disjoin(states);
}

Formula NfaSource::expand(std::uint32_t key) {
  const std::span<const Nfa::Move> row = table_->moves_from(key);
  std::vector<Nfa::Move> moves(row.begin(), row.end());
  std::stable_sort(moves.begin(), moves.end(),
                   [](Nfa::Move left, Nfa::Move right) { return left.label < right.label; });
  Formulas& formulas = automaton_.formulas();
  std::vector<Formula> parts;
  std::vector<Formula> targets;
  for (std::size_t index = 0; index < moves.size(); ++index) {
    automaton_.budget().poll();
    targets.push_back(leaf(moves[index].target));
    if (index + 1 == moves.size() || moves[index + 1].label != moves[index].label) {
      parts.push_back(formulas.move(guard(moves[index].label), formulas.disjoin(targets)));
      targets.clear();
    }
  }
  return formulas.disjoin(parts);
}

NfaSource* nfa_source_of(Automaton& automaton, Formula formula) {
  const Formulas& formulas = automaton.formulas();
  if (formulas.kind(formula) != Formulas::Kind::state || is_dual(formula)) {
    return nullptr;
  }
  return dynamic_cast<NfaSource*>(&automaton.source(formulas.state_in(formula)));
}

std::vector<Formula> disjuncts_of(const Formulas& formulas, Formula formula) {
  if (formulas.kind(formula) != Formulas::Kind::disjunction) {
    return {formula};
  }
  const Operands operands = formulas.operands(formula);
  return {operands.begin(), operands.end()};
}

StateList NfaExpansion::add(Formula configuration) {
  StateList states;
  for (const Formula cube : cubes(configuration)) {
    automaton_.budget().poll();
    states.push_back(state_of_cube(cube));
  }
  while (nfa_.row_starts.size() <= meanings_.size()) {
    const Meaning meaning = meanings_[nfa_.row_starts.size() - 1];
    if (meaning.table == no_table) {
      append_moves_of_cube(Formula{meaning.key});
    } else {
      append_moves_of_row(meaning);
    }
    nfa_.close_row();
  }
  return states;
}

Formula NfaExpansion::formula_of(std::uint32_t state) const {
  const Meaning meaning = meanings_[state];
  return meaning.table == no_table ? Formula{meaning.key}
                                   : tables_[meaning.table].source->leaf(meaning.key);
}

std::vector<Formula> NfaExpansion::cubes(Formula configuration) {
  const Formulas& formulas = automaton_.formulas();
  std::vector<Formula> parts = disjuncts_of(formulas, configuration);
  const auto is_leaf = [&](Formula part) { return formulas.is_leaf(part); };
  return std::ranges::all_of(parts, is_leaf) ? parts : cubes_of(automaton_, configuration);
}

std::uint32_t NfaExpansion::state_of_cube(Formula cube) {
  if (NfaSource* source = nfa_source_of(automaton_, cube)) {
    const std::uint32_t table =
        table_numbers_.memoised(reinterpret_cast<std::uintptr_t>(source), [&] {
          tables_.push_back({source, StateList(source->table().size(), no_state)});
          return static_cast<std::uint32_t>(tables_.size() - 1);
        });
    return state_of_row(table, automaton_.key(automaton_.formulas().state_in(cube)));
  }
  return cube_states_.memoised(cube.id, [&] {
    meanings_.push_back({no_table, cube.id});
    nfa_.accepting.push_back(automaton_.formulas().accepts(cube) ? 1 : 0);
    return nfa_.size() - 1;
  });
}

std::uint32_t NfaExpansion::state_of_row(std::uint32_t table, std::uint32_t row) {
  std::uint32_t& state = tables_[table].state_of[row];
  if (state == no_state) {
    state = nfa_.size();
    meanings_.push_back({table, row});
    nfa_.accepting.push_back(tables_[table].source->table().accepting[row]);
  }
  return state;
}

void NfaExpansion::append_moves_of_row(Meaning meaning) {
  const NfaSource& source = *tables_[meaning.table].source;
  const std::span<const Nfa::Move> row = source.table().moves_from(meaning.key);
  automaton_.budget().poll(1 + row.size() / 4);
  for (const Nfa::Move move : row) {
    const Guard guard = source.guard(move.label);
    if (guard != no_letter) {
      nfa_.moves.push_back({guard.id, state_of_row(meaning.table, move.target)});
    }
  }
}

void NfaExpansion::append_moves_of_cube(Formula cube) {
  for (const Move& move : moves_of(automaton_, automaton_.transition(cube))) {
    if (!automaton_.algebra().satisfiable(move.guard)) {
      continue;
    }
    for (const Formula target : cubes(move.target)) {
      automaton_.budget().poll();
      nfa_.moves.push_back({move.guard.id, state_of_cube(target)});
    }
  }
}

Nfa to_nfa(Automaton& automaton, Formula configuration) {
  NfaExpansion expansion(automaton);
  StateList initial = expansion.add(configuration);
  Nfa nfa = expansion.take();
  nfa.initial = std::move(initial);
  nfa = trimmed(nfa, automaton.budget());
  join_parallel_moves(nfa, automaton.algebra());
  return nfa;
}

Formula from_nfa(Automaton& automaton, Nfa nfa) {
  std::vector<Guard> guards = renumber_labels(nfa, automaton.budget());
  auto table = std::make_shared<const Nfa>(std::move(nfa));
  return automaton.add_source<NfaSource>(automaton, std::move(table), std::move(guards)).initial();
}

std::vector<Formula> reachable_leaves(Automaton& automaton, Formula configuration) {
  std::vector<Formula> leaves;
  walk_reachable(automaton, configuration, [&](Formula formula) {
    if (automaton.formulas().is_leaf(formula)) {
      leaves.push_back(formula);
    }
    return true;
  });
  return leaves;
}

bool has_alternation(Automaton& automaton, Formula configuration) {
  const Formulas& formulas = automaton.formulas();
  const auto has_states = [&](Formula formula) {
    return formulas.has_plain_states(formula) || formulas.has_dual_states(formula);
  };
  bool found = false;
  walk_reachable(automaton, configuration, [&](Formula formula) {
    const Operands operands = formulas.operands(formula);
    found = formulas.kind(formula) == Formulas::Kind::conjunction &&
            std::count_if(operands.begin(), operands.end(), has_states) > 1;
    return !found;
  });
  return found;
}

}  // namespace upto
