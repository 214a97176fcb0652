// The pairs of rules that share a word.
#pragma once

#include "core/engines/audit/crew.h"

namespace upto::auditing {

// The `overlap` findings, and an `unknown` for each rule with pairs that were left undecided.
// It advances the crew by `steps` in all.
std::vector<Finding> find_overlaps(const RuleSet& rules, std::uint64_t steps, Crew& crew);

}  // namespace upto::auditing
