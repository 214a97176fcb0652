// Predicates over letters: all that automata and engines know about an alphabet.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "core/algebra/alphabet.h"
#include "core/base/budget.h"
#include "core/base/handle.h"
#include "core/base/value.h"

namespace upto {

// Equal handles mean the same set of letters. Different handles may too.
using Guard = Handle<struct GuardTag>;
using Letter = Handle<struct LetterTag>;
using Word = std::vector<Letter>;

inline constexpr Guard no_letter{0};
inline constexpr Guard any_letter{1};

// An algebra lives for one question. Front ends make its *atoms*, through the methods of the
// concrete class, before any search starts; all later guards are Boolean combinations of them.
// Any method may throw Stopped, with the reason `solver` where Z3 cannot tell.
class Algebra {
 public:
  explicit Algebra(Budget& budget) : budget_(budget) {}
  Algebra(const Algebra&) = delete;
  Algebra& operator=(const Algebra&) = delete;
  virtual ~Algebra() = default;

  virtual Guard conjoin(Guard left, Guard right) = 0;
  virtual Guard disjoin(Guard left, Guard right) = 0;
  virtual Guard negate(Guard guard) = 0;

  // A letter that satisfies `guard`, a readable one where there is a choice.
  virtual std::optional<Letter> witness(Guard guard) = 0;
  virtual bool satisfiable(Guard guard) { return witness(guard).has_value(); }
  virtual bool contains(Guard guard, Letter letter) = 0;

  // One letter from each class that the atoms tell apart, the most readable first, or nothing
  // if there are more than `most` classes.
  virtual std::optional<std::vector<Letter>> letter_classes(std::size_t most) = 0;

  // Grows whenever an atom is made, so that outdated letter classes are noticed.
  virtual std::size_t atom_count() const = 0;

  // The protocol's notation. Reading throws a `syntax` Error; printed guards are valid input.
  virtual Word read_word(const Value& word) = 0;
  virtual Value print_word(std::span<const Letter> word) = 0;
  virtual Value print_guard(Guard guard) = 0;
  virtual Value print_guards(std::span<const Guard> guards);

  virtual std::uint64_t solver_calls() const { return 0; }

  Guard subtract(Guard left, Guard right) { return conjoin(left, negate(right)); }
  bool implies(Guard left, Guard right) { return !satisfiable(subtract(left, right)); }
  Budget& budget() const { return budget_; }

 private:
  Budget& budget_;
};

// A class of letters on which some set of guards agrees, with one letter that stands for it.
struct LetterClass {
  Guard guard;
  Letter letter;
};

// The representative letters of `guards`, or nothing if there are more than `most`.
std::optional<std::vector<LetterClass>> representative_letters(Algebra& algebra,
                                                               std::span<const Guard> guards,
                                                               std::size_t most = SIZE_MAX);

}  // namespace upto
