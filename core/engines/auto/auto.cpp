// No engine wins everywhere, so `auto` gives several a turn, each round twice as long as the last.
// Turns are counted in work and not in time, so the same question gets the same answer.
#include "core/engines/auto/auto.h"

#include <algorithm>
#include <exception>

#include "core/engines/auto/plans.h"
#include "core/engines/engines.h"

namespace upto {
namespace {

// A step cannot be paused. One that runs this many times past its engine's allowance is given up,
// and that engine starts afresh in the next round.
constexpr std::uint64_t most_overrun = 4;
// The work between two looks at the second core.
constexpr std::uint64_t stint = 20'000;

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
  Auto(const Problem& problem, Sharing sharing)
      : problem_(problem), budget_(problem.automaton.budget()), sharing_(std::move(sharing)) {}

  Progress step() override {
    if (runners_.empty()) {
      make_runners();
    }
    Runner& runner = runners_[turn_];
    if (!may_run(runner)) {
      pass_turn();
      return Progress::running;
    }
    const std::uint64_t before = budget_.work();
    const Progress progress = run_guarded(runner);
    runner.spent += budget_.work() - before;
    winner_ = progress == Progress::running ? nullptr : &runner;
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
    bool is_second = false;  // the second core's, when there is one
    bool has_withdrawn = false;
    std::unique_ptr<Engine> engine;
    std::uint64_t spent = 0;
  };

  void make_runners() {
    for (const Attempt& attempt : plan_for(problem_)) {
      const bool is_second = runners_.size() % 2 == 1;
      runners_.push_back({attempt, is_second, sharing_.is_second && !is_second});
    }
    if (remaining() == 0) {
      throw Error(ErrorKind::unsupported, "the plan has nothing for a second core");
    }
  }

  // Of all rounds so far.
  std::uint64_t allowance(const Runner& runner) const {
    const Attempt& attempt = runner.attempt;
    return round_ < attempt.first_round
               ? 0
               : (attempt.slice << (round_ + 1)) - (attempt.slice << attempt.first_round);
  }

  bool may_run(const Runner& runner) {
    const bool has_help = sharing_.has_help && remaining() > 1 && sharing_.has_help();
    const auto stays_here = [](const Runner& other) {
      return !other.is_second && !other.has_withdrawn;
    };
    const bool is_elsewhere =
        has_help && runner.is_second && std::ranges::any_of(runners_, stays_here);
    return !runner.has_withdrawn && !is_elsewhere && runner.spent < allowance(runner);
  }

  void pass_turn() {
    turn_ = (turn_ + 1) % runners_.size();
    round_ += turn_ == 0 ? 1 : 0;
  }

  Progress run_guarded(Runner& runner) {
    const std::uint64_t start = budget_.work();
    const std::uint64_t most = remaining() == 1 ? UINT64_MAX : most_overrun * allowance(runner);
    try {
      const WorkCeiling ceiling(budget_, most);
      return run(runner, start + std::min(stint, allowance(runner) - runner.spent));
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
    if (runner.engine == nullptr) {
      runner.engine = runner.attempt.make(problem_);
    }
    Progress progress = Progress::running;
    do {
      budget_.poll();
      progress = runner.engine->step();
    } while (progress == Progress::running && budget_.work() < until);
    return progress;
  }

  std::ptrdiff_t remaining() const {
    return std::ranges::count(runners_, false, &Runner::has_withdrawn);
  }

  // Called from a handler, whose exception stands unless another engine may do better.
  void withdraw_if(bool others_may_succeed, Runner& runner) {
    if (!others_may_succeed || remaining() == 1) {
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
  Sharing sharing_;
  std::vector<Runner> runners_;
  const Runner* winner_ = nullptr;
  std::size_t turn_ = 0;
  unsigned round_ = 0;
  Stats discarded_;
};

}  // namespace

std::unique_ptr<Engine> make_auto(const Problem& problem) {
  return make_shared_auto(problem, {});
}

std::unique_ptr<Engine> make_shared_auto(const Problem& problem, Sharing sharing) {
  return std::make_unique<Auto>(problem, std::move(sharing));
}

}  // namespace upto
