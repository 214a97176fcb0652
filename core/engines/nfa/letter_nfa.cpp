#include "core/engines/nfa/letter_nfa.h"

#include <numeric>

#include "core/algebra/diagram_algebra.h"
#include "core/algebra/range_algebra.h"

namespace upto {
namespace {

constexpr std::size_t most_diagram_classes = 4096;
constexpr std::size_t most_solver_classes = 256;
constexpr std::size_t most_added_moves = std::size_t{1} << 24;
constexpr std::size_t most_index_entries_a_move = 6;

// The letter classes that each guard holds of.
class GuardLetters {
 public:
  GuardLetters(Algebra& algebra, std::span<const Letter> letters)
      : algebra_(algebra), ranges_(dynamic_cast<RangeAlgebra*>(&algebra)), letters_(letters) {
    for (std::uint32_t label = 0; ranges_ != nullptr && label < letters.size(); ++label) {
      by_number_.push_back(pair_key(letters[label].id, label));
    }
    std::sort(by_number_.begin(), by_number_.end());
  }

  // The span lasts until the next call.
  std::span<const std::uint32_t> of(Guard guard) {
    if (guard.id >= runs_.size()) {
      runs_.resize(2 * std::size_t{guard.id} + 2);
    }
    Run& run = runs_[guard.id];
    if (run.count == no_state) {
      run.first = labels_.size();
      append_labels(guard);
      run.count = static_cast<std::uint32_t>(labels_.size() - run.first);
    }
    return {labels_.data() + run.first, run.count};
  }

 private:
  struct Run {
    std::size_t first = 0;
    std::uint32_t count = no_state;
  };

  void append_labels(Guard guard) {
    if (ranges_ == nullptr) {
      for (std::uint32_t label = 0; label < letters_.size(); ++label) {
        algebra_.budget().poll();
        if (algebra_.contains(guard, letters_[label])) {
          labels_.push_back(label);
        }
      }
      return;
    }
    for (const Range range : ranges_->ranges(guard)) {
      auto entry = std::lower_bound(by_number_.begin(), by_number_.end(), pair_key(range.first, 0));
      for (; entry != by_number_.end() && *entry >> 32 <= range.last; ++entry) {
        algebra_.budget().poll();
        labels_.push_back(static_cast<std::uint32_t>(*entry));
      }
    }
  }

  Algebra& algebra_;
  RangeAlgebra* ranges_;
  std::span<const Letter> letters_;
  std::vector<std::uint64_t> by_number_;
  std::vector<Run> runs_;
  std::vector<std::uint32_t> labels_;
};

std::size_t most_classes_of(Algebra& algebra) {
  if (dynamic_cast<RangeAlgebra*>(&algebra) != nullptr) {
    return SIZE_MAX;
  }
  return dynamic_cast<DiagramAlgebra*>(&algebra) != nullptr ? most_diagram_classes
                                                            : most_solver_classes;
}

}  // namespace

bool LetterNfa::has_few_classes(Algebra& algebra) {
  return algebra.letter_classes(most_classes_of(algebra)).has_value();
}

std::optional<LetterNfa> LetterNfa::of(const Nfa& symbolic, Algebra& algebra) {
  std::optional<std::vector<Letter>> letters = algebra.letter_classes(most_classes_of(algebra));
  if (!letters) {
    return std::nullopt;
  }
  GuardLetters guard_letters(algebra, *letters);
  LetterNfa result;
  Nfa& table = result.table_;
  table.initial = symbolic.initial;
  table.accepting = symbolic.accepting;
  table.moves.reserve(symbolic.moves.size());
  for (std::uint32_t state = 0; state < symbolic.size(); ++state) {
    std::uint64_t mask = 0;
    for (const Nfa::Move move : symbolic.moves_from(state)) {
      for (const std::uint32_t label : guard_letters.of(move.guard())) {
        table.moves.push_back({label, move.target});
        mask |= std::uint64_t{1} << (label % 64);
      }
      if (table.moves.size() > symbolic.moves.size() + most_added_moves) {
        return std::nullopt;
      }
    }
    algebra.budget().poll(1 + (table.moves.size() - table.row_starts.back()) / 4);
    table.close_row();
    result.label_masks_.push_back(mask);
  }
  table.sort_moves(algebra.budget());
  result.letters_ = std::move(*letters);
  result.index_by_label(algebra.budget());
  return result;
}

void LetterNfa::index_by_label(Budget& budget) {
  const std::size_t entries = std::size_t{label_count()} * size();
  if (entries > most_index_entries_a_move * table_.moves.size()) {
    return;
  }
  budget.poll(1 + table_.moves.size() / 4);
  budget.reserve((entries + table_.moves.size()) * sizeof(std::uint32_t));
  const auto for_each_entry = [&](auto&& visit) {
    for (std::uint32_t state = 0; state < size(); ++state) {
      for (const Nfa::Move move : table_.moves_from(state)) {
        visit(std::size_t{move.label} * size() + state, move.target);
      }
    }
  };
  run_starts_.assign(entries + 2, 0);
  for_each_entry([&](std::size_t entry, std::uint32_t) { ++run_starts_[entry + 2]; });
  std::partial_sum(run_starts_.begin(), run_starts_.end(), run_starts_.begin());
  targets_.resize(table_.moves.size());
  for_each_entry([&](std::size_t entry, std::uint32_t target) {
    targets_[run_starts_[entry + 1]++] = target;
  });
}

}  // namespace upto
