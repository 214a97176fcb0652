#include "core/engines/nfa/bits.h"

#include <array>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

namespace upto {
namespace {

std::size_t portable_first_excess(const BitWord* part, const BitWord* whole, std::size_t count) {
  std::size_t index = 0;
  while (index < count && (part[index] & ~whole[index]) == 0) {
    ++index;
  }
  return index;
}

bool portable_intersect(BitWord* words, const BitWord* mask, std::size_t count) {
  BitWord cleared = 0;
  for (std::size_t index = 0; index < count; ++index) {
    cleared |= words[index] & ~mask[index];
    words[index] &= mask[index];
  }
  return cleared != 0;
}

constexpr BitKernels portable_kernels{"portable", portable_first_excess, portable_intersect};

#if defined(__x86_64__)

[[gnu::target("avx2")]] __m256i load_four(const BitWord* words) {
  return _mm256_loadu_si256(reinterpret_cast<const __m256i*>(words));
}

[[gnu::target("avx2")]] std::size_t avx2_first_excess(const BitWord* part, const BitWord* whole,
                                                      std::size_t count) {
  std::size_t index = 0;
  while (index + 4 <= count &&
         _mm256_testc_si256(load_four(whole + index), load_four(part + index)) != 0) {
    index += 4;
  }
  return index + portable_first_excess(part + index, whole + index, count - index);
}

[[gnu::target("avx2")]] bool avx2_intersect(BitWord* words, const BitWord* mask,
                                            std::size_t count) {
  __m256i cleared = _mm256_setzero_si256();
  std::size_t index = 0;
  for (; index + 4 <= count; index += 4) {
    const __m256i old = load_four(words + index);
    const __m256i kept = load_four(mask + index);
    cleared = _mm256_or_si256(cleared, _mm256_andnot_si256(kept, old));
    _mm256_storeu_si256(reinterpret_cast<__m256i*>(words + index), _mm256_and_si256(old, kept));
  }
  const bool cleared_any = _mm256_testz_si256(cleared, cleared) == 0;
  return portable_intersect(words + index, mask + index, count - index) || cleared_any;
}

#endif

}  // namespace

std::span<const BitKernels> bit_kernels() {
#if defined(__x86_64__)
  static constexpr std::array all = {BitKernels{"avx2", avx2_first_excess, avx2_intersect},
                                     portable_kernels};
  return std::span(all).subspan(__builtin_cpu_supports("avx2") ? 0 : 1);
#else
  return {&portable_kernels, 1};
#endif
}

}  // namespace upto
