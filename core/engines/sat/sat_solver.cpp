#include "core/engines/sat/sat_solver.h"

#include <cadical.hpp>
#include <exception>
#include <utility>

namespace upto {
namespace {

constexpr int satisfiable_status = 10;
constexpr int unsatisfiable_status = 20;

// In the budget's units. CaDiCaL does not tell how much it has propagated, so a conflict is taken
// to undo a fixed share of the variables.
constexpr std::uint64_t work_of_a_decision = 6;
constexpr std::uint64_t work_of_a_conflict = 100;
constexpr int variables_for_a_unit = 4;
constexpr std::uint64_t work_of_a_call = 100;
constexpr std::uint64_t work_of_a_literal = 3;

}  // namespace

struct SatSolver::Backend : CaDiCaL::Terminator, CaDiCaL::Learner {
  explicit Backend(Budget& polled) : budget(polled) {}

  // The budget's exception waits here until the solver has returned.
  bool terminate() override {
    try {
      budget.poll(work_of_a_decision);
    } catch (...) {
      thrown = std::current_exception();
    }
    return thrown != nullptr;
  }

  // While each conflict leads straight to the next, which can last seconds, the solver never asks
  // whether to stop. So this throws through it, which leaves it fit only to be destroyed.
  bool learning(int /*size*/) override {
    budget.poll(work_of_a_conflict + variables / variables_for_a_unit);
    return false;
  }
  void learn(int /*literal*/) override {}

  Budget& budget;
  int variables = 0;
  std::exception_ptr thrown;
  CaDiCaL::Solver solver;
};

SatSolver::SatSolver(Budget& budget)
    : budget_(budget), backend_(std::make_unique<Backend>(budget)) {
  CaDiCaL::Solver& solver = backend_->solver;
  solver.set("quiet", 1);
  // Profiling reads the process's clock, a system call, several times in each call.
  solver.set("profile", 0);
  // Clauses keep arriving on old variables, which undoes most of what simplification gains.
  solver.set("inprocessing", 0);
  solver.set("lucky", 0);
  solver.set("phase", 0);
  solver.set("terminateint", 0);
  solver.connect_terminator(backend_.get());
  solver.connect_learner(backend_.get());
}

SatSolver::~SatSolver() = default;

void SatSolver::add(std::span<const int> clause) {
  budget_.poll(work_of_a_literal * (1 + clause.size()));
  literals_ += clause.size();
  for (const int literal : clause) {
    backend_->solver.add(literal);
  }
  backend_->solver.add(0);
}

void SatSolver::prefer(int literal) {
  backend_->solver.reserve(variables_);
  backend_->solver.phase(literal);
}

void SatSolver::assume(int literal) {
  backend_->solver.assume(literal);
}

void SatSolver::assume_clause(std::span<const int> clause) {
  for (const int literal : clause) {
    backend_->solver.constrain(literal);
  }
  backend_->solver.constrain(0);
}

bool SatSolver::satisfiable() {
  const std::optional<bool> answer = satisfiable_within(-1);
  if (!answer) {
    throw Stopped(StopReason::solver);
  }
  return *answer;
}

std::optional<bool> SatSolver::satisfiable_within(int most_conflicts) {
  budget_.poll(work_of_a_call);
  ++calls_;
  backend_->variables = variables_;
  CaDiCaL::Solver& solver = backend_->solver;
  if (most_conflicts >= 0) {
    solver.limit("conflicts", most_conflicts);
  }
  const int status = solver.solve();
  if (backend_->thrown) {
    std::rethrow_exception(std::exchange(backend_->thrown, nullptr));
  }
  if (status == satisfiable_status) {
    budget_.poll(variables_);
    return true;
  }
  return status == unsatisfiable_status ? std::optional(false) : std::nullopt;
}

bool SatSolver::is_true(int literal) const {
  // Versions of CaDiCaL differ in the sign that they give for a negative literal.
  return (backend_->solver.val(literal < 0 ? -literal : literal) > 0) == (literal > 0);
}

bool SatSolver::was_needed(int assumption) const {
  return backend_->solver.failed(assumption);
}

}  // namespace upto
