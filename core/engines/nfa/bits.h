// Sets of states as runs of 64-bit words.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>

namespace upto {

using BitWord = std::uint64_t;

constexpr std::size_t words_for(std::size_t bit_count) {
  return (bit_count + 63) / 64;
}
inline bool has_bit(const BitWord* words, std::uint32_t bit) {
  return (words[bit / 64] >> (bit % 64) & 1) != 0;
}
inline void set_bit(BitWord* words, std::uint32_t bit) {
  words[bit / 64] |= BitWord{1} << (bit % 64);
}
inline void clear_bit(BitWord* words, std::uint32_t bit) {
  words[bit / 64] &= ~(BitWord{1} << (bit % 64));
}

// Visits the bits of `word`, which stands at `index` in its run.
template <typename Visit>
void for_each_bit_of_word(BitWord word, std::size_t index, Visit&& visit) {
  for (; word != 0; word &= word - 1) {
    visit(static_cast<std::uint32_t>(64 * index + std::countr_zero(word)));
  }
}

template <typename Visit>
void for_each_bit(const BitWord* words, std::size_t count, Visit&& visit) {
  for (std::size_t index = 0; index < count; ++index) {
    for_each_bit_of_word(words[index], index, visit);
  }
}

// One implementation of the operations on whole runs.
struct BitKernels {
  const char* name;
  // The index of the first word in which `part` has a bit that `whole` lacks, or `count`.
  std::size_t (*first_excess)(const BitWord* part, const BitWord* whole, std::size_t count);
  // Clears the bits of `words` that `mask` lacks, and says whether there were any.
  bool (*intersect)(BitWord* words, const BitWord* mask, std::size_t count);
};

// Those that this processor can run, the fastest first.
std::span<const BitKernels> bit_kernels();

}  // namespace upto
