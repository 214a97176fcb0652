#pragma once

#include "core/automata/builder.h"
#include "core/engines/audit/rule_set.h"

namespace upto::auditing {

// Tells which rules of a group match a word. They all lie in one automaton, which is determinised
// as words pass through it. A spent budget leaves it fit for the next word.
class Matcher {
 public:
  Matcher(const RuleSet& rules, const Group& group, Budget& budget);

  RuleList matching(const Value& word);
  // Whether it remembers so much that a new one should take its place.
  bool is_full() const;

 private:
  // A rule that may still match, and what remains of it.
  struct Survivor {
    std::uint32_t rule;
    Formula rest;
  };
  using Survivors = std::vector<Survivor>;

  Survivors step_all(const Survivors& survivors, Letter letter);

  Builder builder_;
  FlatMap<Formula> successors_;
  // The start of the last word, and the survivors of each of its prefixes. Rules of one set tend
  // to begin alike, and so do their words.
  Word prefix_;
  std::vector<Survivors> trail_;
};

}  // namespace upto::auditing
