#pragma once

#include "core/smtlib/word_supply.h"

namespace upto::smt {

struct DistinctWords {
  enum class Outcome { found, impossible, too_hard };

  Outcome outcome = Outcome::found;
  std::vector<const std::u32string*> words;  // if they were found
  std::vector<std::size_t> culprits;         // if not, variables that cannot all get one
};

using Pair = std::pair<std::size_t, std::size_t>;

// Gives each variable a word of its domain, such that the two of each pair differ. No domain may
// be empty.
DistinctWords choose_distinct_words(std::span<const Domain> domains, std::span<const Pair> pairs,
                                    WordSupply& supply, Budget& budget);

}  // namespace upto::smt
