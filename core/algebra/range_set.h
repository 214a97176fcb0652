#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace upto {

// The numbers from `first` to `last`, both included.
struct Range {
  char32_t first;
  char32_t last;

  bool operator==(const Range&) const = default;
};

// A set of code points, or of symbols' numbers: sorted ranges that neither touch nor overlap.
class RangeSet {
 public:
  RangeSet() = default;
  // The ranges may come in any order, and overlap; reversed ones are empty.
  explicit RangeSet(std::vector<Range> ranges);
  static RangeSet of(char32_t only) { return RangeSet({{only, only}}); }
  static RangeSet between(char32_t first, char32_t last) { return RangeSet({{first, last}}); }
  static const RangeSet& scalar_values();

  std::span<const Range> ranges() const { return ranges_; }
  bool empty() const { return ranges_.empty(); }
  bool contains(char32_t member) const;

  RangeSet operator|(const RangeSet& other) const;
  RangeSet operator&(const RangeSet& other) const;
  RangeSet operator-(const RangeSet& other) const;
  bool operator==(const RangeSet&) const = default;

 private:
  std::vector<Range> ranges_;
};

// The same operations on bare normalised ranges. Each replaces the content of `result`.
bool ranges_contain(std::span<const Range> ranges, char32_t member);
void unite_ranges(std::span<const Range> left, std::span<const Range> right,
                  std::vector<Range>& result);
void intersect_ranges(std::span<const Range> left, std::span<const Range> right,
                      std::vector<Range>& result);
void subtract_ranges(std::span<const Range> left, std::span<const Range> right,
                     std::vector<Range>& result);

}  // namespace upto
