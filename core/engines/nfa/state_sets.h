// Interned sets of states, each a sorted vector or a bit set, whichever is smaller.
#pragma once

#include <vector>

#include "core/automata/nfa.h"
#include "core/base/arena.h"
#include "core/base/hash_index.h"
#include "core/engines/nfa/bits.h"

namespace upto {

using StateSet = Handle<struct StateSetTag>;

inline constexpr StateSet empty_state_set{0};

// A set under construction, which is cleared in time proportional to its size.
class StateCollector {
 public:
  explicit StateCollector(std::uint32_t state_count)
      : bits_(words_for(state_count)), members_(std::size_t{state_count} + 1) {}

  // Without a branch, since whether a state is new cannot be predicted.
  void add(std::uint32_t state) {
    members_[size_] = state;
    size_ += has(state) ? 0 : 1;
    set_bit(bits_.data(), state);
  }
  bool has(std::uint32_t state) const { return has_bit(bits_.data(), state); }
  void clear();

  const BitWord* bits() const { return bits_.data(); }
  // In the order of their addition.
  std::span<const std::uint32_t> members() const { return {members_.data(), size_}; }

 private:
  std::vector<BitWord> bits_;
  StateList members_;
  std::size_t size_ = 0;
};

// Two words that refute most inclusions between sets: a hash of all members, which tells small sets
// apart, and the members among a sample of the states, which tells large ones apart.
struct Signature {
  bool may_be_within(Signature whole) const {
    return ((hashed & ~whole.hashed) | (sampled & ~whole.sampled)) == 0;
  }

  std::uint64_t hashed = 0;
  std::uint64_t sampled = 0;
};

class StateSets {
 public:
  explicit StateSets(std::uint32_t state_count);

  // Clears `collected`. Handles are dense.
  StateSet intern(StateCollector& collected);
  std::uint32_t count() const { return static_cast<std::uint32_t>(entries_.size()); }

  std::uint32_t size(StateSet set) const { return entries_[set.id].size; }
  Signature signature(StateSet set) const { return entries_[set.id].signature; }
  bool contains(StateSet set, std::uint32_t state) const;
  bool is_subset(StateSet part, StateSet whole) const;
  // A member of `set` that is not among `bits`, or `no_state`.
  std::uint32_t first_outside(StateSet set, const BitWord* bits) const;
  // The budget's units for one pass over `set`.
  std::uint64_t cost(StateSet set) const { return 1 + size(set) / 8; }

  template <typename Visit>
  void for_each(StateSet set, Visit&& visit) const {
    const Entry entry = entries_[set.id];
    if (entry.bits != nullptr) {
      for_each_bit(entry.bits, words_, visit);
      return;
    }
    for (const std::uint32_t state : std::span(entry.members, entry.size)) {
      visit(state);
    }
  }

  // Adds the members of `set` to `collector`.
  void collect(StateSet set, StateCollector& collector) const;
  StateList members(StateSet set) const;

 private:
  struct Entry {
    const BitWord* bits = nullptr;
    const std::uint32_t* members = nullptr;  // where there are no `bits`
    Signature signature;
    std::uint32_t size = 0;
  };

  std::size_t words_;
  BitKernels kernels_ = bit_kernels().front();
  std::vector<Entry> entries_;
  Arena<BitWord> dense_;
  Arena<std::uint32_t> sparse_;
  HashIndex index_;
};

}  // namespace upto
