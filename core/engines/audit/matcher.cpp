#include "core/engines/audit/matcher.h"

#include <algorithm>

#include "core/automata/successors.h"

namespace upto::auditing {
namespace {

constexpr std::size_t longest_prefix = 128;
constexpr std::size_t most_successors = 2'000'000;

}  // namespace

Matcher::Matcher(const RuleSet& rules, const Group& group, Budget& budget)
    : builder_(group.declaration, budget), trail_(1) {
  for (const std::size_t rule : group.members) {
    trail_[0].push_back({static_cast<std::uint32_t>(rule), builder_.build(*rules[rule].language)});
  }
}

bool Matcher::is_full() const {
  return successors_.size() > most_successors;
}

RuleList Matcher::matching(const Value& word) {
  const Word letters = builder_.algebra().read_word(word);
  prefix_.erase(std::ranges::mismatch(prefix_, letters).in1, prefix_.end());
  trail_.resize(prefix_.size() + 1);
  while (prefix_.size() < std::min(letters.size(), longest_prefix)) {
    const Letter next = letters[prefix_.size()];
    trail_.push_back(step_all(trail_.back(), next));
    prefix_.push_back(next);
  }
  Survivors survivors = trail_.back();
  for (const Letter letter : std::span(letters).subspan(prefix_.size())) {
    survivors = step_all(survivors, letter);
  }

  RuleList rules;
  for (const Survivor survivor : survivors) {
    if (builder_.formulas().accepts(survivor.rest)) {
      rules.push_back(survivor.rule);
    }
  }
  return rules;
}

Matcher::Survivors Matcher::step_all(const Survivors& survivors, Letter letter) {
  Survivors later;
  later.reserve(survivors.size());
  for (const Survivor survivor : survivors) {
    const Formula rest = successor_of(builder_.automaton(), survivor.rest, letter, successors_);
    if (rest != false_formula) {
      later.push_back({survivor.rule, rest});
    }
  }
  return later;
}

}  // namespace upto::auditing
