// What lookbehinds need to know of the letters that have been read.
#pragma once

#include <span>
#include <vector>

#include "core/automata/expressions.h"

namespace upto {

using History = Handle<struct HistoryTag>;

// All that a term without lookbehinds needs.
inline constexpr History no_history{0};

// A match of a lookbehind's body that began at some earlier place. It has `residual` left to
// match, and its lookaheads so far ask `condition` of the rest of the word.
struct Thread {
  auto operator<=>(const Thread&) const = default;

  Term lookbehind;
  Term residual;
  Formula condition;
};

// A history is a set of threads. Each lookbehind that it follows has one that begins here.
class Histories {
 public:
  Histories(const Expressions& expressions, Budget& budget);

  // At the start of the word.
  History initial(Term term);
  // The part that `term` can ask about. Forgetting the rest is what lets states merge.
  History restricted(History history, Term term);

  History intern(std::vector<Thread> threads);
  std::span<const Thread> threads(History history) const { return histories_[history.id]; }
  Thread fresh_thread(Term lookbehind) const;

 private:
  // The number of the sorted list of the lookbehinds in `term`, nested ones too.
  std::uint32_t lookbehinds_in(Term term);

  const Expressions& expressions_;
  Budget& budget_;
  RunInterner<Thread> histories_;
  RunInterner<Term> lists_;
  FlatMap<std::uint32_t> lists_by_term_;
  FlatMap<History> restrictions_;
};

}  // namespace upto
