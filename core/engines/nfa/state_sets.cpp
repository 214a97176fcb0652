#include "core/engines/nfa/state_sets.h"

#include <algorithm>

namespace upto {

void StateCollector::clear() {
  if (size_ > bits_.size() / 2) {
    std::ranges::fill(bits_, 0);
  } else {
    for (const std::uint32_t state : members()) {
      bits_[state / 64] = 0;
    }
  }
  size_ = 0;
}

StateSets::StateSets(std::uint32_t state_count) : words_(words_for(state_count)), entries_(1) {}

StateSet StateSets::intern(StateCollector& collected) {
  const std::span<const std::uint32_t> states = collected.members();
  if (states.empty()) {
    return empty_state_set;
  }
  // A sum ignores the order, so a set that is already known is never sorted.
  Entry fresh{.size = static_cast<std::uint32_t>(states.size())};
  std::uint64_t sum = 0;
  for (const std::uint32_t state : states) {
    const std::uint64_t mixed = hash_combine(0x51ED270B, state);
    sum += mixed;
    fresh.signature.hashed |= std::uint64_t{1} << (mixed >> 58);
  }
  const std::uint64_t hash = hash_combine(fresh.signature.hashed, sum);
  std::uint32_t id = index_.find(hash, [&](std::uint32_t known) {
    return entries_[known].size == fresh.size &&
           first_outside(StateSet{known}, collected.bits()) == no_state;
  });
  if (id == HashIndex::absent) {
    if (states.size() >= words_) {
      fresh.bits = dense_.copy({collected.bits(), words_}).data();
    } else {
      const std::span<std::uint32_t> sorted = sparse_.filled(states.size(), 0);
      std::ranges::copy(states, sorted.begin());
      std::sort(sorted.begin(), sorted.end());
      fresh.members = sorted.data();
    }
    for (std::uint32_t bit = 0; bit < 64; ++bit) {
      const bool is_member = collected.has(bit * static_cast<std::uint32_t>(words_));
      fresh.signature.sampled |= std::uint64_t{is_member} << bit;
    }
    id = count();
    entries_.push_back(fresh);
    index_.insert(hash, id);
  }
  collected.clear();
  return StateSet{id};
}

bool StateSets::contains(StateSet set, std::uint32_t state) const {
  const Entry& entry = entries_[set.id];
  return entry.bits != nullptr
             ? has_bit(entry.bits, state)
             : std::binary_search(entry.members, entry.members + entry.size, state);
}

bool StateSets::is_subset(StateSet part, StateSet whole) const {
  const Entry& small = entries_[part.id];
  const Entry& large = entries_[whole.id];
  if (small.size >= large.size) {
    return part == whole;
  }
  if (large.bits != nullptr) {
    return first_outside(part, large.bits) == no_state;
  }
  return std::includes(large.members, large.members + large.size, small.members,
                       small.members + small.size);
}

std::uint32_t StateSets::first_outside(StateSet set, const BitWord* bits) const {
  const Entry& entry = entries_[set.id];
  if (entry.bits == nullptr) {
    for (const std::uint32_t state : std::span(entry.members, entry.size)) {
      if (!has_bit(bits, state)) {
        return state;
      }
    }
    return no_state;
  }
  const std::size_t index = kernels_.first_excess(entry.bits, bits, words_);
  if (index == words_) {
    return no_state;
  }
  return static_cast<std::uint32_t>(64 * index +
                                    std::countr_zero(entry.bits[index] & ~bits[index]));
}

void StateSets::collect(StateSet set, StateCollector& collector) const {
  const auto add = [&](std::uint32_t state) { collector.add(state); };
  const BitWord* bits = entries_[set.id].bits;
  if (bits == nullptr) {
    for_each(set, add);
    return;
  }
  for (std::size_t index = 0; index < words_; ++index) {
    for_each_bit_of_word(bits[index] & ~collector.bits()[index], index, add);
  }
}

StateList StateSets::members(StateSet set) const {
  StateList states;
  for_each(set, [&](std::uint32_t state) { states.push_back(state); });
  return states;
}

}  // namespace upto
