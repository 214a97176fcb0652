// Inclusion by antichains. De Wulf, Doyen, Henzinger and Raskin, "Antichains: A New Algorithm for
// Checking Universality of Finite Automata"; Abdulla et al., "When Simulation Meets Antichains".
//
// A pair (p, P) claims that the state p is included in the set P. Any word that refutes it also
// refutes (r, R) where r simulates p and P simulates R, state by state, so only the strongest
// claims are explored. Without a simulation, that means r = p and R ⊆ P. Small sets make strong
// claims, and go first.
#include <queue>

#include "core/engines/nfa/inclusion_search.h"

namespace upto {
namespace {

class AntichainSearch : public InclusionSearch {
 public:
  AntichainSearch(SubsetAutomaton& subsets, bool shortest)
      : InclusionSearch(subsets, shortest), chains_(subsets.nfa().size()) {}

  void claim(const Inclusion& inclusion) override {
    const StateSet upper = subsets_.set_of(inclusion.upper);
    for (const std::uint32_t state : inclusion.lower) {
      offer(state, upper, {});
    }
  }

  bool advance() override {
    if (waiting_.empty()) {
      return false;
    }
    const auto number = static_cast<std::uint32_t>(waiting_.top());
    waiting_.pop();
    const Pair pair = pairs_[number];
    if (pair.is_superseded && !shortest_) {
      return true;
    }
    ++explored_;
    for_each_label_run(subsets_.nfa().table().moves_from(pair.state),
                       [&](std::uint32_t label, std::span<const Nfa::Move> moves) {
                         const StateSet next = subsets_.successor(pair.set, label);
                         for (const Nfa::Move move : moves) {
                           offer(move.target, next, {number, label});
                         }
                       });
    return true;
  }

  void for_each_lemma(const std::function<void(const Inclusion&)>& visit) const override {
    for (const Pair& pair : pairs_) {
      if (!pair.is_superseded) {
        visit({{pair.state}, sets_.members(pair.set)});
      }
    }
  }

 private:
  struct Pair {
    std::uint32_t state;
    StateSet set;
    bool is_superseded = false;
  };

  // A pair that no other of its state subsumes. The signatures reject most tests at once.
  struct Link {
    Signature signature;
    Signature below_signature;
    StateSet set;
    std::uint32_t pair;
  };

  void offer(std::uint32_t state, StateSet set, Step step) {
    budget_.poll();
    const StateSet below = subsets_.below(set);
    if (has_failed() || sets_.contains(below, state) || has_link_within(state, below)) {
      return;
    }
    if (is_refuted(subsets_.distance(state), set)) {
      fail(step, state);
      return;
    }
    bool is_subsumed = false;
    sets_.for_each(subsets_.above(state), [&](std::uint32_t upper) {
      is_subsumed = is_subsumed || has_link_within(upper, below);
    });
    if (!is_subsumed) {
      add(state, set, step);
    }
  }

  bool has_link_within(std::uint32_t state, StateSet below) {
    const std::vector<Link>& chain = chains_[state];
    budget_.poll(1 + chain.size() / 8);
    const Signature whole = sets_.signature(below);
    return std::any_of(chain.rbegin(), chain.rend(), [&](const Link& link) {
      return link.signature.may_be_within(whole) && sets_.is_subset(link.set, below);
    });
  }

  void add(std::uint32_t state, StateSet set, Step step) {
    const Signature signature = sets_.signature(set);
    std::vector<Link>& chain = chains_[state];
    budget_.poll(4 + chain.size() / 8);
    std::erase_if(chain, [&](const Link& link) {
      if (!signature.may_be_within(link.below_signature) ||
          !sets_.is_subset(set, subsets_.below(link.set))) {
        return false;
      }
      pairs_[link.pair].is_superseded = true;
      return true;
    });
    const auto number = static_cast<std::uint32_t>(pairs_.size());
    const StateSet below = subsets_.below(set);
    chain.push_back({signature, sets_.signature(below), set, number});
    pairs_.push_back({state, set});
    steps_.push_back(step);
    waiting_.push(pair_key(shortest_ ? 0 : sets_.size(below), number));
  }

  std::vector<Pair> pairs_;
  std::vector<std::vector<Link>> chains_;
  std::priority_queue<std::uint64_t, std::vector<std::uint64_t>, std::greater<>> waiting_;
};

}  // namespace

std::unique_ptr<InclusionSearch> make_antichain_search(SubsetAutomaton& subsets, bool shortest) {
  return std::make_unique<AntichainSearch>(subsets, shortest);
}

}  // namespace upto
