#include "core/automata/partitions.h"

#include <algorithm>

#include "core/base/run_interner.h"

namespace upto {
namespace {

// Intervals make about two classes for each atom; far more than that means independent atoms.
std::size_t most_numbered_classes(const Algebra& algebra) {
  return std::clamp<std::size_t>(4 * algebra.atom_count(), 256, 8192);
}

// A partition gives each class the number of its block, in the order of first appearance.
class NumberedPartitions final : public Partitions {
 public:
  NumberedPartitions(Algebra& algebra, std::vector<Letter> letters)
      : algebra_(algebra),
        letters_(std::move(letters)),
        atom_count_(algebra.atom_count()),
        scratch_(letters_.size()) {
    intern_scratch();
  }

  Partition split_by(Guard guard) override {
    return splits_.memoised(guard.id, [&] {
      if (algebra_.atom_count() != atom_count_) {
        throw Error(ErrorKind::internal, "a guard was made after the letters were classified");
      }
      algebra_.budget().poll(1 + letters_.size() / 4);
      for (std::size_t index = 0; index < letters_.size(); ++index) {
        scratch_[index] = algebra_.contains(guard, letters_[index]) ? 1 : 0;
      }
      const std::uint16_t first = scratch_.empty() ? 0 : scratch_[0];
      for (std::uint16_t& block : scratch_) {
        block ^= first;
      }
      return intern_scratch();
    });
  }

  Partition meet(Partition left, Partition right) override {
    if (left == right || left == whole_alphabet || right == whole_alphabet) {
      return std::max(left, right);
    }
    const auto [low, high] = std::minmax(left, right);
    return meets_.memoised(pair_key(low.id, high.id), [&] { return refine(left, right); });
  }

  std::span<const Choice> choices(Partition partition) override {
    return entries_[partition.id].choices;
  }
  const std::uint16_t* blocks(Partition partition) override {
    return entries_[partition.id].blocks.data();
  }
  Letter letter(Choice choice) const override { return letters_[choice.id]; }

 private:
  struct Entry {
    std::span<const std::uint16_t> blocks;
    std::span<const Choice> choices;
  };

  // The pieces of one block of `left` form a short linked list.
  struct Piece {
    std::uint16_t right_block;
    std::uint16_t next;
  };
  static constexpr std::uint16_t no_piece = 0xFFFF;

  Partition refine(Partition left, Partition right) {
    algebra_.budget().poll(1 + letters_.size() / 8);
    if (choices(left).size() < choices(right).size()) {
      std::swap(left, right);
    }
    const std::uint16_t* left_blocks = blocks(left);
    const std::uint16_t* right_blocks = blocks(right);
    first_pieces_.assign(choices(left).size(), no_piece);
    pieces_.clear();
    for (std::size_t index = 0; index < letters_.size(); ++index) {
      std::uint16_t& first = first_pieces_[left_blocks[index]];
      std::uint16_t piece = first;
      while (piece != no_piece && pieces_[piece].right_block != right_blocks[index]) {
        piece = pieces_[piece].next;
      }
      if (piece == no_piece) {
        piece = static_cast<std::uint16_t>(pieces_.size());
        pieces_.push_back({right_blocks[index], std::exchange(first, piece)});
      }
      scratch_[index] = piece;
    }
    return pieces_.size() == choices(left).size() ? left : intern_scratch();
  }

  Partition intern_scratch() {
    const std::string_view bytes(reinterpret_cast<const char*>(scratch_.data()),
                                 2 * scratch_.size());
    const std::uint64_t hash = std::hash<std::string_view>()(bytes);
    const std::uint32_t known = index_.find(
        hash, [&](std::uint32_t id) { return std::ranges::equal(entries_[id].blocks, scratch_); });
    if (known != HashIndex::absent) {
      return {known};
    }
    firsts_.clear();
    for (std::uint32_t index = 0; index < scratch_.size(); ++index) {
      if (scratch_[index] == firsts_.size()) {
        firsts_.push_back({index});
      }
    }
    const auto id = static_cast<std::uint32_t>(entries_.size());
    entries_.push_back({blocks_.copy(scratch_), choices_.copy(firsts_)});
    index_.insert(hash, id);
    return {id};
  }

  Algebra& algebra_;
  std::vector<Letter> letters_;
  std::size_t atom_count_;
  std::vector<Entry> entries_;
  HashIndex index_;
  Arena<std::uint16_t> blocks_;
  Arena<Choice> choices_;
  FlatMap<Partition> splits_;
  FlatMap<Partition> meets_;
  std::vector<std::uint16_t> scratch_;
  std::vector<std::uint16_t> first_pieces_;
  std::vector<Piece> pieces_;
  std::vector<Choice> firsts_;
};

// A partition is a set of guards, and a choice is a letter.
class LocalPartitions final : public Partitions {
 public:
  explicit LocalPartitions(Algebra& algebra) : algebra_(algebra) { sets_.intern({}); }

  Partition split_by(Guard guard) override { return {sets_.intern(std::span(&guard, 1))}; }

  Partition meet(Partition left, Partition right) override {
    if (left == right || left == whole_alphabet || right == whole_alphabet) {
      return std::max(left, right);
    }
    std::vector<Guard> guards;
    std::ranges::set_union(sets_[left.id], sets_[right.id], std::back_inserter(guards));
    algebra_.budget().poll(1 + guards.size() / 4);
    return {sets_.intern(guards)};
  }

  std::span<const Choice> choices(Partition partition) override {
    return known_choices_.memoised(partition.id, [&] {
      const auto classes = representative_letters(algebra_, sets_[partition.id]);
      std::vector<Choice> found;
      for (const LetterClass& alike : *classes) {
        found.push_back({alike.letter.id});
      }
      return choices_.copy(found);
    });
  }

  const std::uint16_t* blocks(Partition /*partition*/) override { return nullptr; }
  Letter letter(Choice choice) const override { return {choice.id}; }

 private:
  Algebra& algebra_;
  RunInterner<Guard> sets_;
  Arena<Choice> choices_;
  FlatMap<std::span<const Choice>> known_choices_;
};

}  // namespace

std::unique_ptr<Partitions> Partitions::of(Algebra& algebra) {
  if (auto letters = algebra.letter_classes(most_numbered_classes(algebra))) {
    return std::make_unique<NumberedPartitions>(algebra, std::move(*letters));
  }
  return std::make_unique<LocalPartitions>(algebra);
}

}  // namespace upto
