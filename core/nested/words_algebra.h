#pragma once

#include "core/automata/builder.h"
#include "core/automata/stepper.h"
#include "core/base/run_interner.h"
#include "core/base/stats.h"

namespace upto {

// A letter is a word over an inner alphabet, and a guard is a configuration of an inner automaton.
// So Boolean operations are free, and satisfiability is a search by the engines, one level down.
class WordsAlgebra : public Algebra {
 public:
  WordsAlgebra(const Alphabet& inner, Budget& budget);

  Guard atom(LanguagePointer language);

  Builder& inner() { return inner_; }
  // The inner configuration that accepts exactly the guard's letters.
  Formula language_of(Guard guard);
  Letter letter(std::span<const Letter> word) { return {words_.intern(word)}; }
  std::span<const Letter> word(Letter letter) const { return words_[letter.id]; }

  Guard conjoin(Guard left, Guard right) override;
  Guard disjoin(Guard left, Guard right) override;
  Guard negate(Guard guard) override;
  // A shortest word.
  std::optional<Letter> witness(Guard guard) override;
  bool contains(Guard guard, Letter letter) override;
  // Also gives nothing where finding them takes much longer than `most` classes should.
  std::optional<std::vector<Letter>> letter_classes(std::size_t most) override;
  std::size_t atom_count() const override { return atoms_.size(); }

  Word read_word(const Value& word) override;
  Value print_word(std::span<const Letter> word) override;
  // A `regex` where there is a tidy one, and otherwise an `automaton`. It is in core/export.
  Value print_guard(Guard guard) override;
  std::uint64_t solver_calls() const override;

 private:
  std::vector<LanguagePointer> languages_;  // they must outlive the builder
  Builder inner_;
  Algebra& inner_algebra_;
  std::optional<Stepper> stepper_;
  std::vector<Guard> atoms_;
  FlatMap<bool> is_atom_;
  RunInterner<Letter> words_;
  FlatMap<std::optional<Letter>> witnesses_;
  FlatMap<bool> memberships_;
  FlatMap<Value> printed_;
  Stats searches_;
};

}  // namespace upto
