// Where few rules overlap, one search clears all the pairs between two blocks of rules. Blocks that
// share a word, or are too hard, are halved.
#include "core/engines/audit/overlaps.h"

#include <algorithm>

namespace upto::auditing {
namespace {

constexpr std::size_t block_size = 64;

using Block = std::span<const std::size_t>;

// The pairs of a rule of `earlier` and one of `later`.
struct Pairs {
  Block earlier;
  Block later;
  std::optional<Obstacle> obstacle;  // of the last try
};

struct Outcome {
  std::vector<Finding> overlaps;
  std::vector<Pairs> undecided;
};

// Appends all pairs within `rules`.
void list_pairs(Block rules, std::vector<Pairs>& list) {
  if (rules.size() < 2) {
    return;
  }
  const Block earlier = rules.first(rules.size() / 2);
  const Block later = rules.subspan(earlier.size());
  for (std::size_t row = 0; row < earlier.size(); row += block_size) {
    for (std::size_t column = 0; column < later.size(); column += block_size) {
      list.push_back({earlier.subspan(row, std::min(block_size, earlier.size() - row)),
                      later.subspan(column, std::min(block_size, later.size() - column))});
    }
  }
  list_pairs(earlier, list);
  list_pairs(later, list);
}

void examine(Examiner& examiner, Pairs pairs, std::uint64_t attempt_ms, Outcome& outcome) {
  const Block earlier = pairs.earlier;
  const Block later = pairs.later;
  std::optional<Value> word;
  pairs.obstacle =
      examiner.attempt(attempt_ms, [&] { word = examiner.common_word(earlier, later); });
  if (!pairs.obstacle && !word) {
    return;
  }
  const bool is_one_pair = earlier.size() == 1 && later.size() == 1;
  if (pairs.obstacle && (is_one_pair || examiner.is_stopped())) {
    outcome.undecided.push_back(std::move(pairs));
  } else if (is_one_pair) {
    outcome.overlaps.push_back({Finding::Kind::overlap, later[0], {earlier[0]}, std::move(word)});
  } else if (earlier.size() > later.size()) {
    examine(examiner, {earlier.first(earlier.size() / 2), later}, attempt_ms, outcome);
    examine(examiner, {earlier.subspan(earlier.size() / 2), later}, attempt_ms, outcome);
  } else {
    examine(examiner, {earlier, later.first(later.size() / 2)}, attempt_ms, outcome);
    examine(examiner, {earlier, later.subspan(later.size() / 2)}, attempt_ms, outcome);
  }
}

}  // namespace

std::vector<Finding> find_overlaps(const RuleSet& rules, std::uint64_t steps, Crew& crew) {
  std::vector<Pairs> open;
  for (const Group& group : rules.groups()) {
    list_pairs(group.members, open);
  }
  std::vector<Finding> findings;
  crew.in_rounds([&](std::uint64_t attempt_ms) {
    std::vector<Outcome> outcomes(open.size());
    crew.run(open.size(), [&](Examiner& examiner, std::size_t index) {
      examine(examiner, open[index], attempt_ms, outcomes[index]);
      crew.advance((index + 1) * steps / open.size() - index * steps / open.size());
    });
    open.clear();
    for (Outcome& outcome : outcomes) {
      std::ranges::move(outcome.overlaps, std::back_inserter(findings));
      std::ranges::move(outcome.undecided, std::back_inserter(open));
    }
    return std::ranges::any_of(open, may_pass, &Pairs::obstacle);
  });

  std::map<std::size_t, Obstacle> undecided;
  for (const Pairs& pairs : open) {
    for (const std::size_t rule : pairs.later) {
      undecided.try_emplace(rule, *pairs.obstacle);
    }
  }
  for (const auto& [rule, obstacle] : undecided) {
    findings.push_back({.kind = Finding::Kind::unknown, .rule = rule, .obstacle = obstacle});
  }
  return findings;
}

}  // namespace upto::auditing
