// Searches that decide inclusions between sets of an NFA's states.
#pragma once

#include <algorithm>
#include <functional>
#include <memory>

#include "core/engines/nfa/subset_automaton.h"

namespace upto {

// The claim that each word of a state in `lower` is a word of a state in `upper`.
struct Inclusion {
  StateList lower;
  StateList upper;
};

class InclusionSearch {
 public:
  // With `shortest`, it goes breadth first, and its counterexample is as short as any.
  InclusionSearch(SubsetAutomaton& subsets, bool shortest)
      : subsets_(subsets), sets_(subsets.sets()), budget_(subsets.budget()), shortest_(shortest) {}
  virtual ~InclusionSearch() = default;

  // All claims come before the first step.
  virtual void claim(const Inclusion& inclusion) = 0;
  // Takes one pair from the worklist, and says whether there was one.
  virtual bool advance() = 0;
  // Once the worklist is empty: inclusions that imply the claims, and their own successors.
  virtual void for_each_lemma(const std::function<void(const Inclusion&)>& visit) const = 0;

  bool has_failed() const { return counterexample_.has_value(); }
  const std::vector<std::uint32_t>& counterexample() const { return *counterexample_; }
  std::uint64_t explored() const { return explored_; }

 protected:
  // How a pair was reached.
  struct Step {
    std::uint32_t parent = no_state;
    std::uint32_t label = 0;
  };

  // A state whose shortest word is shorter than any of the set's is not included in it.
  bool is_refuted(std::uint32_t state_distance, StateSet set) const {
    return state_distance < subsets_.distance(set) && (!shortest_ || state_distance == 0);
  }

  void fail(Step last, std::uint32_t state) {
    std::vector<std::uint32_t>& labels = counterexample_.emplace();
    for (Step step = last; step.parent != no_state; step = steps_[step.parent]) {
      labels.push_back(step.label);
    }
    std::reverse(labels.begin(), labels.end());
    subsets_.append_shortest_word(state, labels);
  }

  SubsetAutomaton& subsets_;
  const StateSets& sets_;
  Budget& budget_;
  const bool shortest_;
  std::vector<Step> steps_;  // by pair
  std::uint64_t explored_ = 0;

 private:
  std::optional<std::vector<std::uint32_t>> counterexample_;
};

std::unique_ptr<InclusionSearch> make_antichain_search(SubsetAutomaton& subsets, bool shortest);
std::unique_ptr<InclusionSearch> make_saturation_search(SubsetAutomaton& subsets, bool shortest);

}  // namespace upto
