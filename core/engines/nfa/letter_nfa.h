// An NFA whose labels number classes of letters, so that hot loops never call the algebra.
#pragma once

#include <algorithm>
#include <optional>

#include "core/automata/nfa.h"

namespace upto {

class LetterNfa {
 public:
  // Of a symbolic NFA, with the same states; nothing where the classes are too many.
  static std::optional<LetterNfa> of(const Nfa& symbolic, Algebra& algebra);
  static bool has_few_classes(Algebra& algebra);

  // Each state's moves are sorted.
  const Nfa& table() const { return table_; }
  std::uint32_t size() const { return table_.size(); }
  std::uint32_t label_count() const { return static_cast<std::uint32_t>(letters_.size()); }
  Letter letter(std::uint32_t label) const { return letters_[label]; }

  template <typename Visit>
  void for_each_target(std::uint32_t state, std::uint32_t label, Visit&& visit) const {
    if (!run_starts_.empty()) {
      const std::uint32_t* run = &run_starts_[std::size_t{label} * size() + state];
      for (std::uint32_t index = run[0]; index < run[1]; ++index) {
        visit(targets_[index]);
      }
      return;
    }
    if ((label_masks_[state] >> (label % 64) & 1) == 0) {
      return;
    }
    const std::span<const Nfa::Move> moves = table_.moves_from(state);
    const Nfa::Move* move = moves.data();
    const Nfa::Move* end = move + moves.size();
    for (std::size_t length = moves.size(); length > 1; length -= length / 2) {
      move += move[length / 2 - 1].label < label ? length / 2 : 0;
    }
    for (; move != end && move->label == label; ++move) {
      visit(move->target);
    }
  }

 private:
  void index_by_label(Budget& budget);

  Nfa table_;
  std::vector<Letter> letters_;
  // By state: the bit `label % 64` for each label on which it moves.
  std::vector<std::uint64_t> label_masks_;
  // By label and then state, unless that would be mostly gaps: where its `targets_` start.
  std::vector<std::uint32_t> run_starts_;
  StateList targets_;
};

// Visits each run of moves with one label.
template <typename Visit>
void for_each_label_run(std::span<const Nfa::Move> sorted, Visit&& visit) {
  for (std::size_t first = 0, last = 0; first < sorted.size(); first = last) {
    while (last < sorted.size() && sorted[last].label == sorted[first].label) {
      ++last;
    }
    visit(sorted[first].label, sorted.subspan(first, last - first));
  }
}

}  // namespace upto
