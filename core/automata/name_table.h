#pragma once

#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/hash_index.h"

namespace upto {

// Numbers distinct names from 0. Readers look up three names a line, so a short name is its own
// key, and finding it compares no text.
class NameTable {
 public:
  static constexpr std::uint32_t absent = HashIndex::absent;

  std::uint32_t find(std::string_view name) const { return find(name, key_of(name)); }

  std::uint32_t intern(std::string_view name) {
    const std::uint64_t key = key_of(name);
    const std::uint32_t known = find(name, key);
    return known == absent ? append(name, key) : known;
  }

  std::string_view operator[](std::uint32_t number) const {
    return {text_.data() + starts_[number], starts_[number + 1] - starts_[number]};
  }
  std::uint32_t size() const { return static_cast<std::uint32_t>(keys_.size()); }

  std::vector<std::string> all() const {
    std::vector<std::string> names;
    for (std::uint32_t number = 0; number < size(); ++number) {
      names.emplace_back((*this)[number]);
    }
    return names;
  }

 private:
  static constexpr std::size_t longest_short_name = 7;

  template <typename Word>
  static std::uint64_t load(const char* bytes) {
    Word word;
    std::memcpy(&word, bytes, sizeof word);
    return word;
  }

  // The top byte is the length of a short name, and 255 for a hash of a long one.
  static std::uint64_t key_of(std::string_view name) {
    const char* bytes = name.data();
    const std::size_t size = name.size();
    if (size > longest_short_name) {
      std::uint64_t hash = hash_combine(size, load<std::uint64_t>(bytes + size - 8));
      for (std::size_t at = 0; at + 8 < size; at += 8) {
        hash = hash_combine(hash, load<std::uint64_t>(bytes + at));
      }
      return hash | std::uint64_t{255} << 56;
    }
    std::uint64_t key = std::uint64_t{size} << 56;
    if (size >= 4) {
      key |= load<std::uint32_t>(bytes) | load<std::uint16_t>(bytes + size - 3) << 32 |
             load<std::uint8_t>(bytes + size - 1) << 48;
    } else if (size > 0) {
      key |= load<std::uint8_t>(bytes) | load<std::uint8_t>(bytes + size / 2) << 8 |
             load<std::uint8_t>(bytes + size - 1) << 16;
    }
    return key;
  }

  static std::uint64_t hash_of(std::uint64_t key) { return hash_combine(key >> 29, key); }

  std::uint32_t find(std::string_view name, std::uint64_t key) const {
    return index_.find(hash_of(key), [&](std::uint32_t number) {
      return keys_[number] == key && (name.size() <= longest_short_name || (*this)[number] == name);
    });
  }

  std::uint32_t append(std::string_view name, std::uint64_t key) {
    text_ += name;
    starts_.push_back(text_.size());
    keys_.push_back(key);
    index_.insert(hash_of(key), size() - 1);
    return size() - 1;
  }

  std::string text_;
  std::vector<std::size_t> starts_ = {0};
  std::vector<std::uint64_t> keys_;
  HashIndex index_;
};

}  // namespace upto
