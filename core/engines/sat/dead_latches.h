// The latches that accept no word but perhaps the empty one, found all at once (Flanagan and
// Leino's Houdini).
//
// Suppose that every latch is dead. While the solver can make one of them true in one step, that
// one is struck off; those that remain are dead indeed. This proves in one call what `pdr` would
// find link by link, as in a long chain of responses.
#pragma once

#include <vector>

#include "core/engines/sat/encoder.h"

namespace upto {

class DeadLatches {
 public:
  DeadLatches(const Circuit& circuit, Budget& budget);

  // One call of the solver. True once `latches` is final.
  bool refine();
  // Under their signs.
  std::vector<Wire> latches() const;
  std::uint64_t solver_calls() const { return solver_.calls(); }

 private:
  struct Suspect {
    Wire latch;
    int becomes_true;
    int is_true;
    int is_chosen = 0;
  };

  bool only_passes_on_live_latches(Wire latch) const;

  const Circuit& circuit_;
  SatSolver solver_;
  std::vector<int> at_end_;
  std::vector<Suspect> suspects_;
  std::vector<bool> is_suspect_;  // by wire
  bool is_last_step_ = true;      // the base of the induction comes first
};

}  // namespace upto
