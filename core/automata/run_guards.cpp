#include "core/automata/run_guards.h"

#include "core/automata/configuration_machine.h"
#include "core/automata/membership.h"
#include "core/base/bounded_work.h"

namespace upto {
namespace {

constexpr std::uint64_t most_widening_work = 300'000;

// From left to right, each condition allows every atom after which all the states that the
// earlier conditions lead to accept the rest of the run as it is.
class RunWidening {
 public:
  RunWidening(Automaton& automaton, GuardedStringAlgebra& algebra, std::span<const Letter> run)
      : algebra_(algebra), diagrams_(algebra.diagrams()), machine_(automaton), run_(run) {}

  std::vector<Guard> conditions(Formula configuration) {
    std::vector<Guard> found;
    std::vector<std::uint32_t> states = {ConfigurationMachine::state_of(configuration)};
    for (std::uint32_t at = 0; at < run_.size(); ++at) {
      std::vector<Diagram> moves;
      Diagram condition = true_diagram;
      Diagrams::Memo verdicts;
      for (const std::uint32_t state : states) {
        moves.push_back(algebra_.given(algebra_.action_of(run_[at]), machine_.moves(state)));
        const auto verdict = [&](std::uint32_t target) { return accepts_from(target, at + 1); };
        condition =
            diagrams_.conjoin(condition, diagrams_.map_leaves(moves.back(), verdicts, verdict));
      }
      found.push_back(guard_of(condition));
      states = targets(moves, condition);
    }
    return found;
  }

 private:
  std::uint32_t accepts_from(std::uint32_t state, std::uint32_t at) {
    algebra_.budget().poll();
    if (at == run_.size()) {
      return machine_.output(state);
    }
    return accepted_.memoised(pair_key(state, at), [&] {
      return accepts_from(machine_.next(state, algebra_.true_variables(run_[at])), at + 1);
    });
  }

  std::vector<std::uint32_t> targets(std::span<const Diagram> moves, Diagram condition) {
    std::vector<std::uint32_t> states;
    FlatMap<bool> seen;
    for (const Diagram all : moves) {
      const Diagram allowed = diagrams_.if_then_else(condition, all, false_diagram);
      for (const Diagram node : diagrams_.nodes_of(allowed)) {
        if (diagrams_.is_leaf(node) && node != false_diagram && seen.try_insert(node.id, true)) {
          states.push_back(diagrams_.value(node));
        }
      }
    }
    return states;
  }

  GuardedStringAlgebra& algebra_;
  Diagrams& diagrams_;
  ConfigurationMachine machine_;
  std::span<const Letter> run_;
  FlatMap<std::uint32_t> accepted_;
};

}  // namespace

std::vector<Guard> widen_run(Automaton& automaton, Formula configuration,
                             std::span<const Letter> run) {
  auto& algebra = dynamic_cast<GuardedStringAlgebra&>(automaton.algebra());
  Budget& budget = automaton.budget();
  std::vector<Guard> guards;
  // It may take as long again as the search did.
  if (!within_work(budget, most_widening_work + budget.work(), [&] {
        guards = RunWidening(automaton, algebra, run).conditions(configuration);
      })) {
    guards = widen(automaton, configuration, run);
  }
  for (std::size_t at = 0; at < run.size(); ++at) {
    guards[at] = algebra.conjoin(guards[at], guard_of(algebra.doing(algebra.action_of(run[at]))));
  }
  return guards;
}

}  // namespace upto
