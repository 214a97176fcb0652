#include "core/engines/nfa/subset_automaton.h"

namespace upto {

SubsetAutomaton::SubsetAutomaton(LetterNfa nfa, std::vector<std::uint32_t> distances,
                                 const Simulation* order, Budget& budget)
    : nfa_(std::move(nfa)),
      distances_(std::move(distances)),
      budget_(budget),
      sets_(nfa_.size()),
      collected_(nfa_.size()),
      covered_(nfa_.size()) {
  if (order != nullptr) {
    list_order(*order);
  }
}

void SubsetAutomaton::list_order(const Simulation& order) {
  const std::size_t words = words_for(order.size());
  budget_.reserve(order.size() * words * sizeof(BitWord));
  std::vector<BitWord> transposed(order.size() * words);
  for (std::uint32_t state = 0; state < order.size(); ++state) {
    order.for_each_above(state, [&](std::uint32_t upper) {
      if (upper != state) {
        collected_.add(upper);
        set_bit(&transposed[upper * words], state);
      }
    });
    above_.push_back(sets_.intern(collected_));
    budget_.poll(sets_.cost(above_.back()));
  }
  for (std::uint32_t state = 0; state < order.size(); ++state) {
    for_each_bit(&transposed[state * words], words,
                 [&](std::uint32_t lower) { collected_.add(lower); });
    strictly_below_.push_back(sets_.intern(collected_));
    budget_.poll(sets_.cost(strictly_below_.back()));
  }
}

StateSet SubsetAutomaton::set_of(std::span<const std::uint32_t> states) {
  for (const std::uint32_t state : states) {
    collected_.add(state);
  }
  return finish_set();
}

StateSet SubsetAutomaton::successor(StateSet set, std::uint32_t label) {
  return successors_.memoised(pair_key(set.id, label), [&] {
    budget_.poll(2 * sets_.cost(set));
    sets_.for_each(set, [&](std::uint32_t state) {
      nfa_.for_each_target(state, label, [&](std::uint32_t target) { collected_.add(target); });
    });
    return finish_set();
  });
}

StateSet SubsetAutomaton::finish_set() {
  budget_.poll(1 + collected_.members().size() / 4);
  if (!strictly_below_.empty()) {
    const StateList all(collected_.members().begin(), collected_.members().end());
    for (const std::uint32_t state : all) {
      if (!covered_.has(state)) {
        budget_.poll(1 + sets_.cost(strictly_below_[state]) / 8);
        sets_.collect(strictly_below_[state], covered_);
      }
    }
    collected_.clear();
    for (const std::uint32_t state : all) {
      if (!covered_.has(state)) {
        collected_.add(state);
      }
    }
  }
  const StateSet set = sets_.intern(collected_);
  facts_.resize(sets_.count());
  Facts& facts = facts_[set.id];
  if (!facts.below.valid()) {
    sets_.for_each(set, [&](std::uint32_t state) {
      facts.distance = std::min(facts.distance, distances_[state]);
    });
    facts.below = set;
    if (!covered_.members().empty()) {
      sets_.collect(set, covered_);
      facts.below = sets_.intern(covered_);
    }
  }
  covered_.clear();
  return set;
}

void SubsetAutomaton::append_shortest_word(std::uint32_t state,
                                           std::vector<std::uint32_t>& labels) const {
  while (distances_[state] > 0) {
    budget_.poll();
    const Nfa::Move nearer = *std::ranges::find_if(
        nfa_.table().moves_from(state),
        [&](Nfa::Move move) { return distances_[move.target] < distances_[state]; });
    labels.push_back(nearer.label);
    state = nearer.target;
  }
}

}  // namespace upto
