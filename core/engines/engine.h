// What every decision procedure is given, and what it provides.
#pragma once

#include <memory>

#include "core/automata/automaton.h"
#include "core/automata/stepper.h"
#include "core/base/stats.h"

namespace upto {

// Every question comes down to one of two relations between configurations of one automaton.
// Emptiness is inclusion in `false`.
struct Problem {
  enum class Relation { equal, subset };

  // The configuration that accepts exactly the counterexamples.
  Formula difference() const;
  // Two configurations that are equal exactly when the relation holds.
  std::pair<Formula, Formula> as_equality() const;

  Automaton& automaton;
  Stepper& stepper;  // shared, so that one engine's successors serve the next
  Relation relation;
  Formula left;
  Formula right;
  bool shortest = false;
  // Whether `invariant` will be called, which rules out pruning that leaves no proof behind.
  bool needs_invariant = false;
};

enum class Progress { running, holds, fails };

// A search that can be set aside between any two steps. One that throws is not used again,
// except for `report`. Constructors are cheap: the work belongs in `step`.
class Engine {
 public:
  virtual ~Engine() = default;

  // Does a small piece of the work, and polls the budget in proportion to it.
  // Throws an `unsupported` Error if the problem is not of its kind.
  virtual Progress step() = 0;

  // After `fails`. The caller replays and widens it.
  virtual Word counterexample() = 0;

  // After `holds`: a configuration I, its dual states read as negations, such that the final
  // states satisfy I, I(m) implies I(m∘Δa) for each letter a, and I excludes `difference()`.
  virtual Formula invariant() = 0;

  // Adds to `explored`, to `solver_calls` (but not the algebra's), and to its own counters.
  virtual void report(Stats& stats) const = 0;
};

using EngineFactory = std::unique_ptr<Engine> (*)(const Problem& problem);

}  // namespace upto
