#pragma once

#include "core/smtlib/script/assertion_stack.h"
#include "core/smtlib/script/options.h"
#include "core/smtlib/solver.h"

namespace upto::smt {

// The last check, for as long as the assertions stay as they were.
struct Check {
  struct Assumption {
    std::string text;
    Term term;
  };

  std::string command;
  std::vector<Assumption> assumptions;
  std::optional<CheckResult> result;  // a replayed check is solved only if it is asked about
  Stats stats;
};

// All that a script has built up.
struct State {
  // Commands that rebuild it.
  std::string script() const {
    return options.script() + stack.script() + (check ? check->command : "");
  }

  Options options;
  Terms terms;
  AssertionStack stack;
  Solver solver{terms};
  std::optional<Check> check;
};

// One command that is being run.
struct Command {
  // The argument at `index`, counted from 0.
  const SExpr& operator[](std::size_t index) const { return written.items[index + 1]; }
  std::span<const SExpr> arguments() const { return written.items.subspan(1); }
  TermReader reader() const { return {state.terms, state.stack.scope(), source, budget}; }
  [[noreturn]] void fail(std::string message) const { source.fail(written, std::move(message)); }

  State& state;
  const SExpr& written;
  const SExprReader& source;
  Budget& budget;
};

}  // namespace upto::smt
