// Forward bisimulation by partition refinement. D'Antoni and Veanes, "Forward Bisimulations for
// Nondeterministic Symbolic Finite Automata".
//
// Let Δ(p, R) be the disjunction of the guards from p into R. A partition is a bisimulation once
// the states of each block agree on acceptance, and on Δ(·, R) for every block R.
//
// `simple` makes a splitter of every part of every split. The other two keep the partition stable
// under coarser *supers*, each a union of blocks. A block R with at most half of its super's states
// leaves the super S, and splits by Δ(·, R) and Δ(·, S∖R). Only predecessors of R can disagree on
// either, as for any other state the second is Δ(·, S). R leaves S for all the blocks that share
// S: the paper omits this, and so can merge states that differ. `greedy` finds Δ(p, S∖R) from the
// moves of p, and `counting` from a bag that counts the targets of p in S on each letter.
#include "core/engines/reduce/bisimulation.h"

#include <algorithm>

#include "core/algebra/range_algebra.h"
#include "core/engines/reduce/bags.h"

namespace upto {
namespace {

// A partition of the states, each block being a run of one array.
class Blocks {
 public:
  explicit Blocks(std::uint32_t state_count)
      : members_(StateMap::identity(state_count).image),
        position_(members_),
        block_of_(state_count, 0),
        key_(state_count),
        runs_{{0, 0, state_count}} {}

  std::uint32_t block_of(std::uint32_t state) const { return block_of_[state]; }
  std::uint32_t size(std::uint32_t block) const { return runs_[block].last - runs_[block].first; }
  std::span<const std::uint32_t> members(std::uint32_t block) const {
    return {members_.data() + runs_[block].first, size(block)};
  }

  // At most once for each state between two splits.
  void mark(std::uint32_t state, std::uint64_t key) {
    Run& run = runs_[block_of_[state]];
    if (run.unmarked == run.first) {
      marked_blocks_.push_back(block_of_[state]);
    }
    const std::uint32_t displaced = members_[run.unmarked];
    members_[position_[state]] = displaced;
    position_[displaced] = position_[state];
    members_[run.unmarked] = state;
    position_[state] = run.unmarked++;
    key_[state] = key;
  }

  // Moves the marked states to a block for each old block and key, and tells `on_split` the old
  // and the new block. New blocks are numbered consecutively.
  template <typename OnSplit>
  void split(OnSplit&& on_split) {
    for (const std::uint32_t block : marked_blocks_) {
      const Run run = runs_[block];
      sort_by_key(run.first, run.unmarked);
      std::uint32_t first = run.first;
      for (std::uint32_t last = first + 1; last <= run.unmarked && last < run.last; ++last) {
        if (last == run.unmarked || key_[members_[last]] != key_[members_[first]]) {
          on_split(block, add_block(first, last));
          first = last;
        }
      }
      runs_[block] = {first, first, run.last};
    }
    marked_blocks_.clear();
  }

  StateMap as_map() const {
    StateMap map;
    StateList number_of(runs_.size(), no_state);
    for (const std::uint32_t block : block_of_) {
      if (number_of[block] == no_state) {
        number_of[block] = map.count++;
      }
      map.image.push_back(number_of[block]);
    }
    return map;
  }

 private:
  struct Run {
    std::uint32_t first;
    std::uint32_t unmarked;
    std::uint32_t last;
  };

  void sort_by_key(std::uint32_t first, std::uint32_t last) {
    const auto precedes = [&](std::uint32_t left, std::uint32_t right) {
      return key_[left] < key_[right];
    };
    if (std::is_sorted(members_.begin() + first, members_.begin() + last, precedes)) {
      return;
    }
    std::sort(members_.begin() + first, members_.begin() + last, precedes);
    for (std::uint32_t at = first; at < last; ++at) {
      position_[members_[at]] = at;
    }
  }

  std::uint32_t add_block(std::uint32_t first, std::uint32_t last) {
    const auto block = static_cast<std::uint32_t>(runs_.size());
    runs_.push_back({first, first, last});
    for (const std::uint32_t state : members(block)) {
      block_of_[state] = block;
    }
    return block;
  }

  StateList members_;
  std::vector<std::uint32_t> position_;
  std::vector<std::uint32_t> block_of_;
  std::vector<std::uint64_t> key_;
  std::vector<Run> runs_;
  std::vector<std::uint32_t> marked_blocks_;
};

// What the three algorithms share: finding Δ(·, R) for the predecessors of a splitter R.
class Refinement {
 public:
  Refinement(const Nfa& nfa, GuardOracle& oracle)
      : nfa_(nfa),
        oracle_(oracle),
        budget_(oracle.algebra().budget()),
        incoming_(reversed(nfa, budget_)),
        blocks_(nfa.size()),
        into_splitter_(nfa.size(), no_letter) {}

  StateMap result() const { return blocks_.as_map(); }
  std::uint64_t splitters() const { return splitters_; }

 protected:
  // Marks the states so that the next split leaves the partition stable under the set of all.
  void mark_by_acceptance_and_letters() {
    for (std::uint32_t state = 0; state < nfa_.size(); ++state) {
      const Guard letters = guard_into(state, [](std::uint32_t) { return true; });
      blocks_.mark(state, pair_key(nfa_.accepting[state], oracle_.canonical(letters).id));
    }
  }

  template <typename Inside>
  Guard guard_into(std::uint32_t state, Inside&& inside) {
    Guard guard = no_letter;
    budget_.poll(1 + nfa_.moves_from(state).size() / 2);
    for (const Nfa::Move move : nfa_.moves_from(state)) {
      if (inside(move.target)) {
        guard = oracle_.disjoin(guard, move.guard());
      }
    }
    return guard;
  }

  // Visits the index in `incoming_` of each move into `block`. A state that is alone in its block
  // cannot be split off, so its moves are passed over.
  template <typename Visit>
  void for_each_move_into(std::uint32_t block, Visit&& visit) {
    for (const std::uint32_t state : blocks_.members(block)) {
      const std::uint32_t last = incoming_.row_starts[state + 1];
      budget_.poll(1 + last - incoming_.row_starts[state]);
      for (std::uint32_t index = incoming_.row_starts[state]; index < last; ++index) {
        if (blocks_.size(blocks_.block_of(incoming_.moves[index].target)) > 1) {
          visit(index);
        }
      }
    }
  }

  // Marks each predecessor p of `splitter` by Δ(p, splitter) and by the guard `second_key(p)`.
  template <typename SecondKey>
  void mark_predecessors(std::uint32_t splitter, SecondKey&& second_key) {
    ++splitters_;
    for_each_move_into(splitter, [&](std::uint32_t index) {
      const Nfa::Move move = incoming_.moves[index];
      Guard& guard = into_splitter_[move.target];
      if (guard == no_letter) {
        predecessors_.push_back(move.target);
      }
      guard = oracle_.disjoin(guard, move.guard());
    });
    for (const std::uint32_t state : predecessors_) {
      const Guard first = oracle_.canonical(std::exchange(into_splitter_[state], no_letter));
      blocks_.mark(state, pair_key(first.id, oracle_.canonical(second_key(state)).id));
    }
    predecessors_.clear();
  }

  const Nfa& nfa_;
  GuardOracle& oracle_;
  Budget& budget_;
  const Nfa incoming_;
  Blocks blocks_;

 private:
  std::vector<Guard> into_splitter_;
  StateList predecessors_;
  std::uint64_t splitters_ = 0;
};

class SimpleRefinement : public Refinement {
 public:
  using Refinement::Refinement;

  void run() {
    std::vector<std::uint32_t> waiting;
    std::vector<bool> is_waiting(nfa_.size());
    const auto both_wait = [&](std::uint32_t old_block, std::uint32_t new_block) {
      for (const std::uint32_t block : {old_block, new_block}) {
        if (!is_waiting[block]) {
          is_waiting[block] = true;
          waiting.push_back(block);
        }
      }
    };
    mark_by_acceptance_and_letters();
    blocks_.split(both_wait);
    while (!waiting.empty()) {
      const std::uint32_t splitter = waiting.back();
      waiting.pop_back();
      is_waiting[splitter] = false;
      mark_predecessors(splitter, [](std::uint32_t) { return no_letter; });
      blocks_.split(both_wait);
    }
  }
};

class GreedyRefinement : public Refinement {
 public:
  using Refinement::Refinement;
  virtual ~GreedyRefinement() = default;

  void run() {
    mark_by_acceptance_and_letters();
    split_within_supers();
    while (!compound_supers_.empty()) {
      const std::uint32_t super = compound_supers_.back();
      mark_by(detach_small_block(super), super);
      split_within_supers();
    }
  }

 protected:
  // `splitter` has just left `super`.
  virtual void mark_by(std::uint32_t splitter, std::uint32_t super) {
    const auto in_rest = [&](std::uint32_t state) {
      return super_of_[blocks_.block_of(state)] == super;
    };
    mark_predecessors(splitter, [&](std::uint32_t state) { return guard_into(state, in_rest); });
  }

 private:
  static constexpr std::uint32_t no_block = 0xFFFFFFFF;

  void split_within_supers() {
    blocks_.split([&](std::uint32_t old_block, std::uint32_t new_block) {
      const std::uint32_t super = super_of_[old_block];
      if (next_in_super_[first_in_super_[super]] == no_block) {
        compound_supers_.push_back(super);
      }
      super_of_.push_back(super);
      next_in_super_.push_back(std::exchange(first_in_super_[super], new_block));
    });
  }

  // Makes a super of the smaller of two blocks of `super`, which is the last compound one.
  std::uint32_t detach_small_block(std::uint32_t super) {
    std::uint32_t& first = first_in_super_[super];
    std::uint32_t& second = next_in_super_[first];
    std::uint32_t& link = blocks_.size(first) <= blocks_.size(second) ? first : second;
    const std::uint32_t block = link;
    link = std::exchange(next_in_super_[block], no_block);
    if (next_in_super_[first] == no_block) {
      compound_supers_.pop_back();
    }
    super_of_[block] = static_cast<std::uint32_t>(first_in_super_.size());
    first_in_super_.push_back(block);
    return block;
  }

  std::vector<std::uint32_t> super_of_ = {0};
  std::vector<std::uint32_t> next_in_super_ = {no_block};
  std::vector<std::uint32_t> first_in_super_ = {0};
  std::vector<std::uint32_t> compound_supers_;  // those of several blocks
};

// The moves from one state into one super share a *tally*, which holds their bag.
class CountingRefinement : public GreedyRefinement {
 public:
  CountingRefinement(const Nfa& nfa, GuardOracle& oracle)
      : GreedyRefinement(nfa, oracle),
        bags_(oracle),
        tallies_(nfa.size(), empty_bag),
        latest_(nfa.size()) {
    for (const Nfa::Move move : incoming_.moves) {
      budget_.poll();
      tally_of_move_.push_back(move.target);
      tallies_[move.target] = bags_.add(tallies_[move.target], move.guard());
    }
  }

  std::size_t bag_nodes() const { return bags_.node_count(); }

 private:
  // The tallies of one state for the latest splitter that it precedes, and for the rest.
  struct Division {
    std::size_t splitter = 0;
    std::size_t rest = 0;
  };

  void mark_by(std::uint32_t splitter, std::uint32_t /*super*/) override {
    const std::size_t first_new_tally = tallies_.size();
    for_each_move_into(splitter, [&](std::uint32_t index) {
      const Nfa::Move move = incoming_.moves[index];
      Division& division = latest_[move.target];
      if (division.splitter < first_new_tally) {
        division = {tallies_.size(), tally_of_move_[index]};
        tallies_.push_back(empty_bag);
      }
      tallies_[division.splitter] = bags_.add(tallies_[division.splitter], move.guard());
      tallies_[division.rest] = bags_.remove(tallies_[division.rest], move.guard());
      tally_of_move_[index] = division.splitter;
    });
    mark_predecessors(splitter, [&](std::uint32_t state) {
      return bags_.support(tallies_[latest_[state].rest]);
    });
  }

  Bags bags_;
  std::vector<Bag> tallies_;
  std::vector<std::size_t> tally_of_move_;
  std::vector<Division> latest_;
};

template <typename Algorithm>
StateMap refine_with(const Nfa& nfa, Algebra& algebra, Stats& stats) {
  GuardOracle oracle(algebra);
  Algorithm algorithm(nfa, oracle);
  algorithm.run();
  stats.explored += algorithm.splitters();
  stats.count("satisfiability_checks", oracle.checks());
  if constexpr (std::is_same_v<Algorithm, CountingRefinement>) {
    stats.count("bag_nodes", algorithm.bag_nodes());
  }
  return algorithm.result();
}

}  // namespace

Bisimulation quickest_bisimulation(const Nfa& nfa, Algebra& algebra) {
  // Only over ranges is a bag sure to be no larger than its guards.
  if (dynamic_cast<RangeAlgebra*>(&algebra) == nullptr) {
    return Bisimulation::greedy;
  }
  constexpr std::uint64_t reads_for_a_bag_node = 16;
  std::uint64_t reads = 0;
  for (std::uint32_t state = 0; state < nfa.size(); ++state) {
    const std::uint64_t degree = nfa.moves_from(state).size();
    reads += degree * degree;
  }
  algebra.budget().poll(1 + nfa.size() / 8);
  const std::uint64_t bag_nodes = (1 + algebra.atom_count()) * nfa.moves.size();
  return reads / reads_for_a_bag_node > bag_nodes ? Bisimulation::counting : Bisimulation::greedy;
}

StateMap bisimilar_states(const Nfa& nfa, Algebra& algebra, Bisimulation algorithm, Stats& stats) {
  switch (algorithm) {
    case Bisimulation::simple:
      return refine_with<SimpleRefinement>(nfa, algebra, stats);
    case Bisimulation::counting:
      return refine_with<CountingRefinement>(nfa, algebra, stats);
    default:
      return refine_with<GreedyRefinement>(nfa, algebra, stats);
  }
}

}  // namespace upto
