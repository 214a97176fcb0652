// Bisimulation up to congruence, without a solver. Bonchi and Pous, "Checking NFA Equivalence with
// Bisimulations up to Congruence".
//
// A pair (X, Y) claims X ⊆ Y, and an equality is two claims. Each pair, explored or waiting, is
// also a rule: a set that holds Y may take in X. A pair follows from the others exactly when their
// rules grow its Y to hold its X, and is then dropped. Rules are Horn clauses, so each watches one
// state of its Y, as in a SAT solver, and is looked at only when that state is taken in.
#include <queue>

#include "core/engines/nfa/inclusion_search.h"

namespace upto {
namespace {

class SaturationSearch : public InclusionSearch {
 public:
  SaturationSearch(SubsetAutomaton& subsets, bool shortest)
      : InclusionSearch(subsets, shortest),
        watchers_(subsets.nfa().size()),
        saturated_(subsets.nfa().size()),
        labels_(subsets.nfa().label_count()) {}

  void claim(const Inclusion& inclusion) override {
    const StateSet lower = subsets_.set_of(inclusion.lower);
    offer(lower, subsets_.set_of(inclusion.upper), {});
  }

  bool advance() override {
    if (waiting_.empty()) {
      return false;
    }
    const auto number = static_cast<std::uint32_t>(waiting_.top());
    waiting_.pop();
    const Pair pair = pairs_[number];
    pairs_[number].standing = Standing::tested;
    const StateList unproved = unproved_states(pair);
    pairs_[number].standing = unproved.empty() ? Standing::dropped : Standing::rule;
    if (!unproved.empty()) {
      if (shortest_) {
        watch(number);
      }
      explore(number, subsets_.set_of(unproved), pair.upper);
    }
    return true;
  }

  void for_each_lemma(const std::function<void(const Inclusion&)>& visit) const override {
    for (const Pair& pair : pairs_) {
      if (pair.standing == Standing::rule) {
        visit({sets_.members(pair.lower), sets_.members(pair.upper)});
      }
    }
  }

 private:
  enum class Standing : std::uint8_t { rule, tested, dropped };

  struct Pair {
    StateSet lower;
    StateSet upper;
    Standing standing = Standing::rule;
  };

  void explore(std::uint32_t number, StateSet lower, StateSet upper) {
    ++explored_;
    sets_.for_each(lower, [&](std::uint32_t state) {
      const std::span<const Nfa::Move> moves = subsets_.nfa().table().moves_from(state);
      budget_.poll(1 + moves.size() / 8);
      for (const Nfa::Move move : moves) {
        labels_.add(move.label);
      }
    });
    StateList labels(labels_.members().begin(), labels_.members().end());
    labels_.clear();
    std::sort(labels.begin(), labels.end());
    for (const std::uint32_t label : labels) {
      const StateSet next = subsets_.successor(lower, label);
      offer(next, subsets_.successor(upper, label), {number, label});
    }
  }

  void offer(StateSet lower, StateSet upper, Step step) {
    budget_.poll(2);
    if (has_failed() || sets_.is_subset(lower, upper) ||
        !offered_.try_insert(pair_key(lower.id, upper.id), true)) {
      return;
    }
    if (is_refuted(subsets_.distance(lower), upper)) {
      const StateList states = sets_.members(lower);
      fail(step, *std::ranges::find_if(states, [&](std::uint32_t state) {
             return subsets_.distance(state) == subsets_.distance(lower);
           }));
      return;
    }
    const auto number = static_cast<std::uint32_t>(pairs_.size());
    pairs_.push_back({lower, upper});
    steps_.push_back(step);
    waiting_.push(pair_key(shortest_ ? 0 : sets_.size(upper), number));
    // A deeper pair must not stand in for a shallower one where the length matters.
    if (!shortest_) {
      watch(number);
    }
  }

  void watch(std::uint32_t number) {
    const Pair& pair = pairs_[number];
    const std::uint32_t state = sets_.first_outside(pair.upper, saturated_.bits());
    (state == no_state ? unconditional_ : watchers_[state]).push_back(number);
  }

  // The states of the lower set that the other pairs do not put within the upper one.
  StateList unproved_states(const Pair& pair) {
    sets_.collect(pair.upper, saturated_);
    budget_.poll(sets_.cost(pair.upper) + unconditional_.size());
    for (const std::uint32_t number : unconditional_) {
      if (pairs_[number].standing == Standing::rule) {
        sets_.collect(pairs_[number].lower, saturated_);
      }
    }
    std::uint32_t missing = sets_.first_outside(pair.lower, saturated_.bits());
    for (std::size_t next = 0; next < saturated_.members().size() && missing != no_state; ++next) {
      wake_watchers(saturated_.members()[next]);
      if (saturated_.has(missing)) {
        missing = sets_.first_outside(pair.lower, saturated_.bits());
      }
    }
    StateList unproved;
    if (missing != no_state) {
      sets_.for_each(pair.lower, [&](std::uint32_t state) {
        if (!saturated_.has(state)) {
          unproved.push_back(state);
        }
      });
    }
    saturated_.clear();
    return unproved;
  }

  void wake_watchers(std::uint32_t state) {
    std::vector<std::uint32_t>& watchers = watchers_[state];
    budget_.poll(1 + watchers.size());
    std::size_t kept = 0;
    for (const std::uint32_t number : watchers) {
      const Pair& rule = pairs_[number];
      if (rule.standing == Standing::dropped) {
        continue;
      }
      const std::uint32_t lacking = sets_.first_outside(rule.upper, saturated_.bits());
      if (lacking != no_state) {
        watchers_[lacking].push_back(number);
        continue;
      }
      watchers[kept++] = number;
      if (rule.standing == Standing::rule) {
        sets_.collect(rule.lower, saturated_);
      }
    }
    watchers.resize(kept);
  }

  std::vector<Pair> pairs_;
  std::priority_queue<std::uint64_t, std::vector<std::uint64_t>, std::greater<>> waiting_;
  FlatMap<bool> offered_;
  std::vector<std::vector<std::uint32_t>> watchers_;
  std::vector<std::uint32_t> unconditional_;
  StateCollector saturated_;
  StateCollector labels_;
};

}  // namespace

std::unique_ptr<InclusionSearch> make_saturation_search(SubsetAutomaton& subsets, bool shortest) {
  return std::make_unique<SaturationSearch>(subsets, shortest);
}

}  // namespace upto
