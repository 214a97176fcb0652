// What make_tables.py defines. The entries hold no pointers, so loading them costs nothing.
#pragma once

#include <cstdint>
#include <span>

#include "core/algebra/range_set.h"

namespace upto::unicode {

struct PropertyEntry {
  char name[40];
  std::uint32_t first_range;
  std::uint32_t range_count;
};

// Characters that differ only in case form a cycle of these links.
struct CaseLink {
  char32_t character;
  char32_t next;
};

extern const std::span<const Range> property_ranges;
extern const std::span<const PropertyEntry> property_entries;  // sorted by name

// Each is sorted by character.
extern const std::span<const CaseLink> ascii_links;
extern const std::span<const CaseLink> folding_links;
extern const std::span<const CaseLink> python_links;
extern const std::span<const CaseLink> upper_unit_links;

}  // namespace upto::unicode
