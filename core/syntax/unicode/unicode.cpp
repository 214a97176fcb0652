#include "core/syntax/unicode/unicode.h"

#include <algorithm>

#include "core/syntax/unicode/tables.h"

namespace upto::unicode {
namespace {

std::span<const CaseLink> links_of(CaseRule rule) {
  switch (rule) {
    case CaseRule::ascii:
      return ascii_links;
    case CaseRule::folding:
      return folding_links;
    case CaseRule::python:
      return python_links;
    case CaseRule::upper_unit:
      return upper_unit_links;
  }
  return {};
}

auto first_link_from(std::span<const CaseLink> links, char32_t character) {
  return std::ranges::lower_bound(links, character, {}, &CaseLink::character);
}

}  // namespace

std::string loose_name(std::string_view name) {
  std::string loose;
  for (const char character : name) {
    if (character >= 'A' && character <= 'Z') {
      loose += static_cast<char>(character - 'A' + 'a');
    } else if (character != ' ' && character != '-' && character != '_') {
      loose += character;
    }
  }
  return loose;
}

std::optional<RangeSet> find_property(std::string_view name) {
  const auto name_of_entry = [](const PropertyEntry& entry) {
    return std::string_view(entry.name);
  };
  const auto found = std::ranges::lower_bound(property_entries, name, {}, name_of_entry);
  if (found == property_entries.end() || found->name != name) {
    return std::nullopt;
  }
  const auto ranges = property_ranges.subspan(found->first_range, found->range_count);
  return RangeSet({ranges.begin(), ranges.end()});
}

RangeSet property(std::string_view name) {
  return find_property(name).value();
}

void add_other_cases(std::vector<Range>& ranges, CaseRule rule) {
  const std::span<const CaseLink> links = links_of(rule);
  const std::size_t given = ranges.size();
  for (std::size_t index = 0; index < given; ++index) {
    const Range range = ranges[index];
    auto link = first_link_from(links, range.first);
    for (; link != links.end() && link->character <= range.last; ++link) {
      // Where the cycle comes back into the range, that member's own turn continues it.
      for (char32_t other = link->next; other < range.first || other > range.last;
           other = first_link_from(links, other)->next) {
        if (ranges.size() > given && ranges.back().last + 1 == other) {
          ranges.back().last = other;
        } else {
          ranges.push_back({other, other});
        }
      }
    }
  }
}

}  // namespace upto::unicode
