#include "core/engines/reduce/nfa_reductions.h"

#include "core/base/bounded_work.h"
#include "core/base/run_interner.h"
#include "core/engines/nfa/simulation.h"
#include "core/engines/nfa/state_sets.h"
#include "core/engines/reduce/guard_oracle.h"

namespace upto {
namespace {

constexpr std::uint32_t most_states_worth_simulating = 30'000;
constexpr std::uint64_t most_simulation_work = 50'000'000;
constexpr std::uint32_t most_states_worth_simulating_symbolically = 30;

Nfa merge_bisimilar(const Nfa& nfa, Algebra& algebra, Stats& stats) {
  return reduce_by_bisimulation(nfa, algebra, quickest_bisimulation(nfa, algebra), stats);
}

Nfa without_simulated_siblings(const Nfa& nfa, const Simulation& order, GuardOracle& oracle) {
  Algebra& algebra = oracle.algebra();
  const auto is_outdone = [&](std::uint32_t state, std::uint32_t sibling) {
    return state != sibling && order.is_below(state, sibling);
  };
  Nfa pruned;
  pruned.accepting = nfa.accepting;
  for (const std::uint32_t state : nfa.initial) {
    algebra.budget().poll(1 + nfa.initial.size() / 8);
    if (std::ranges::none_of(nfa.initial,
                             [&](std::uint32_t sibling) { return is_outdone(state, sibling); })) {
      pruned.initial.push_back(state);
    }
  }
  for (std::uint32_t state = 0; state < nfa.size(); ++state) {
    for (const Nfa::Move move : nfa.moves_from(state)) {
      algebra.budget().poll(1 + nfa.moves_from(state).size() / 8);
      Guard better = no_letter;
      for (const Nfa::Move sibling : nfa.moves_from(state)) {
        if (is_outdone(move.target, sibling.target)) {
          better = oracle.disjoin(better, sibling.guard());
        }
      }
      const Guard rest =
          better == no_letter ? move.guard() : algebra.subtract(move.guard(), better);
      if (oracle.satisfiable(rest)) {
        pruned.moves.push_back({rest.id, move.target});
      }
    }
    pruned.close_row();
  }
  return pruned;
}

Nfa apply_simulation(const Nfa& nfa, const Simulation& preorder, Algebra& algebra, Stats& stats) {
  Budget& budget = algebra.budget();
  const StateMap classes = preorder.equivalence(budget);
  Nfa merged = quotient(nfa, classes, budget);
  join_parallel_moves(merged, algebra);
  GuardOracle oracle(algebra);
  Nfa pruned = without_simulated_siblings(merged, preorder.on_classes(classes, budget), oracle);
  stats.count("satisfiability_checks", oracle.checks());
  pruned = trimmed(pruned, budget);
  pruned.sort_moves(budget);
  return pruned;
}

// Leaves `nfa` as it is where a simulation would cost too much.
void try_simulation(Nfa& nfa, Algebra& algebra, Stats& stats) {
  if (nfa.size() > most_states_worth_simulating) {
    return;
  }
  within_work(algebra.budget(), most_simulation_work, [&] {
    if (const std::optional<LetterNfa> letters = LetterNfa::of(nfa, algebra)) {
      nfa = apply_simulation(nfa, Simulation::of(*letters, algebra.budget()), algebra, stats);
    } else if (nfa.size() <= most_states_worth_simulating_symbolically) {
      nfa = apply_simulation(nfa, Simulation::of_symbolic(nfa, algebra), algebra, stats);
    }
  });
}

// The subset construction. Only the guards that leave one set are ever told apart.
class SubsetConstruction {
 public:
  SubsetConstruction(const Nfa& nfa, Algebra& algebra)
      : nfa_(nfa), oracle_(algebra), sets_(nfa.size()), collected_(nfa.size()) {}

  Nfa run(Stats& stats) {
    for (const std::uint32_t state : nfa_.initial) {
      collected_.add(state);
    }
    if (!nfa_.initial.empty()) {
      result_.initial = {finish_state()};
    }
    while (result_.size() + 1 < sets_.count()) {
      expand(StateSet{result_.size() + 1});
    }
    stats.count("subsets", result_.size());
    stats.count("satisfiability_checks", oracle_.checks());
    return std::move(result_);
  }

 private:
  // The letters on which exactly the guards at `positions` of some list hold.
  struct Region {
    Guard guard;
    std::vector<std::uint32_t> positions;
  };

  // The empty set is no state.
  std::uint32_t finish_state() { return sets_.intern(collected_).id - 1; }

  void expand(StateSet set) {
    Budget& budget = oracle_.algebra().budget();
    Nfa sum;
    sum.accepting = {0};
    sets_.for_each(set, [&](std::uint32_t state) {
      const std::span<const Nfa::Move> moves = nfa_.moves_from(state);
      sum.moves.insert(sum.moves.end(), moves.begin(), moves.end());
      sum.accepting[0] |= nfa_.accepting[state];
    });
    sum.close_row();
    sum.sort_moves(budget);
    std::vector<Guard> guards;
    std::vector<std::span<const Nfa::Move>> runs;
    for_each_label_run(sum.moves, [&](std::uint32_t label, std::span<const Nfa::Move> run) {
      guards.push_back(Guard{label});
      runs.push_back(run);
    });
    for (const Region& region : regions_of(guards)) {
      for (const std::uint32_t position : region.positions) {
        budget.poll(1 + runs[position].size() / 4);
        for (const Nfa::Move move : runs[position]) {
          collected_.add(move.target);
        }
      }
      result_.moves.push_back({region.guard.id, finish_state()});
    }
    result_.accepting.push_back(sum.accepting[0]);
    result_.close_row();
  }

  const std::vector<Region>& regions_of(std::span<const Guard> guards) {
    const std::uint32_t number = guard_lists_.intern(guards);
    if (number == regions_.size()) {
      regions_.push_back(split_into_regions(guards));
    }
    return regions_[number];
  }

  std::vector<Region> split_into_regions(std::span<const Guard> guards) {
    Algebra& algebra = oracle_.algebra();
    std::vector<Region> regions;
    Guard covered = no_letter;
    for (std::uint32_t position = 0; position < guards.size(); ++position) {
      const Guard guard = guards[position];
      const bool overlaps = oracle_.satisfiable(algebra.conjoin(guard, covered));
      for (std::size_t index = overlaps ? regions.size() : 0; index-- > 0;) {
        algebra.budget().poll();
        const Guard inside = algebra.conjoin(regions[index].guard, guard);
        if (!oracle_.satisfiable(inside)) {
          continue;
        }
        const Guard outside = algebra.subtract(regions[index].guard, guard);
        if (oracle_.satisfiable(outside)) {
          regions.push_back({outside, regions[index].positions});
          regions[index].guard = inside;
        }
        regions[index].positions.push_back(position);
      }
      const Guard fresh = overlaps ? algebra.subtract(guard, covered) : guard;
      if (oracle_.satisfiable(fresh)) {
        regions.push_back({fresh, {position}});
      }
      covered = oracle_.disjoin(covered, guard);
    }
    return regions;
  }

  const Nfa& nfa_;
  GuardOracle oracle_;
  StateSets sets_;
  StateCollector collected_;
  RunInterner<Guard> guard_lists_;
  std::vector<std::vector<Region>> regions_;
  Nfa result_;
};

}  // namespace

Nfa reduce_by_bisimulation(const Nfa& nfa, Algebra& algebra, Bisimulation algorithm, Stats& stats) {
  Nfa merged = quotient(nfa, bisimilar_states(nfa, algebra, algorithm, stats), algebra.budget());
  join_parallel_moves(merged, algebra);
  return merged;
}

Nfa reduce_by_simulation(const Nfa& nfa, Algebra& algebra, Stats& stats) {
  const Nfa merged = merge_bisimilar(nfa, algebra, stats);
  const std::optional<LetterNfa> letters = LetterNfa::of(merged, algebra);
  const Simulation preorder = letters ? Simulation::of(*letters, algebra.budget())
                                      : Simulation::of_symbolic(merged, algebra);
  return apply_simulation(merged, preorder, algebra, stats);
}

Nfa minimise(const Nfa& nfa, Algebra& algebra, Stats& stats) {
  const Nfa merged = merge_bisimilar(nfa, algebra, stats);
  const Nfa deterministic = SubsetConstruction(merged, algebra).run(stats);
  return merge_bisimilar(deterministic, algebra, stats);
}

Nfa reduce_both_ways(const Nfa& nfa, Algebra& algebra, Stats& stats) {
  Nfa reduced = nfa;
  for (int direction = 0; direction < 2; ++direction) {
    reduced = merge_bisimilar(reduced, algebra, stats);
    try_simulation(reduced, algebra, stats);
    reduced = reversed(reduced, algebra.budget());
  }
  return merge_bisimilar(reduced, algebra, stats);
}

}  // namespace upto
