#include "core/engines/readable.h"

#include <algorithm>

#include "core/algebra/unicode_algebra.h"
#include "core/automata/successors.h"
#include "core/base/bounded_work.h"

namespace upto {
namespace {

constexpr std::uint64_t most_polishing_work = 500'000;

bool is_printable_ascii(Letter letter) {
  return letter.id >= ' ' && letter.id <= '~';
}

class Polisher {
 public:
  explicit Polisher(const Problem& problem)
      : automaton_(problem.automaton), stepper_(problem.stepper) {}

  // Only the first `count` letters need a look.
  void polish(Formula configuration, std::span<Letter> word, std::size_t count) {
    for (std::size_t at = 0; at < count; ++at) {
      if (!is_printable_ascii(word[at])) {
        word[at] = readable_start(configuration, word.subspan(at + 1)).value_or(word[at]);
      }
      configuration = successor_of(automaton_, configuration, word[at], known_);
    }
  }

 private:
  // The first readable letter that `configuration` accepts before `rest`.
  std::optional<Letter> readable_start(Formula configuration, std::span<const Letter> rest) {
    for (const Choice choice : stepper_.choices({&configuration, 1})) {
      const Letter letter = stepper_.letter(choice);
      if (is_printable_ascii(letter) &&
          is_seen_to_accept(successor_of(automaton_, configuration, letter, known_), rest)) {
        return letter;
      }
    }
    return std::nullopt;
  }

  bool is_seen_to_accept(Formula configuration, std::span<const Letter> word) {
    for (; !word.empty() && !is_constant(configuration); word = word.subspan(1)) {
      configuration = successor_of(automaton_, configuration, word.front(), known_);
    }
    return automaton_.formulas().accepts(configuration);
  }

  Automaton& automaton_;
  Stepper& stepper_;
  FlatMap<Formula> known_;
};

}  // namespace

void make_readable(const Problem& problem, Word& word) {
  const auto count = static_cast<std::size_t>(
      word.rend() - std::find_if_not(word.rbegin(), word.rend(), is_printable_ascii));
  if (count > 0 && dynamic_cast<UnicodeAlgebra*>(&problem.automaton.algebra()) != nullptr) {
    // Each swap leaves a counterexample, so the work may stop anywhere.
    within_work(problem.automaton.budget(), most_polishing_work,
                [&] { Polisher(problem).polish(problem.difference(), word, count); });
  }
}

}  // namespace upto
