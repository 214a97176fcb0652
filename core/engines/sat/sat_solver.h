// CaDiCaL under a budget.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <memory>
#include <optional>
#include <span>

#include "core/base/budget.h"

namespace upto {

// Literals are as in DIMACS: a variable is positive, and its negation negative.
class SatSolver {
 public:
  explicit SatSolver(Budget& budget);
  ~SatSolver();

  int fresh_variable() { return ++variables_; }
  void add(std::span<const int> clause);
  void add(std::initializer_list<int> clause) { add(std::span(clause.begin(), clause.size())); }
  // Decisions on the variable will make this literal true.
  void prefer(int literal);

  // Both hold for the next call only.
  void assume(int literal);
  void assume_clause(std::span<const int> clause);

  // The search counts as the budget's work, and is the same on every run. A solver that has thrown
  // must not be used again.
  bool satisfiable();
  // Nothing if the search met more than `most_conflicts`.
  std::optional<bool> satisfiable_within(int most_conflicts);

  // After a satisfiable call.
  bool is_true(int literal) const;
  // After an unsatisfiable call: whether the refutation used this assumption.
  bool was_needed(int assumption) const;

  std::uint64_t calls() const { return calls_; }
  std::uint64_t literal_count() const { return literals_; }

 private:
  struct Backend;

  Budget& budget_;
  std::unique_ptr<Backend> backend_;
  int variables_ = 0;
  std::uint64_t calls_ = 0;
  std::uint64_t literals_ = 0;
};

}  // namespace upto
