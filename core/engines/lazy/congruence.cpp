// Bisimulation up to congruence (D'Antoni, Kincaid and Wang, "A Symbolic Decision Procedure for
// Symbolic Alternating Finite Automata").
//
// A pair that follows propositionally from the relation needs no exploring. That is a question
// for a SAT solver, which costs a thousand times what a pair does, so cheaper filters go first.
// Keeping a pair that did follow costs only time, so a solver that rarely prunes is rarely asked.
#include <optional>

#include "core/base/bounded_work.h"
#include "core/engines/engines.h"
#include "core/engines/lazy/equivalences.h"
#include "core/engines/lazy/kept_models.h"
#include "core/engines/lazy/oracle.h"
#include "core/engines/lazy/pair_search.h"
#include "core/engines/lazy/saturation.h"
#include "core/engines/lazy/twin_states.h"

namespace upto {
namespace {

// After each so many fruitless questions in a row, the oracle sits out one more between two.
constexpr std::uint64_t misses_for_a_pause = 4;
constexpr std::size_t fewest_idle_vertices = 500;
constexpr std::uint64_t prunings_before_merging = 32;
constexpr std::uint64_t work_of_a_pruning = 10'000;

// All that knows the relation's formulas, and those of the pairs that have been asked about.
struct Judges {
  explicit Judges(Automaton& automaton) : graph(automaton) {}

  RelationGraph graph;
  Saturation saturation{graph};
  KeptModels models{graph};
  std::optional<Oracle> oracle;
  std::size_t idle_vertices = 0;  // made for pairs that were pruned
};

class Congruence final : public PairSearch {
 public:
  explicit Congruence(const Problem& problem)
      : PairSearch(problem),
        formulas_(problem.automaton.formulas()),
        judges_(std::make_unique<Judges>(problem.automaton)) {}

  Formula invariant() override {
    const Formula equations = twins_ ? twins_->equations() : true_formula;
    return automaton().formulas().conjoin(PairSearch::invariant(), equations);
  }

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
    if (pruned_by_oracle_ >= next_merge_) {
      merge_twins();
    }
    left = normalised(left);
    right = normalised(right);
    forget_pruned_pairs();
    if (!classes_.join(left, right)) {
      ++by_union_find_;
      return false;
    }
    const std::size_t vertices = judges_->graph.vertices().size();
    const Literal first = judges_->graph.literal_of(left);
    const Literal second = judges_->graph.literal_of(right);
    const bool is_exact = relates_only_unions_ && is_union(left) && is_union(right);
    // Only the oracle can end a chain of ever deeper formulas that mean the same.
    if (std::max(formulas_.depth(left), formulas_.depth(right)) > usual_depth()) {
      pause_ = 0;
    }
    if (follows(first, second, is_exact)) {
      judges_->idle_vertices += judges_->graph.vertices().size() - vertices;
      return false;
    }
    relates_only_unions_ = is_exact;
    judges_->graph.relate(first, second);
    return true;
  }

  // Every judge would propagate through their formulas at each question.
  void forget_pruned_pairs() {
    if (judges_->idle_vertices < fewest_idle_vertices + judges_->graph.vertices().size() / 2) {
      return;
    }
    judges_ = std::make_unique<Judges>(automaton());
    for (const auto& [left, right] : relation()) {
      const Literal first = judges_->graph.literal_of(normalised(left));
      judges_->graph.relate(first, judges_->graph.literal_of(normalised(right)));
    }
  }

  Formula normalised(Formula successor) override {
    return twins_ ? twins_->merged(successor) : successor;
  }

  // An oracle that prunes much is mostly shown the same formulas over different copies of states.
  // Merging them needs the whole automaton, and so gets only the work that the oracle has had.
  void merge_twins() {
    const bool merged = within_work(automaton().budget(), work_of_a_pruning * next_merge_,
                                    [&] { twins_.emplace(problem()); });
    judges_->idle_vertices = merged ? SIZE_MAX : judges_->idle_vertices;
    next_merge_ = merged ? UINT64_MAX : 2 * next_merge_;
  }

  std::uint32_t rank(Formula left, Formula right) override {
    return size_of(left) + size_of(right);
  }

  std::uint32_t size_of(Formula formula) {
    if (formulas_.depth(formula) <= 1) {
      return 1 + static_cast<std::uint32_t>(formulas_.operands(formula).size());
    }
    return sizes_.memoised(node_of(formula), [&] {
      judges_->graph.budget().poll();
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
    if (!saturation_is_exact && judges_->models.separate(left, right)) {
      ++by_models_;
      return false;
    }
    const bool forwards = judges_->saturation.implies(left, right);
    const bool backwards =
        (forwards || !saturation_is_exact) && judges_->saturation.implies(right, left);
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
    if (!judges_->oracle) {
      judges_->oracle.emplace(judges_->graph);
    }
    ++solver_calls_;
    const bool implied = judges_->oracle->implies(premise, conclusion);
    if (!implied) {
      judges_->models.refill(judges_->oracle->model());
    }
    return implied;
  }

  const Formulas& formulas_;
  Equivalences classes_;
  FlatMap<bool> seen_;
  FlatMap<std::uint32_t> sizes_;
  std::unique_ptr<Judges> judges_;
  std::optional<TwinStates> twins_;
  std::uint64_t next_merge_ = prunings_before_merging;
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
