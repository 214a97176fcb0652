#include "core/sample/sampler.h"

#include "core/algebra/diagram_algebra.h"
#include "core/automata/nfa_conversion.h"
#include "core/base/run_interner.h"

namespace upto {
namespace {

constexpr std::size_t no_length = SIZE_MAX;
// After so many walks in a row that find nothing new, the language is taken to be nearly used up.
constexpr std::size_t most_repeats = 40;
constexpr std::size_t valuations_tried = 6;

// Unlike std::shuffle, the same with every standard library.
template <typename Item>
void shuffle(std::vector<Item>& items, Random& random) {
  for (std::size_t count = items.size(); count > 1; --count) {
    std::swap(items[count - 1], items[draw_below(random, count)]);
  }
}

}  // namespace

class Sampler::Collection {
 public:
  Collection(std::size_t wanted, Budget& budget) : wanted_(wanted), budget_(budget) {}

  bool is_full() const { return words_.size() >= wanted_; }

  // Says whether it is new.
  bool add(std::span<const Letter> word) {
    budget_.poll(1 + word.size());
    const std::uint32_t before = words_.size();
    return words_.intern(word) == before;
  }

  std::vector<Word> words() const {
    std::vector<Word> all;
    for (std::uint32_t number = 0; number < words_.size(); ++number) {
      budget_.poll(1 + words_[number].size() / 8);
      all.emplace_back(words_[number].begin(), words_[number].end());
    }
    return all;
  }

 private:
  std::size_t wanted_;
  Budget& budget_;
  RunInterner<Letter> words_;
};

// Iterative deepening over paths of guards. Distances are exact, so every path that it enters
// leads to a word of this length or to one that it has listed before.
class Sampler::Enumeration {
 public:
  Enumeration(Sampler& sampler, Collection& found) : sampler_(sampler), found_(found) {}

  void run(Formula configuration) {
    for (length_ = sampler_.tree_.distance(configuration).value_or(no_length);
         length_ != no_length && !found_.is_full(); length_ = next_length_) {
      next_length_ = no_length;
      has_skipped_ = false;
      skips_unreadable_ = true;
      descend(configuration);
      skips_unreadable_ = false;
      if (has_skipped_) {
        descend(configuration);
      }
    }
  }

 private:
  void descend(Formula configuration) {
    if (path_.size() == length_) {
      list_words();
    }
    for (std::size_t index = 0; !found_.is_full(); ++index) {
      const std::optional<WordTree::Branch> branch = sampler_.tree_.branch(configuration, index);
      if (!branch) {
        return;
      }
      if (const std::size_t length = path_.size() + 1 + branch->distance; length > length_) {
        next_length_ = std::min(next_length_, length);
        return;
      }
      path_.push_back(branch->guard);
      descend(branch->target);
      path_.pop_back();
    }
  }

  // Counts through the letters of the path's guards, the last one fastest.
  void list_words() {
    LetterSupply& letters = *sampler_.letters_;
    std::vector<std::size_t> indices(path_.size());
    Word word;
    for (const Guard guard : path_) {
      word.push_back(letters.letter(guard, 0).value());
    }
    found_.add(word);
    for (std::size_t end = word.size(); end > 0 && !found_.is_full();) {
      const std::size_t at = end - 1;
      const std::optional<Letter> next = letters.letter(path_[at], ++indices[at]);
      if (next && (!skips_unreadable_ || letters.is_readable(*next))) {
        word[at] = *next;
        found_.add(word);
        end = word.size();
      } else {
        has_skipped_ = has_skipped_ || next.has_value();
        indices[at] = 0;
        word[at] = letters.letter(path_[at], 0).value();
        end = at;
      }
    }
  }

  Sampler& sampler_;
  Collection& found_;
  std::vector<Guard> path_;
  std::size_t length_ = 0;
  std::size_t next_length_ = 0;
  bool skips_unreadable_ = false;
  bool has_skipped_ = false;
};

Sampler::Sampler(Automaton& automaton)
    : automaton_(automaton), tree_(automaton), letters_(LetterSupply::of(automaton.algebra())) {}

std::vector<Word> Sampler::shortest_words(Formula configuration, std::size_t count) {
  Collection found(count, automaton_.budget());
  Enumeration(*this, found).run(configuration);
  return found.words();
}

std::vector<Word> Sampler::random_words(Formula configuration, std::size_t count, Random& random) {
  Collection found(count, automaton_.budget());
  const std::optional<std::size_t> shortest = tree_.distance(configuration);
  // Each repeat allows longer walks from then on.
  std::size_t reach = 2 * shortest.value_or(0) + 10;
  for (std::size_t repeats = 0; shortest && repeats < most_repeats && !found.is_full();) {
    const bool is_new = found.add(walk(configuration, draw_below(random, reach), random));
    repeats = is_new ? 0 : repeats + 1;
    reach += repeats > 1 ? 1 + reach / 64 : 0;
    reach = std::min(reach, 2 * (*shortest + count) + 10);
  }
  if (!found.is_full()) {
    Enumeration(*this, found).run(configuration);
  }
  return found.words();
}

// Goes anywhere that still leads to a word for `free_steps`, and then to a nearest one.
Word Sampler::walk(Formula configuration, std::size_t free_steps, Random& random) {
  Word word;
  while (true) {
    automaton_.budget().poll();
    const std::size_t distance = tree_.distance(configuration).value();
    const bool is_free = word.size() < free_steps;
    if (distance == 0 && (!is_free || draw_below(random, free_steps + 1) == 0)) {
      return word;
    }
    const std::optional<Move> move =
        random_move(configuration, is_free ? no_length : distance, random);
    if (!move) {
      return word;
    }
    word.push_back(letters_->random_letter(move->guard, random));
    configuration = move->target;
  }
}

// One whose target's distance is less than `below`, and that has a readable letter if any has.
std::optional<Move> Sampler::random_move(Formula configuration, std::size_t below, Random& random) {
  for (const Move& move : shuffled_moves(configuration, random)) {
    // One alternative is enough for a walk, and there are far fewer of them than of their sets.
    std::vector<Formula> targets = disjuncts_of(automaton_.formulas(), move.target);
    shuffle(targets, random);
    for (const Formula target : targets) {
      if (tree_.distance(target).value_or(no_length) < below) {
        return Move{move.guard, target};
      }
    }
  }
  const std::optional<WordTree::Branch> nearest = tree_.branch(configuration, 0);
  return nearest ? std::optional(Move{nearest->guard, nearest->target}) : std::nullopt;
}

std::vector<Move> Sampler::shuffled_moves(Formula configuration, Random& random) {
  std::vector<Move> moves;
  if (dynamic_cast<DiagramAlgebra*>(&automaton_.algebra()) != nullptr) {
    for (std::size_t tries = 0; tries < valuations_tried; ++tries) {
      moves.push_back(tree_.move_on(configuration, letters_->random_letter(any_letter, random)));
    }
    return moves;
  }
  moves = tree_.moves(configuration);
  automaton_.budget().poll(moves.size());
  shuffle(moves, random);
  std::stable_partition(moves.begin(), moves.end(), [&](const Move& move) {
    return letters_->is_readable(letters_->letter(move.guard, 0).value());
  });
  return moves;
}

}  // namespace upto
