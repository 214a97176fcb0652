#include "core/engines/reduce.h"

#include <array>

#include "core/automata/builder.h"
#include "core/automata/nfa_conversion.h"
#include "core/automata/stored_automata.h"
#include "core/engines/reduce/equivalent_states.h"
#include "core/engines/reduce/nfa_reductions.h"
#include "core/syntax/guards.h"

namespace upto {
namespace {

template <Bisimulation Algorithm>
Nfa reduce_by(const Nfa& nfa, Algebra& algebra, Stats& stats) {
  return reduce_by_bisimulation(nfa, algebra, Algorithm, stats);
}

struct ReductionMethod {
  std::string_view name;
  Nfa (*apply)(const Nfa& nfa, Algebra& algebra, Stats& stats);
};

constexpr std::array<ReductionMethod, 6> reduction_methods = {{
    {"auto", reduce_both_ways},
    {"simple", reduce_by<Bisimulation::simple>},
    {"greedy", reduce_by<Bisimulation::greedy>},
    {"counting", reduce_by<Bisimulation::counting>},
    {"simulation", reduce_by_simulation},
    {"minimal", minimise},
}};

const ReductionMethod& reduction_method_named(std::string_view name) {
  std::string names;
  for (const ReductionMethod& method : reduction_methods) {
    if (method.name == name) {
      return method;
    }
    names += (names.empty() ? "" : ", ") + std::string(method.name);
  }
  throw Error(ErrorKind::syntax,
              "'" + std::string(name) + "' is no method; expected one of " + names);
}

// A result outlives its algebra, so it keeps each guard as users write it.
void describe(StoredAutomaton& stored, const Language& original, std::size_t state_count,
              std::span<const Guard> guards, Algebra& algebra) {
  stored.declaration.alphabet = original.declaration().alphabet;
  stored.declaration.rules = original.declaration().rules;
  for (std::size_t state = 0; state < state_count; ++state) {
    algebra.budget().poll();
    stored.states.intern("q" + std::to_string(state));
  }
  std::vector<Value> printed;
  for (const Guard guard : guards) {
    algebra.budget().poll();
    printed.push_back(algebra.print_guard(guard));
  }
  stored.read_atom = [atoms = std::move(printed)](Builder& builder, std::uint32_t number) {
    return read_guard(atoms[number], builder);
  };
}

LanguagePointer store_nfa(Nfa nfa, const Language& original, Algebra& algebra) {
  StoredNfa stored;
  const std::vector<Guard> guards = renumber_labels(nfa, algebra.budget());
  describe(stored, original, nfa.size(), guards, algebra);
  for (std::uint32_t number = 0; number < guards.size(); ++number) {
    stored.labels.push_back(stored.circuit.atom(number));
  }
  stored.table = std::move(nfa);
  return language_of(std::move(stored));
}

LanguagePointer store_afa(const ReducedAfa& afa, const Language& original, Automaton& automaton) {
  const Formulas& formulas = automaton.formulas();
  StoredAfa stored;
  std::vector<Guard> guards;
  FlatMap<Gate> gates;
  for (const Formula state : afa.states) {
    gates.insert(state.id, stored.circuit.state(static_cast<std::uint32_t>(gates.size())));
    stored.accepting.push_back(formulas.accepts(state) ? 1 : 0);
  }
  const auto gate_of = [&](const auto& self, Formula formula) -> Gate {
    automaton.budget().poll();
    return gates.memoised(formula.id, [&] {
      if (formulas.kind(formula) == Formulas::Kind::guard) {
        guards.push_back(automaton.guard_of(formula));
        return stored.circuit.atom(static_cast<std::uint32_t>(guards.size() - 1));
      }
      std::vector<Gate> inputs;
      for (const Formula operand : formulas.operands(formula)) {
        inputs.push_back(self(self, operand));
      }
      const bool all = formulas.kind(formula) == Formulas::Kind::conjunction;
      return stored.circuit.add(all ? Circuit::Kind::conjunction : Circuit::Kind::disjunction,
                                inputs);
    });
  };
  stored.initial = gate_of(gate_of, afa.initial);
  for (const Formula transition : afa.transitions) {
    stored.transitions.push_back(gate_of(gate_of, transition));
  }
  describe(stored, original, afa.states.size(), guards, automaton.algebra());
  return language_of(std::move(stored));
}

}  // namespace

Reduction reduce(const Language& language, std::string_view method, bool keep_language,
                 Budget& budget) {
  const ReductionMethod& chosen = reduction_method_named(method);
  Builder builder(language.declaration(), budget);
  Automaton& automaton = builder.automaton();
  const Formula configuration = builder.build(language);
  Reduction reduction;
  Stats& stats = reduction.stats;
  if (method == "auto" && has_alternation(automaton, configuration)) {
    const ReducedAfa afa = merge_equivalent_states(automaton, configuration, stats);
    stats.engine = "congruence";
    reduction.states = afa.states.size();
    for (const Formula transition : afa.transitions) {
      reduction.transitions += disjuncts_of(builder.formulas(), transition).size();
    }
    reduction.language = keep_language ? store_afa(afa, language, automaton) : nullptr;
  } else {
    const Nfa trim = to_nfa(automaton, configuration);
    stats.engine = method;
    stats.count("states_before", trim.size());
    Nfa nfa = chosen.apply(trim, builder.algebra(), stats);
    reduction.states = nfa.size();
    reduction.transitions = nfa.moves.size();
    reduction.language =
        keep_language ? store_nfa(std::move(nfa), language, builder.algebra()) : nullptr;
  }
  stats.solver_calls += builder.algebra().solver_calls();
  stats.ms = budget.elapsed_ms();
  return reduction;
}

}  // namespace upto
