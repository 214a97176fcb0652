// The classic method: the subset construction, on the fly, with Hopcroft and Karp's union-find.
// A pair costs a few lookups, so it wins wherever the deterministic automata are small.
#include "core/automata/moves.h"
#include "core/engines/engines.h"
#include "core/engines/lazy/equivalences.h"
#include "core/engines/lazy/pair_search.h"

namespace upto {
namespace {

class Determinize final : public PairSearch {
 public:
  using PairSearch::PairSearch;

 private:
  bool is_new(Formula left, Formula right) override { return classes_.join(left, right); }
  bool admit(Formula /*left*/, Formula /*right*/) override { return true; }
  Formula normalised(Formula successor) override {
    return limit_depth(automaton(), successor, usual_depth());
  }
  std::uint32_t rank(Formula /*left*/, Formula /*right*/) override { return 0; }

  Equivalences classes_;
};

}  // namespace

std::unique_ptr<Engine> make_determinize(const Problem& problem) {
  return std::make_unique<Determinize>(problem);
}

}  // namespace upto
