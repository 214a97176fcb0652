// Gives libFuzzer the coverage of code that GCC compiled: GCC calls a hook in each basic block, and
// libFuzzer reads whatever counters lie in one section of the program.
#include <cstddef>
#include <cstdint>

namespace {

constexpr int counter_bits = 16;

[[gnu::used, gnu::aligned(64),
  gnu::section(
      "__libfuzzer_extra_counters")]] std::uint8_t counters[std::size_t{1} << counter_bits];

}  // namespace

// The linker sends the hook here, as libFuzzer's own only says that it is not supported.
extern "C" __attribute__((no_sanitize("address", "undefined"))) void
__wrap___sanitizer_cov_trace_pc() {
  const auto block = reinterpret_cast<std::uintptr_t>(__builtin_return_address(0));
  ++counters[block * 0x9E3779B97F4A7C15 >> (64 - counter_bits)];
}
