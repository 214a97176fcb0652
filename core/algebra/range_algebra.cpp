#include "core/algebra/range_algebra.h"

#include <algorithm>

namespace upto {
namespace {

// The universe, cut wherever a range of some atom starts or ends.
class Segments {
 public:
  explicit Segments(std::vector<char32_t> cuts) : cuts_(std::move(cuts)) {
    std::ranges::sort(cuts_);
    cuts_.erase(std::unique(cuts_.begin(), cuts_.end()), cuts_.end());
    class_of_.assign(cuts_.size(), 0);
  }

  // Moves the segments inside `ranges` to classes of their own.
  void refine(std::span<const Range> ranges, Budget& budget) {
    const auto first_new = static_cast<std::uint32_t>(moved_to_.size());
    for_each_inside(ranges, [&](std::size_t segment) {
      budget.poll();
      const std::uint32_t old_class = class_of_[segment];
      if (moved_to_[old_class] < first_new) {
        moved_to_[old_class] = static_cast<std::uint32_t>(moved_to_.size());
        moved_to_.push_back(0);
      }
      class_of_[segment] = moved_to_[old_class];
    });
  }

  template <typename Visit>
  void for_each_inside(std::span<const Range> ranges, Visit&& visit) const {
    for (const Range range : ranges) {
      std::size_t segment = std::ranges::lower_bound(cuts_, range.first) - cuts_.begin();
      for (; cuts_[segment] <= range.last; ++segment) {
        visit(segment);
      }
    }
  }

  Range range(std::size_t segment) const { return {cuts_[segment], cuts_[segment + 1] - 1}; }
  std::uint32_t class_of(std::size_t segment) const { return class_of_[segment]; }
  std::size_t class_bound() const { return moved_to_.size(); }

 private:
  std::vector<char32_t> cuts_;
  std::vector<std::uint32_t> class_of_;
  std::vector<std::uint32_t> moved_to_ = {0};
};

}  // namespace

RangeAlgebra::RangeAlgebra(const RangeSet& universe, std::span<const Range> preferences,
                           Budget& budget)
    : Algebra(budget), preferences_(preferences) {
  sets_.intern({});
  // Over an empty universe the two constant guards are one set, yet each needs its handle.
  sets_.append(universe.ranges());
}

Guard RangeAlgebra::intern(std::span<const Range> ranges) {
  budget().poll(1 + ranges.size() / 8);
  return Guard{sets_.intern(ranges)};
}

Guard RangeAlgebra::atom(std::span<const Range> ranges) {
  intersect_ranges(ranges, this->ranges(any_letter), scratch_);
  const Guard guard = intern(scratch_);
  if (guard.id >= is_atom_.size()) {
    is_atom_.resize(2 * std::size_t{guard.id} + 64);
  }
  if (!is_atom_[guard.id]) {
    is_atom_[guard.id] = true;
    atoms_.push_back(guard);
  }
  return guard;
}

Guard RangeAlgebra::atom(char32_t only) {
  const Range range{only, only};
  return atom(std::span(&range, 1));
}

Guard RangeAlgebra::conjoin(Guard left, Guard right) {
  if (right < left) {
    std::swap(left, right);
  }
  if (left == no_letter || left == right) {
    return left;
  }
  if (left == any_letter) {
    return right;
  }
  return conjunctions_.memoised(pair_key(left.id, right.id), [&] {
    intersect_ranges(ranges(left), ranges(right), scratch_);
    return intern(scratch_);
  });
}

Guard RangeAlgebra::disjoin(Guard left, Guard right) {
  if (left == no_letter || left == right) {
    return right;
  }
  unite_ranges(ranges(left), ranges(right), scratch_);
  return intern(scratch_);
}

Guard RangeAlgebra::negate(Guard guard) {
  return negations_.memoised(guard.id, [&] {
    subtract_ranges(ranges(any_letter), ranges(guard), scratch_);
    return intern(scratch_);
  });
}

std::pair<std::size_t, char32_t> RangeAlgebra::best_of(Range range) const {
  for (std::size_t rank = 0; rank < preferences_.size(); ++rank) {
    const Range preferred = preferences_[rank];
    if (range.first <= preferred.last && preferred.first <= range.last) {
      return {rank, std::max(range.first, preferred.first)};
    }
  }
  return {preferences_.size(), range.first};
}

std::optional<Letter> RangeAlgebra::witness(Guard guard) {
  if (!satisfiable(guard)) {
    return std::nullopt;
  }
  auto best = best_of(ranges(guard).front());
  for (const Range range : ranges(guard)) {
    best = std::min(best, best_of(range));
  }
  return Letter{best.second};
}

bool RangeAlgebra::contains(Guard guard, Letter letter) {
  return ranges_contain(ranges(guard), letter.id);
}

std::optional<std::vector<Letter>> RangeAlgebra::letter_classes(std::size_t most) {
  std::vector<char32_t> cuts;
  const auto cut_at_edges = [&](Guard guard) {
    for (const Range range : ranges(guard)) {
      cuts.push_back(range.first);
      cuts.push_back(range.last + 1);
    }
  };
  cut_at_edges(any_letter);
  std::ranges::for_each(atoms_, cut_at_edges);
  Segments segments(std::move(cuts));
  for (const Guard atom : atoms_) {
    segments.refine(ranges(atom), budget());
  }

  std::vector<std::pair<std::size_t, char32_t>> best;
  std::vector<std::uint32_t> slot_of(segments.class_bound(), Letter::no_id);
  segments.for_each_inside(ranges(any_letter), [&](std::size_t segment) {
    const auto candidate = best_of(segments.range(segment));
    std::uint32_t& slot = slot_of[segments.class_of(segment)];
    if (slot == Letter::no_id) {
      slot = static_cast<std::uint32_t>(best.size());
      best.push_back(candidate);
    }
    best[slot] = std::min(best[slot], candidate);
  });
  if (best.size() > most) {
    return std::nullopt;
  }
  std::ranges::sort(best);
  std::vector<Letter> letters;
  letters.reserve(best.size());
  for (const auto& [rank, member] : best) {
    letters.push_back(Letter{member});
  }
  return letters;
}

}  // namespace upto
