// Conjunctions, in the form in which one is compared with another.
#pragma once

#include <span>
#include <vector>

#include "core/automata/automaton.h"

namespace upto {

// A conjunct. It implies those of the same subject and no greater strength: the states of
// x{0,3} y and x{0,9} y are one subject, and the first is the stronger.
struct Demand {
  auto operator<=>(const Demand&) const = default;

  Formula subject;
  std::uint32_t strength = 0;
};

struct Conjunction {
  bool implies(const Conjunction& weaker) const;
  bool contradicts(const Conjunction& other) const;

  Formula formula;                  // without the conjuncts that others imply
  std::span<const Demand> demands;  // one for each subject, sorted
  std::uint64_t signature = 0;      // a bit for each subject
};

class Demands {
 public:
  // What counters imply is not propositional, and so cannot be part of a proof.
  Demands(Automaton& automaton, bool compares_counters)
      : automaton_(automaton), compares_counters_(compares_counters) {}

  Conjunction of(Formula formula) {
    return known_.memoised(formula.id, [&] { return analyse(formula); });
  }

 private:
  Conjunction analyse(Formula formula);
  Demand demand_of(Formula conjunct);
  Demand demand_of_state(State state);

  Automaton& automaton_;
  bool compares_counters_;
  FlatMap<Conjunction> known_;
  FlatMap<Formula> subjects_;
  std::vector<Demand> by_state_;
  Arena<Demand> demands_;
  std::vector<std::pair<Demand, Formula>> conjuncts_;
  std::vector<Formula> kept_;
};

}  // namespace upto
