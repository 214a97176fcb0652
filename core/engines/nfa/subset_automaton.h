// The lazily determinised NFA that the inclusion searches share.
#pragma once

#include "core/engines/nfa/letter_nfa.h"
#include "core/engines/nfa/simulation.h"
#include "core/engines/nfa/state_sets.h"

namespace upto {

// Every state must accept some word. With a simulation, which must be a partial order, each set
// keeps only its maximal states.
class SubsetAutomaton {
 public:
  SubsetAutomaton(LetterNfa nfa, std::vector<std::uint32_t> distances, const Simulation* order,
                  Budget& budget);

  const LetterNfa& nfa() const { return nfa_; }
  const StateSets& sets() const { return sets_; }
  Budget& budget() const { return budget_; }

  StateSet set_of(std::span<const std::uint32_t> states);
  StateSet successor(StateSet set, std::uint32_t label);

  // The length of the shortest accepted word; `no_state` for the empty set.
  std::uint32_t distance(std::uint32_t state) const { return distances_[state]; }
  std::uint32_t distance(StateSet set) const { return facts_[set.id].distance; }
  // Appends the labels of that word.
  void append_shortest_word(std::uint32_t state, std::vector<std::uint32_t>& labels) const;

  // The states that some member of `set` simulates, its own included.
  StateSet below(StateSet set) const { return facts_[set.id].below; }
  // The other states that simulate `state`.
  StateSet above(std::uint32_t state) const {
    return above_.empty() ? empty_state_set : above_[state];
  }

 private:
  struct Facts {
    std::uint32_t distance = no_state;
    StateSet below;  // valid once the set has been returned
  };

  void list_order(const Simulation& order);
  StateSet finish_set();

  LetterNfa nfa_;
  std::vector<std::uint32_t> distances_;
  Budget& budget_;
  StateSets sets_;
  StateCollector collected_;
  StateCollector covered_;
  std::vector<Facts> facts_;
  FlatMap<StateSet> successors_;
  std::vector<StateSet> above_;
  std::vector<StateSet> strictly_below_;
};

}  // namespace upto
