#include "core/algebra/range_set.h"

#include <algorithm>

namespace upto {
namespace {

// `range` must start no earlier than the last one of `ranges`.
void append_merging(std::vector<Range>& ranges, Range range) {
  if (!ranges.empty() && range.first <= std::uint64_t{ranges.back().last} + 1) {
    ranges.back().last = std::max(ranges.back().last, range.last);
  } else {
    ranges.push_back(range);
  }
}

}  // namespace

bool ranges_contain(std::span<const Range> ranges, char32_t member) {
  const auto found = std::ranges::lower_bound(ranges, member, {}, &Range::last);
  return found != ranges.end() && found->first <= member;
}

void unite_ranges(std::span<const Range> left, std::span<const Range> right,
                  std::vector<Range>& result) {
  result.clear();
  while (!left.empty() || !right.empty()) {
    const bool left_first = right.empty() || (!left.empty() && left[0].first < right[0].first);
    std::span<const Range>& earlier = left_first ? left : right;
    append_merging(result, earlier[0]);
    earlier = earlier.subspan(1);
  }
}

void intersect_ranges(std::span<const Range> left, std::span<const Range> right,
                      std::vector<Range>& result) {
  result.clear();
  while (!left.empty() && !right.empty()) {
    const Range common{std::max(left[0].first, right[0].first),
                       std::min(left[0].last, right[0].last)};
    if (common.first <= common.last) {
      result.push_back(common);
    }
    std::span<const Range>& ends_first = left[0].last < right[0].last ? left : right;
    ends_first = ends_first.subspan(1);
  }
}

void subtract_ranges(std::span<const Range> left, std::span<const Range> right,
                     std::vector<Range>& result) {
  result.clear();
  auto hole = right.begin();
  for (const Range range : left) {
    std::uint64_t start = range.first;
    while (hole != right.end() && hole->first <= range.last) {
      if (hole->first > start) {
        result.push_back({static_cast<char32_t>(start), hole->first - 1});
      }
      start = std::max(start, std::uint64_t{hole->last} + 1);
      if (hole->last > range.last) {
        break;
      }
      ++hole;
    }
    if (start <= range.last) {
      result.push_back({static_cast<char32_t>(start), range.last});
    }
  }
}

RangeSet::RangeSet(std::vector<Range> ranges) {
  std::erase_if(ranges, [](Range range) { return range.first > range.last; });
  if (ranges.size() <= 1) {
    ranges_ = std::move(ranges);
    return;
  }
  std::ranges::sort(ranges, {}, &Range::first);
  ranges_.reserve(ranges.size());
  for (const Range range : ranges) {
    append_merging(ranges_, range);
  }
}

const RangeSet& RangeSet::scalar_values() {
  static const RangeSet values({{0, 0xD7FF}, {0xE000, 0x10FFFF}});
  return values;
}

bool RangeSet::contains(char32_t member) const {
  return ranges_contain(ranges_, member);
}

RangeSet RangeSet::operator|(const RangeSet& other) const {
  RangeSet result;
  unite_ranges(ranges_, other.ranges_, result.ranges_);
  return result;
}

RangeSet RangeSet::operator&(const RangeSet& other) const {
  RangeSet result;
  intersect_ranges(ranges_, other.ranges_, result.ranges_);
  return result;
}

RangeSet RangeSet::operator-(const RangeSet& other) const {
  RangeSet result;
  subtract_ranges(ranges_, other.ranges_, result.ranges_);
  return result;
}

}  // namespace upto
