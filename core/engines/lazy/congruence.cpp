// Bisimulation up to congruence (D'Antoni, Kincaid and Wang, "A Symbolic Decision Procedure for
// Symbolic Alternating Finite Automata").
//
// A pair that follows propositionally from the relation needs no exploring. That is a question
// for a SAT solver, which costs a thousand times what a pair does, so cheaper filters go first.
// Keeping a pair that did follow costs only time, so a solver that rarely prunes is rarely asked.
#include <optional>

#include "core/engines/engines.h"
#include "core/engines/lazy/equivalences.h"
#include "core/engines/lazy/kept_models.h"
#include "core/engines/lazy/oracle.h"
#include "core/engines/lazy/pair_search.h"
#include "core/engines/lazy/saturation.h"

namespace upto {
namespace {

// After each so many fruitless questions in a row, the oracle sits out one more between two.
constexpr std::uint64_t misses_for_a_pause = 4;

class Congruence final : public PairSearch {
 public:
  explicit Congruence(const Problem& problem)
      : PairSearch(problem),
        formulas_(problem.automaton.formulas()),
        graph_(problem.automaton),
        saturation_(graph_),
        models_(graph_) {}

  void report(Stats& stats) const override {
    PairSearch::report(stats);
    stats.solver_calls += solver_calls_;
    stats.count("closure_by_union_find", by_union_find_);
    stats.count("closure_by_saturation", by_saturation_);
    stats.count("closure_by_models", by_models_);
    stats.count("closure_by_z3", by_oracle_);
    stats.count("closure_pruned_by_z3", pruned_by_oracle_);
    stats.count("closure_unasked", unasked_);
  }

 private:
  bool is_new(Formula left, Formula right) override {
    const bool fresh = classes_.find(left) != classes_.find(right) &&
                       seen_.try_insert(pair_key(left.id, right.id), true);
    by_union_find_ += fresh ? 0 : 1;
    return fresh;
  }

  bool admit(Formula left, Formula right) override {
    if (!classes_.join(left, right)) {
      ++by_union_find_;
      return false;
    }
    const Literal first = graph_.literal_of(left);
    const Literal second = graph_.literal_of(right);
    const bool is_exact = relates_only_unions_ && is_union(left) && is_union(right);
    // Only the oracle can end a chain of ever deeper formulas that mean the same.
    if (std::max(formulas_.depth(left), formulas_.depth(right)) > usual_depth()) {
      pause_ = 0;
    }
    if (follows(first, second, is_exact)) {
      return false;
    }
    relates_only_unions_ = is_exact;
    graph_.relate(first, second);
    return true;
  }

  Formula normalised(Formula successor) override { return successor; }

  std::uint32_t rank(Formula left, Formula right) override {
    return size_of(left) + size_of(right);
  }

  std::uint32_t size_of(Formula formula) {
    if (formulas_.depth(formula) <= 1) {
      return 1 + static_cast<std::uint32_t>(formulas_.operands(formula).size());
    }
    return sizes_.memoised(node_of(formula), [&] {
      graph_.budget().poll();
      std::uint32_t size = 1;
      for (const Formula operand : formulas_.operands(formula)) {
        size = std::min(size + size_of(operand), 1U << 30);
      }
      return size;
    });
  }

  bool is_union(Formula formula) const {
    const bool is_conjunction = formulas_.kind(formula) == Formulas::Kind::conjunction;
    return !is_conjunction && formulas_.depth(formula) <= 1 && !formulas_.has_dual_states(formula);
  }

  bool follows(Literal left, Literal right, bool saturation_is_exact) {
    if (!saturation_is_exact && models_.separate(left, right)) {
      ++by_models_;
      return false;
    }
    const bool forwards = saturation_.implies(left, right);
    const bool backwards = (forwards || !saturation_is_exact) && saturation_.implies(right, left);
    if (saturation_is_exact || (forwards && backwards)) {
      ++by_saturation_;
      return forwards && backwards;
    }
    if (pause_ > 0) {
      --pause_;
      ++unasked_;
      return false;
    }
    const bool implied = (forwards || ask(left, right)) && (backwards || ask(right, left));
    ++by_oracle_;
    pruned_by_oracle_ += implied ? 1 : 0;
    misses_ = implied ? 0 : misses_ + 1;
    pause_ = misses_ / misses_for_a_pause;
    return implied;
  }

  bool ask(Literal premise, Literal conclusion) {
    if (!oracle_) {
      oracle_.emplace(graph_);
    }
    ++solver_calls_;
    const bool implied = oracle_->implies(premise, conclusion);
    if (!implied) {
      models_.refill(oracle_->model());
    }
    return implied;
  }

  const Formulas& formulas_;
  Equivalences classes_;
  FlatMap<bool> seen_;
  FlatMap<std::uint32_t> sizes_;
  RelationGraph graph_;
  Saturation saturation_;
  KeptModels models_;
  std::optional<Oracle> oracle_;
  bool relates_only_unions_ = true;
  std::uint64_t misses_ = 0;
  std::uint64_t pause_ = 0;

  std::uint64_t solver_calls_ = 0;
  std::uint64_t by_union_find_ = 0;
  std::uint64_t by_saturation_ = 0;
  std::uint64_t by_models_ = 0;
  std::uint64_t by_oracle_ = 0;
  std::uint64_t pruned_by_oracle_ = 0;
  std::uint64_t unasked_ = 0;
};

}  // namespace

std::unique_ptr<Engine> make_lazy_congruence(const Problem& problem) {
  return std::make_unique<Congruence>(problem);
}

}  // namespace upto
