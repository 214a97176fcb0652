// Bisimulation up to congruence, without a solver. Bonchi and Pous, "Checking NFA Equivalence with
// Bisimulations up to Congruence".
//
// A pair (X, Y) claims X ⊆ Y, and an equality is two claims. Each pair, explored or waiting, is
// also a rule: a set that holds Y may take in X. A pair follows from the others exactly when their
// rules grow its Y to hold its X, and is then dropped. Each rule is filed under one state of its Y,
// so a sparse set meets few rules, and beside one word of Y's bits, which spares a dense set nearly
// all comparisons.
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
      // It must claim no more than it explores, or it could go on to prove the rules that proved
      // its other states.
      pairs_[number].lower = subsets_.set_of(unproved);
      if (shortest_) {
        watch(number);
      }
      explore(number, pairs_[number].lower, pair.upper);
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
    std::uint32_t applied_in = 0;  // the latest saturation
  };

  struct Watcher {
    BitWord word;
    std::uint32_t word_index;
    std::uint32_t pair;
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

  // Under the state with the fewest rules, beside the word with the most states.
  void watch(std::uint32_t number) {
    const StateSet upper = pairs_[number].upper;
    budget_.poll(sets_.cost(upper));
    std::vector<Watcher>* shortest = &unconditional_;
    Watcher fullest{0, 0, number};
    Watcher current = fullest;
    int most = 0;
    int count = 0;
    sets_.for_each(upper, [&](std::uint32_t state) {
      if (most == 0 || watchers_[state].size() < shortest->size()) {
        shortest = &watchers_[state];
      }
      if (state / 64 != current.word_index) {
        current = {0, state / 64, number};
        count = 0;
      }
      current.word |= BitWord{1} << (state % 64);
      if (++count > most) {
        most = count;
        fullest = current;
      }
    });
    shortest->push_back(fullest);
  }

  // The states of the lower set that the other pairs do not put within the upper one.
  StateList unproved_states(const Pair& pair) {
    ++saturations_;
    sets_.collect(pair.upper, saturated_);
    budget_.poll(sets_.cost(pair.upper));
    apply_rules(unconditional_);
    const auto is_proved = [&] {
      return sets_.first_outside(pair.lower, saturated_.bits()) == no_state;
    };
    // Goes round the states until a whole turn has added none.
    bool is_done = is_proved();
    for (std::size_t next = 0, idle = 0; !is_done && idle < saturated_.members().size();) {
      const std::size_t size_before = saturated_.members().size();
      apply_rules(watchers_[saturated_.members()[next]]);
      const std::size_t size = saturated_.members().size();
      is_done = size > size_before && is_proved();
      idle = size > size_before ? 0 : idle + 1;
      next = next + 1 == size ? 0 : next + 1;
    }
    StateList unproved;
    if (!is_done) {
      sets_.for_each(pair.lower, [&](std::uint32_t state) {
        if (!saturated_.has(state)) {
          unproved.push_back(state);
        }
      });
    }
    saturated_.clear();
    return unproved;
  }

  void apply_rules(std::vector<Watcher>& watchers) {
    budget_.poll(1 + watchers.size() / 16);
    const BitWord* bits = saturated_.bits();
    for (std::size_t index = watchers.size(); index-- > 0;) {
      const Watcher& watcher = watchers[index];
      if ((watcher.word & ~bits[watcher.word_index]) != 0) {
        continue;
      }
      budget_.poll();
      Pair& rule = pairs_[watcher.pair];
      if (rule.standing == Standing::dropped) {
        watchers[index] = watchers.back();
        watchers.pop_back();
      } else if (rule.standing == Standing::rule && rule.applied_in != saturations_ &&
                 sets_.first_outside(rule.upper, bits) == no_state) {
        rule.applied_in = saturations_;
        sets_.collect(rule.lower, saturated_);
      }
    }
  }

  std::vector<Pair> pairs_;
  std::priority_queue<std::uint64_t, std::vector<std::uint64_t>, std::greater<>> waiting_;
  FlatMap<bool> offered_;
  std::vector<std::vector<Watcher>> watchers_;
  std::vector<Watcher> unconditional_;
  std::uint32_t saturations_ = 0;
  StateCollector saturated_;
  StateCollector labels_;
};

}  // namespace

std::unique_ptr<InclusionSearch> make_saturation_search(SubsetAutomaton& subsets, bool shortest) {
  return std::make_unique<SaturationSearch>(subsets, shortest);
}

}  // namespace upto
