#pragma once

#include "core/sample/letters.h"
#include "core/sample/word_tree.h"

namespace upto {

// Draws words from the configurations of one automaton, all of whose atoms exist already.
// Both methods give `count` different words, or all if there are fewer.
class Sampler {
 public:
  explicit Sampler(Automaton& automaton);

  // In order of length. Among words of one length, those that are readable come first.
  std::vector<Word> shortest_words(Formula configuration, std::size_t count);
  // By random walks, which give each way on the same chance: not uniform over words.
  std::vector<Word> random_words(Formula configuration, std::size_t count, Random& random);

  bool is_readable(Letter letter) const { return letters_->is_readable(letter); }

 private:
  class Collection;
  class Enumeration;

  Word walk(Formula configuration, std::size_t free_steps, Random& random);
  std::vector<Move> shuffled_moves(Formula configuration, Random& random);
  std::optional<Move> random_move(Formula configuration, std::size_t below, Random& random);

  Automaton& automaton_;
  WordTree tree_;
  std::unique_ptr<LetterSupply> letters_;
};

}  // namespace upto
