// The largest simulation, by refining a matrix of bits from above.
//
// If u moves to v on a letter, whatever simulates u moves on that letter to a state that simulates
// v. So whenever the row of v shrinks, its predecessors on each letter are computed once, and cut
// the rows of all predecessors of v, a vector of words at a time. Rows are taken in postorder, so
// one pass settles an acyclic automaton, and few passes settle most others. This is the scheme of
// Henzinger, Henzinger and Kopke, "Computing Simulations on Finite and Infinite Graphs", with a
// good order in place of their counters, which would take 32 times the memory for each letter.
#include "core/engines/nfa/simulation.h"

#include "core/engines/nfa/state_sets.h"

namespace upto {
namespace {

// Each state after those that it reaches, cycles aside.
StateList postorder_of(const Nfa& nfa, Budget& budget) {
  StateList order;
  std::vector<std::uint32_t> next_move(nfa.size(), no_state);
  StateList path;
  const auto enter = [&](std::uint32_t state) {
    if (next_move[state] == no_state) {
      next_move[state] = nfa.row_starts[state];
      path.push_back(state);
    }
  };
  for (std::uint32_t root = 0; root < nfa.size(); ++root) {
    for (enter(root); !path.empty();) {
      budget.poll();
      const std::uint32_t state = path.back();
      if (next_move[state] == nfa.row_starts[state + 1]) {
        order.push_back(state);
        path.pop_back();
      } else {
        enter(nfa.moves[next_move[state]++].target);
      }
    }
  }
  return order;
}

}  // namespace

class SimulationRefinement {
 public:
  SimulationRefinement(const LetterNfa& nfa, Budget& budget)
      : nfa_(nfa.table()),
        budget_(budget),
        incoming_(reversed(nfa_, budget)),
        result_(nfa.size(), budget),
        is_stale_(nfa.size(), 1),
        slot_of_label_(nfa.label_count(), no_state) {
    incoming_.sort_moves(budget);
  }

  Simulation run() {
    start_from_acceptance();
    require_letters();
    const StateList order = postorder_of(nfa_, budget_);
    for (bool changed = true; changed;) {
      changed = false;
      budget_.poll(1 + order.size() / 8);
      for (const std::uint32_t state : order) {
        if (std::exchange(is_stale_[state], 0) != 0) {
          cut_predecessors_of(state);
          changed = true;
        }
      }
    }
    return std::move(result_);
  }

 private:
  void start_from_acceptance() {
    std::vector<BitWord> all(result_.words_);
    std::vector<BitWord> accepting(result_.words_);
    for (std::uint32_t state = 0; state < nfa_.size(); ++state) {
      set_bit(all.data(), state);
      if (nfa_.accepting[state] != 0) {
        set_bit(accepting.data(), state);
      }
    }
    for (std::uint32_t state = 0; state < nfa_.size(); ++state) {
      budget_.poll(row_cost());
      std::ranges::copy(nfa_.accepting[state] != 0 ? accepting : all, result_.row(state));
    }
  }

  // Whatever simulates a state has moves on all of its letters.
  void require_letters() {
    std::vector<StateList> sources(slot_of_label_.size());
    for (std::uint32_t state = 0; state < nfa_.size(); ++state) {
      for_each_label_run(nfa_.moves_from(state),
                         [&](std::uint32_t label, auto) { sources[label].push_back(state); });
    }
    StateCollector enabled(nfa_.size());
    for (const StateList& states : sources) {
      std::ranges::for_each(states, [&](std::uint32_t state) { enabled.add(state); });
      for (const std::uint32_t state : states) {
        cut(state, enabled.bits());
      }
      enabled.clear();
    }
  }

  void cut_predecessors_of(std::uint32_t state) {
    const std::span<const Nfa::Move> arrivals = incoming_.moves_from(state);
    const std::size_t words = result_.words_;
    std::uint32_t slots = 0;
    for_each_label_run(arrivals,
                       [&](std::uint32_t label, auto) { slot_of_label_[label] = slots++; });
    if (slots == 0) {
      return;
    }
    // One more slot takes the moves on all other letters, which spares a branch.
    allowed_.assign((slots + 1) * words, 0);
    result_.for_each_above(state, [&](std::uint32_t upper) {
      budget_.poll(1 + incoming_.moves_from(upper).size() / 8);
      for (const Nfa::Move move : incoming_.moves_from(upper)) {
        set_bit(allowed_.data() + std::min(slot_of_label_[move.label], slots) * words, move.target);
      }
    });
    for (const Nfa::Move move : arrivals) {
      cut(move.target, allowed_.data() + slot_of_label_[move.label] * words);
    }
    for (const Nfa::Move move : arrivals) {
      slot_of_label_[move.label] = no_state;
    }
  }

  void cut(std::uint32_t state, const BitWord* allowed) {
    budget_.poll(row_cost());
    if (kernels_.intersect(result_.row(state), allowed, result_.words_)) {
      is_stale_[state] = 1;
    }
  }

  std::uint64_t row_cost() const { return 1 + result_.words_ / 32; }

  const Nfa& nfa_;
  Budget& budget_;
  BitKernels kernels_ = bit_kernels().front();
  Nfa incoming_;
  Simulation result_;
  std::vector<std::uint8_t> is_stale_;
  std::vector<std::uint32_t> slot_of_label_;
  std::vector<BitWord> allowed_;
};

Simulation::Simulation(std::uint32_t size, Budget& budget) : size_(size), words_(words_for(size)) {
  budget.reserve(size * words_ * sizeof(BitWord));
  bits_.reserve(size * words_);
  for (std::uint32_t state = 0; state < size; ++state) {
    budget.poll(1 + words_ / 32);
    bits_.resize(bits_.size() + words_);
  }
}

Simulation Simulation::of(const LetterNfa& nfa, Budget& budget) {
  return SimulationRefinement(nfa, budget).run();
}

Simulation Simulation::of_symbolic(const Nfa& nfa, Algebra& algebra) {
  Budget& budget = algebra.budget();
  Simulation result(nfa.size(), budget);
  std::fill(result.bits_.begin(), result.bits_.end(), ~BitWord{0});
  const auto is_matched = [&](Nfa::Move move, std::uint32_t upper) {
    Guard answers = no_letter;
    for (const Nfa::Move answer : nfa.moves_from(upper)) {
      budget.poll();
      if (result.is_below(move.target, answer.target)) {
        answers = algebra.disjoin(answers, answer.guard());
      }
    }
    return answers == move.guard() ||
           (answers != no_letter && algebra.implies(move.guard(), answers));
  };
  const auto may_simulate = [&](std::uint32_t lower, std::uint32_t upper) {
    budget.poll();
    return upper < nfa.size() && nfa.accepting[lower] <= nfa.accepting[upper] &&
           std::ranges::all_of(nfa.moves_from(lower),
                               [&](Nfa::Move move) { return is_matched(move, upper); });
  };
  const StateList order = postorder_of(nfa, budget);
  for (bool changed = true; changed;) {
    changed = false;
    for (const std::uint32_t lower : order) {
      result.for_each_above(lower, [&](std::uint32_t upper) {
        if (upper != lower && !may_simulate(lower, upper)) {
          clear_bit(result.row(lower), upper);
          changed = true;
        }
      });
    }
  }
  return result;
}

StateMap Simulation::equivalence(Budget& budget) const {
  StateMap map{StateList(size_, no_state), 0};
  for (std::uint32_t state = 0; state < size_; ++state) {
    if (map.image[state] != no_state) {
      continue;
    }
    for_each_above(state, [&](std::uint32_t upper) {
      budget.poll();
      if (is_below(upper, state)) {
        map.image[upper] = map.count;
      }
    });
    ++map.count;
  }
  return map;
}

Simulation Simulation::on_classes(const StateMap& classes, Budget& budget) const {
  Simulation order(classes.count, budget);
  for (std::uint32_t state = 0, next = 0; state < size_; ++state) {
    if (classes.image[state] == next) {
      for_each_above(state, [&](std::uint32_t upper) {
        budget.poll();
        set_bit(order.row(next), classes.image[upper]);
      });
      ++next;
    }
  }
  return order;
}

}  // namespace upto
