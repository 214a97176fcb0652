// NFAs of at most 64 states over four letters, and slow, plain answers about them.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <random>
#include <string>
#include <vector>

#include "core/automata/language.h"

namespace upto::test {

using Mask = std::uint64_t;

inline constexpr unsigned letter_count = 4;

struct SmallNfa {
  unsigned size() const { return static_cast<unsigned>(targets.size()); }
  Mask step(Mask states, unsigned letter) const;

  Mask initial = 0;
  Mask accepting = 0;
  std::vector<std::array<Mask, letter_count>> targets;
};

// The alphabets and formats in which such an NFA can be written.
enum class Spelling { symbols, bits, intervals, timbuk, integers, bit_vectors };

inline constexpr std::array file_spellings = {Spelling::symbols, Spelling::bits,
                                              Spelling::intervals, Spelling::timbuk};

inline bool has(Mask states, unsigned state) {
  return (states >> state & 1) != 0;
}
inline Mask only(unsigned state) {
  return Mask{1} << state;
}

SmallNfa random_nfa(std::mt19937& random, unsigned most_states);
// Gives each state several copies, which are bisimilar, and then makes `changes` changes.
SmallNfa inflated(const SmallNfa& nfa, unsigned copies, unsigned changes, std::mt19937& random);

std::string text_of(const SmallNfa& nfa, Spelling spelling);
LanguagePointer language_from(const SmallNfa& nfa, Spelling spelling);
// Trimmed.
SmallNfa small_nfa_of(const Language& language, Spelling spelling);

// The length of the shortest word that only `lower` accepts.
std::optional<std::size_t> shortest_excess(const SmallNfa& lower, const SmallNfa& upper);
bool have_one_language(const SmallNfa& left, const SmallNfa& right);
// For each state, those that simulate it; with `both_ways`, those that are bisimilar to it.
std::vector<Mask> largest_simulation(const SmallNfa& nfa, bool both_ways);
std::size_t minimal_dfa_size(const SmallNfa& nfa);

}  // namespace upto::test
