// Random KAT terms, with a slow reference for their meaning.
#pragma once

#include <random>
#include <string>
#include <vector>

#include "core/base/value.h"

namespace upto::testing {

// Tests are named a, b, c…, and actions p, q, r….
struct GuardedString {
  static GuardedString from(const Value& word);
  Value value() const;
  GuardedString mirrored() const;

  std::vector<unsigned> atoms;  // a bit for each true test
  std::string actions;
};

struct KatTerm {
  std::string text() const;
  bool accepts(const GuardedString& run) const;
  // Whether it accepts the part of `run` between two atoms.
  bool accepts(const GuardedString& run, std::size_t first, std::size_t last) const;

  // A name, 0 or 1; one of ! + ; * ; ? for `if`, or @ for `while`. The operations & (and),
  // ~ (not) and < (reverse) have no text.
  char symbol;
  std::vector<KatTerm> operands;
};

class RandomPrograms {
 public:
  RandomPrograms(unsigned seed, int tests, int actions)
      : random_(seed), tests_(tests), actions_(actions) {}

  // Made of names and that many of ! + ; *.
  KatTerm term(int connectives);
  // May also have constants, `if` and `while`.
  KatTerm program(int connectives);
  // Of the same meaning, by the laws of KAT.
  KatTerm rewritten(const KatTerm& original);
  // With one name or constant replaced.
  KatTerm mutated(KatTerm original);

  // The star of the sum of all actions.
  KatTerm anything() const;
  std::vector<std::string> test_names() const;
  std::vector<GuardedString> runs_up_to(std::size_t most_actions) const;
  int below(int bound) { return static_cast<int>(random_() % static_cast<unsigned>(bound)); }

 private:
  KatTerm name();
  KatTerm condition(int connectives);

  std::mt19937 random_;
  int tests_;
  int actions_;
};

}  // namespace upto::testing
