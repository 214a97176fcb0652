// The sorts of SMT-LIB terms, interned.
#pragma once

#include <deque>
#include <string>
#include <unordered_map>
#include <vector>

#include "core/base/handle.h"

namespace upto::smt {

using Sort = Handle<struct SortTag>;

inline constexpr Sort bool_sort{0};
inline constexpr Sort int_sort{1};
inline constexpr Sort real_sort{2};
inline constexpr Sort string_sort{3};
inline constexpr Sort regex_sort{4};

inline constexpr std::uint32_t widest_bit_vector = 1 << 20;

class Sorts {
 public:
  enum class Kind {
    basic,  // the five above
    bit_vector,
    floating_point,
    rounding_mode,
    array,
    sequence,
    declared,
  };

  struct Entry {
    Kind kind;
    std::string text;
    std::vector<std::uint32_t> indices;
    std::vector<Sort> arguments;
  };

  Sorts();

  // Throws a `limit` Error if its text would be too long.
  Sort make(Kind kind, std::vector<std::uint32_t> indices, std::vector<Sort> arguments = {});
  Sort bit_vector(std::uint32_t width) { return make(Kind::bit_vector, {width}); }
  // A new sort, unlike any other.
  Sort declare(std::string text);
  // `sort` with each of `from` replaced by its like in `to`.
  Sort substitute(Sort sort, const std::vector<Sort>& from, const std::vector<Sort>& to);

  const Entry& operator[](Sort sort) const { return entries_[sort.id]; }
  const std::string& text(Sort sort) const { return entries_[sort.id].text; }

 private:
  Sort add(Entry entry);

  std::deque<Entry> entries_;
  std::unordered_map<std::string, Sort> by_structure_;
};

}  // namespace upto::smt
