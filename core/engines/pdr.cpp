// IC3, or property-directed reachability (Bradley, "SAT-Based Model Checking without Unrolling";
// Eén, Mishchenko and Brayton, "Efficient Implementation of Property Directed Reachability").
//
// Read backwards, an s-AFA is a deterministic system on valuations of its states. So a cube of
// latches is a conjunction of states, and a *lemma* at level i says that its cube accepts no word
// of 1 to i letters. To find such a word for a cube, the solver picks a first letter and the cube
// that remains, clear of the lemmas at level i - 1. If there is none, the cube is shrunk as far as
// that stays so, and becomes a lemma. Once all the lemmas of some level hold at the next one too,
// they hold for ever.
//
// Lemmas leave out the empty word, so that they can be shrunk without regard to the final states.
#include <algorithm>
#include <queue>
#include <tuple>

#include "core/engines/engines.h"
#include "core/engines/sat/dead_latches.h"
#include "core/engines/sat/encoder.h"

namespace upto {
namespace {

// Shrinking a cube stops after this many literals in a row that had to stay.
constexpr int most_failed_drops = 3;
// Most questions are settled before dead latches are worth looking for.
constexpr std::uint64_t calls_before_sweeping = 16;

using Cube = std::vector<Wire>;  // sorted

class Pdr final : public Engine {
 public:
  explicit Pdr(const Problem& problem)
      : problem_(problem), budget_(problem.automaton.budget()), solver_(budget_) {}

  Progress step() override {
    if (!circuit_) {
      return start();
    }
    // Until the dead latches are known, they get a third of the work.
    const bool sweeps =
        !dead_ && solver_.calls() >= calls_before_sweeping && 2 * sweeping_work_ <= searching_work_;
    const std::uint64_t before = budget_.work();
    const Progress progress = sweeps ? sweep() : queue_.empty() ? propagate() : examine_next();
    (sweeps ? sweeping_work_ : searching_work_) += budget_.work() - before;
    return progress;
  }

  Word counterexample() override {
    Word word;
    for (std::uint32_t at = found_; at != 0; at = obligations_[at].parent) {
      word.push_back(obligations_[at].letter);
    }
    std::ranges::reverse(word);
    return word;
  }

  Formula invariant() override {
    Formulas& formulas = problem_.automaton.formulas();
    std::vector<Formula> clauses;
    for (std::size_t level = propagated_level_ + 1; level < levels_.size(); ++level) {
      for (const Lemma& lemma : levels_[level].lemmas) {
        clauses.push_back(dual(configuration_of(lemma.cube)));
      }
    }
    for (const Wire latch : dead_.value_or(Cube())) {
      clauses.push_back(circuit_->configuration(!latch));
    }
    Cube at_end;
    for (const Wire latch : circuit_->latches()) {
      at_end.push_back(negated_if(!circuit_->accepts(latch), latch));
    }
    return circuit_->under_constraint(
        formulas.disjoin(configuration_of(at_end), formulas.conjoin(clauses)));
  }

  void report(Stats& stats) const override {
    stats.explored += examined_;
    stats.solver_calls += solver_.calls() + (sweeper_ ? sweeper_->solver_calls() : 0);
    stats.count("lemmas", lemma_count_);
    stats.count("levels", levels_.size());
  }

 private:
  struct Lemma {
    explicit Lemma(Cube literals) : cube(std::move(literals)) {
      for (const Wire latch : cube) {
        signature |= std::uint64_t{1} << (hash_combine(1, latch.id) % 64);
      }
    }
    bool subsumes(const Lemma& other) const {
      return (signature & ~other.signature) == 0 && std::ranges::includes(other.cube, cube);
    }

    Cube cube;
    std::uint64_t signature = 0;
  };

  struct Level {
    int active;                 // switches on the lemmas of this level and of all above
    std::vector<Lemma> lemmas;  // those not known to hold any higher
  };

  // A cube that remains of the goal after some letters. The goal itself is the first.
  struct Obligation {
    Cube cube;
    std::uint32_t parent;
    Letter letter;
  };

  // The lowest level comes first, and within it the newest obligation.
  struct Task {
    bool operator<(const Task& other) const {
      return std::tie(other.level, obligation) < std::tie(level, other.obligation);
    }

    std::size_t level;
    std::uint32_t obligation;
  };

  std::size_t top_level() const { return levels_.size() - 1; }
  int latch_literal(Wire latch) const {
    const int variable = latch_variables_[circuit_->gates().number(latch)];
    return is_negated(latch) ? -variable : variable;
  }

  Formula configuration_of(const Cube& cube) const {
    std::vector<Formula> states;
    for (const Wire latch : cube) {
      states.push_back(circuit_->configuration(latch));
    }
    return problem_.automaton.formulas().conjoin(states);
  }

  Progress start() {
    circuit_.emplace(problem_.automaton, problem_.difference(), Circuit::Inputs::bits);
    if (circuit_->accepts_all(circuit_->goal())) {
      return Progress::fails;
    }
    encoder_.emplace(*circuit_, solver_, budget_);
    encoder_->require(0, circuit_->constraint(), {});
    for (const Wire latch : circuit_->latches()) {
      latch_variables_.push_back(encoder_->literal(0, latch));
    }
    // Level 0 has no lemmas: it is the end of the word, which fixes every latch.
    at_end_ = solver_.fresh_variable();
    levels_.push_back({at_end_, {}});
    for (const Wire latch : circuit_->latches()) {
      solver_.add({-at_end_, latch_literal(negated_if(!circuit_->accepts(latch), latch))});
    }
    solver_.prefer(at_end_);
    uses_.resize(2 * std::size_t{circuit_->gates().size()});
    add_level();
    attack_goal();
    return Progress::running;
  }

  Progress sweep() {
    if (!sweeper_) {
      sweeper_.emplace(*circuit_, budget_);
    }
    if (!sweeper_->refine()) {
      return Progress::running;
    }
    dead_ = sweeper_->latches();
    for (const Wire latch : *dead_) {
      if (std::ranges::binary_search(circuit_->goal(), latch)) {
        propagated_level_ = top_level();  // no lemma is needed
        return Progress::holds;
      }
      solver_.add({at_end_, -latch_literal(latch)});
    }
    return Progress::running;
  }

  void add_level() {
    const int active = solver_.fresh_variable();
    if (top_level() > 0) {
      solver_.add({-levels_.back().active, active});
    }
    levels_.push_back({active, {}});
  }

  void attack_goal() {
    obligations_.assign(1, {Cube(circuit_->goal().begin(), circuit_->goal().end()), 0, {}});
    queue_.push({top_level(), 0});
    propagated_level_ = 0;
  }

  // Whether some letter leads from `cube` to a cube that the lemmas below `level` allow, and that
  // is not within `cube` again. If so, `step_` is set where `wants_step`. If not, `core_` is a
  // part of `cube` of which that is true too.
  bool can_move(const Cube& cube, std::size_t level, bool wants_step) {
    assumptions_.clear();
    clause_.assign({at_end_});
    for (const Wire latch : cube) {
      assumptions_.push_back(encoder_->literal(0, circuit_->transition(latch)));
      clause_.push_back(-latch_literal(latch));
    }
    while (solve_at(level)) {
      if (!wants_step && circuit_->letters().is_total()) {
        return true;
      }
      step_ = encoder_->explain(0, cube);
      if (step_) {
        return true;
      }
    }
    core_.clear();
    for (std::size_t index = 0; index < cube.size(); ++index) {
      if (solver_.was_needed(assumptions_[index])) {
        core_.push_back(cube[index]);
      }
    }
    return false;
  }

  bool solve_at(std::size_t level) {
    budget_.poll(4 * assumptions_.size());
    solver_.assume(levels_[level - 1].active);
    for (const int assumption : assumptions_) {
      solver_.assume(assumption);
    }
    if (level > 1) {
      solver_.assume_clause(clause_);
    }
    return solver_.satisfiable();
  }

  // The highest level, from `lowest` up, with a lemma that covers `cube`, or 0.
  std::size_t blocking_level(const Cube& cube, std::size_t lowest) {
    const Lemma wanted(cube);
    for (std::size_t level = top_level(); level >= lowest; --level) {
      budget_.poll(1 + levels_[level].lemmas.size() / 8);
      if (std::ranges::any_of(levels_[level].lemmas,
                              [&](const Lemma& known) { return known.subsumes(wanted); })) {
        return level;
      }
    }
    return 0;
  }

  Progress examine_next() {
    const Task task = queue_.top();
    const Cube& cube = obligations_[task.obligation].cube;
    ++examined_;
    std::size_t blocked = blocking_level(cube, task.level);
    if (blocked == 0 && can_move(cube, task.level, true)) {
      const auto successor = static_cast<std::uint32_t>(obligations_.size());
      obligations_.push_back({std::move(step_->latches), task.obligation, step_->letter});
      if (circuit_->accepts_all(obligations_.back().cube)) {
        found_ = successor;
        return Progress::fails;
      }
      queue_.push({task.level - 1, successor});
      return Progress::running;
    }
    if (blocked == 0) {
      blocked = learn(core_, task.level);
    }
    queue_.pop();
    // Trying the cube again with more letters finds long words early, but not the shortest.
    if (blocked < top_level() && !problem_.shortest) {
      queue_.push({blocked + 1, task.obligation});
    }
    return Progress::running;
  }

  // Makes the strongest lemma that it can of a blocked cube, and returns its level.
  std::size_t learn(Cube cube, std::size_t level) {
    shrink(cube, level);
    while (level < top_level() && !can_move(cube, level + 1, false)) {
      cube = core_;
      ++level;
    }
    for (const Wire latch : cube) {
      ++uses_[latch.id];
    }
    ++lemma_count_;
    add_lemma(std::move(cube), level);
    return level;
  }

  // Tries first to drop the literals that other lemmas have needed least.
  void shrink(Cube& cube, std::size_t level) {
    Cube candidates = cube;
    std::ranges::stable_sort(candidates, {}, [&](Wire latch) { return uses_[latch.id]; });
    int failures = 0;
    for (const Wire candidate : candidates) {
      Cube smaller = cube;
      if (std::erase(smaller, candidate) == 0) {
        continue;
      }
      if (!can_move(smaller, level, false)) {
        cube = core_;
        failures = 0;
      } else if (++failures == most_failed_drops) {
        return;
      }
    }
  }

  void add_lemma(Cube cube, std::size_t level) {
    Lemma lemma(std::move(cube));
    for (std::size_t lower = std::max<std::size_t>(1, propagated_level_); lower <= level; ++lower) {
      budget_.poll(1 + levels_[lower].lemmas.size() / 8);
      std::erase_if(levels_[lower].lemmas, [&](const Lemma& old) { return lemma.subsumes(old); });
    }
    clause_.assign({-levels_[level].active, at_end_});
    for (const Wire latch : lemma.cube) {
      clause_.push_back(-latch_literal(latch));
    }
    solver_.add(clause_);
    levels_[level].lemmas.push_back(std::move(lemma));
  }

  // The goal is blocked at the top level. Each call tries to raise one lemma, from the bottom up.
  Progress propagate() {
    if (!unraised_.empty()) {
      Lemma lemma = std::move(unraised_.back());
      unraised_.pop_back();
      if (blocking_level(lemma.cube, propagated_level_) > 0) {
        return Progress::running;
      }
      if (can_move(lemma.cube, propagated_level_ + 1, false)) {
        levels_[propagated_level_].lemmas.push_back(std::move(lemma));
      } else {
        add_lemma(core_, propagated_level_ + 1);
      }
      return Progress::running;
    }
    if (propagated_level_ == 0) {
      add_level();
    } else if (levels_[propagated_level_].lemmas.empty()) {
      return Progress::holds;
    }
    if (++propagated_level_ == top_level()) {
      attack_goal();
    } else {
      unraised_ = std::exchange(levels_[propagated_level_].lemmas, {});
      std::ranges::reverse(unraised_);
    }
    return Progress::running;
  }

  Problem problem_;
  Budget& budget_;
  SatSolver solver_;
  std::optional<Circuit> circuit_;
  std::optional<Encoder> encoder_;
  std::vector<int> latch_variables_;
  int at_end_ = 0;

  std::vector<Level> levels_;
  std::vector<Obligation> obligations_;
  std::priority_queue<Task> queue_;
  std::uint32_t found_ = 0;
  std::size_t propagated_level_ = 0;  // 0 while the goal is being attacked
  std::vector<Lemma> unraised_;
  std::vector<std::uint32_t> uses_;  // by wire: how many lemmas have held it

  std::optional<DeadLatches> sweeper_;
  std::optional<std::vector<Wire>> dead_;
  std::uint64_t sweeping_work_ = 0;
  std::uint64_t searching_work_ = 0;

  std::vector<int> assumptions_;
  std::vector<int> clause_;
  std::optional<Encoder::Step> step_;
  Cube core_;
  std::uint64_t examined_ = 0;
  std::uint64_t lemma_count_ = 0;
};

}  // namespace

std::unique_ptr<Engine> make_pdr(const Problem& problem) {
  return std::make_unique<Pdr>(problem);
}

}  // namespace upto
