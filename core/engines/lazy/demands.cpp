#include "core/engines/lazy/demands.h"

#include <algorithm>

#include "core/automata/derivatives.h"

namespace upto {
namespace {

// The stronger a demand, the weaker its opposite.
Demand opposite_of(Demand demand) {
  return {dual(demand.subject), ~demand.strength};
}

}  // namespace

bool Conjunction::implies(const Conjunction& weaker) const {
  auto own = demands.begin();
  for (const Demand& demand : weaker.demands) {
    while (own != demands.end() && own->subject < demand.subject) {
      ++own;
    }
    if (own == demands.end() || own->subject != demand.subject || own->strength < demand.strength) {
      return false;
    }
  }
  return true;
}

bool Conjunction::contradicts(const Conjunction& other) const {
  return std::ranges::any_of(demands, [&](const Demand& demand) {
    const Demand opposite = opposite_of(demand);
    const auto found = std::ranges::lower_bound(other.demands, opposite);
    return found != other.demands.end() && found->subject == opposite.subject;
  });
}

Conjunction Demands::analyse(Formula formula) {
  Formulas& formulas = automaton_.formulas();
  conjuncts_.clear();
  if (formulas.kind(formula) != Formulas::Kind::conjunction) {
    conjuncts_.emplace_back(demand_of(formula), formula);
  } else {
    for (const Formula conjunct : formulas.operands(formula)) {
      conjuncts_.emplace_back(demand_of(conjunct), conjunct);
    }
  }
  automaton_.budget().poll(1 + conjuncts_.size() / 2);
  if (!std::ranges::is_sorted(conjuncts_)) {
    std::ranges::sort(conjuncts_);
  }
  const std::span<Demand> demands = demands_.filled(conjuncts_.size(), {});
  std::uint64_t signature = 0;
  kept_.clear();
  for (std::size_t index = 0; index < conjuncts_.size(); ++index) {
    const auto& [demand, conjunct] = conjuncts_[index];
    if (index + 1 == conjuncts_.size() || conjuncts_[index + 1].first.subject != demand.subject) {
      signature |= std::uint64_t{1} << (demand.subject.id * 0x9E3779B1U >> 26);
      demands[kept_.size()] = demand;
      kept_.push_back(conjunct);
    }
  }
  return {kept_.size() == conjuncts_.size() ? formula : formulas.conjoin(kept_),
          demands.first(kept_.size()), signature};
}

Demand Demands::demand_of(Formula conjunct) {
  const Formulas& formulas = automaton_.formulas();
  Demand plain{formula_at(node_of(conjunct))};
  if (compares_counters_ && formulas.is_leaf(conjunct)) {
    const State state = formulas.state_in(conjunct);
    if (state.id >= by_state_.size()) {
      by_state_.resize(automaton_.state_count() + std::size_t{64});
    }
    if (!by_state_[state.id].subject.valid()) {
      by_state_[state.id] = demand_of_state(state);
    }
    plain = by_state_[state.id];
  }
  return is_dual(conjunct) ? opposite_of(plain) : plain;
}

// The first state that is met of a family is its subject.
Demand Demands::demand_of_state(State state) {
  const Formula leaf = automaton_.leaf(state);
  auto* derivatives = dynamic_cast<Derivatives*>(&automaton_.source(state));
  const auto counter =
      derivatives == nullptr ? std::nullopt : derivatives->counter_of(automaton_.key(state));
  if (!counter) {
    return {leaf};
  }
  return {subjects_.memoised(counter->family, [&] { return leaf; }), ~counter->slack};
}

}  // namespace upto
