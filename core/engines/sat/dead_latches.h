// The latches that are never true, found all at once (Flanagan and Leino's Houdini).
//
// Suppose that every latch that is false at the end of the word is always false. While the solver
// can make one of them true in one step, that one is struck off; those that remain are dead. This
// proves in one call what `pdr` would find link by link, as in a long chain of responses.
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
    int is_true;
    int becomes_true;
    int is_chosen = 0;
  };

  bool only_passes_on_live_latches(Wire latch) const;

  const Circuit& circuit_;
  SatSolver solver_;
  std::vector<Suspect> suspects_;
  std::vector<bool> is_suspect_;  // by wire
};

}  // namespace upto
