// No engine wins everywhere, so `auto` gives several a turn, each round twice as long as the last.
// Turns are counted in work and not in time, so the same question gets the same answer.
#include <algorithm>
#include <exception>

#include "core/engines/auto/plans.h"
#include "core/engines/engines.h"

namespace upto {
namespace {

// A step cannot be paused. One that runs this many times past its turn is given up, and its
// engine starts afresh in the next round.
constexpr std::uint64_t most_overrun = 4;
constexpr unsigned last_doubling = 30;

Plan plan_for(const Problem& problem) {
  for (const auto planner : {plan_for_programs, plan_for_traces, plan_for_nfas}) {
    Plan plan = planner(problem);
    std::erase_if(
        plan, [&](const Attempt& attempt) { return problem.shortest && !attempt.finds_shortest; });
    if (!plan.empty()) {
      return plan;
    }
  }
  return general_plan(problem);
}

class Auto final : public Engine {
 public:
  explicit Auto(const Problem& problem) : problem_(problem), budget_(problem.automaton.budget()) {}

  Progress step() override {
    if (runners_.empty()) {
      for (const Attempt& attempt : plan_for(problem_)) {
        runners_.push_back({attempt});
      }
    }
    Runner& runner = runners_[turn_];
    const Progress progress =
        round_ >= runner.attempt.first_round ? give_turn(runner) : Progress::running;
    if (progress != Progress::running) {
      winner_ = &runner;
    } else if (++turn_ == runners_.size()) {
      turn_ = 0;
      round_ = std::min(round_ + 1, last_doubling);
    }
    return progress;
  }

  Word counterexample() override { return winner_->engine->counterexample(); }
  Formula invariant() override { return winner_->engine->invariant(); }

  void report(Stats& stats) const override {
    stats.explored += discarded_.explored;
    stats.solver_calls += discarded_.solver_calls;
    for (const Runner& runner : runners_) {
      if (runner.engine != nullptr) {
        runner.engine->report(stats);
      }
    }
    if (winner_ != nullptr) {
      stats.engine = winner_->attempt.engine;
    }
  }

 private:
  struct Runner {
    Attempt attempt;
    std::unique_ptr<Engine> engine;
    std::uint64_t allowed = 0;
    std::uint64_t spent = 0;
    bool has_withdrawn = false;
  };

  Progress give_turn(Runner& runner) {
    if (runner.has_withdrawn) {
      return Progress::running;
    }
    runner.allowed += runner.attempt.slice << round_;
    const std::uint64_t before = budget_.work();
    const std::uint64_t share = runner.allowed - std::min(runner.allowed, runner.spent);
    const Progress progress = run_guarded(runner, share);
    runner.spent += budget_.work() - before;
    return progress;
  }

  Progress run_guarded(Runner& runner, std::uint64_t share) {
    const std::uint64_t start = budget_.work();
    const std::uint64_t most = is_alone() ? UINT64_MAX : most_overrun * runner.allowed;
    try {
      const WorkCeiling ceiling(budget_, most);
      return run(runner, start + share);
    } catch (const CeilingReached&) {
      if (budget_.work() - start < most) {
        throw;  // it is a caller's ceiling
      }
      discard(runner);
    } catch (const Error& error) {
      withdraw_if(error.kind() == ErrorKind::unsupported, runner);
    } catch (const Stopped& stopped) {
      withdraw_if(stopped.reason() == StopReason::solver, runner);
    }
    return Progress::running;
  }

  Progress run(Runner& runner, std::uint64_t until) {
    Progress progress = Progress::running;
    while (progress == Progress::running && budget_.work() < until) {
      if (runner.engine == nullptr) {
        runner.engine = runner.attempt.make(problem_);
      }
      budget_.poll();
      progress = runner.engine->step();
    }
    return progress;
  }

  bool is_alone() const { return std::ranges::count(runners_, false, &Runner::has_withdrawn) == 1; }

  // Called from a handler, whose exception stands unless another engine may do better.
  void withdraw_if(bool others_may_succeed, Runner& runner) {
    if (!others_may_succeed || is_alone()) {
      std::rethrow_exception(std::current_exception());
    }
    runner.has_withdrawn = true;
    discard(runner);
  }

  void discard(Runner& runner) {
    if (runner.engine != nullptr) {
      runner.engine->report(discarded_);
      runner.engine.reset();
    }
  }

  Problem problem_;
  Budget& budget_;
  std::vector<Runner> runners_;
  const Runner* winner_ = nullptr;
  std::size_t turn_ = 0;
  unsigned round_ = 0;
  Stats discarded_;
};

}  // namespace

std::unique_ptr<Engine> make_auto(const Problem& problem) {
  return std::make_unique<Auto>(problem);
}

}  // namespace upto
