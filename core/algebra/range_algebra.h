#pragma once

#include "core/algebra/algebra.h"
#include "core/algebra/range_set.h"
#include "core/base/hash_index.h"
#include "core/base/run_interner.h"

namespace upto {

// Letters are numbers, a letter's id being its number, and guards are sets of ranges.
// Guards are canonical: equal sets have equal handles.
class RangeAlgebra : public Algebra {
 public:
  // `preferences` lists the ranges that witnesses are drawn from first, the best one first.
  RangeAlgebra(const RangeSet& universe, std::span<const Range> preferences, Budget& budget);

  // Makes an atom of the part of these normalised ranges that lies in the universe.
  Guard atom(std::span<const Range> ranges);
  Guard atom(const RangeSet& set) { return atom(set.ranges()); }
  Guard atom(char32_t only);
  std::span<const Range> ranges(Guard guard) const { return sets_[guard.id]; }
  std::span<const Range> preferences() const { return preferences_; }

  Guard conjoin(Guard left, Guard right) override;
  Guard disjoin(Guard left, Guard right) override;
  Guard negate(Guard guard) override;
  std::optional<Letter> witness(Guard guard) override;
  bool satisfiable(Guard guard) override { return !ranges(guard).empty(); }
  bool contains(Guard guard, Letter letter) override;
  std::optional<std::vector<Letter>> letter_classes(std::size_t most) override;
  std::size_t atom_count() const override { return atoms_.size(); }

 private:
  Guard intern(std::span<const Range> ranges);
  // The most preferred member of `range`, after its rank among the preferences.
  std::pair<std::size_t, char32_t> best_of(Range range) const;

  RunInterner<Range> sets_;
  std::span<const Range> preferences_;
  std::vector<Guard> atoms_;
  std::vector<bool> is_atom_;
  FlatMap<Guard> conjunctions_;
  FlatMap<Guard> negations_;
  std::vector<Range> scratch_;
};

}  // namespace upto
