// Languages of guarded strings, which are called *runs* here: words whose last letter, and no
// other, is a closing one. Two runs are joined by fusing the atom at which they meet.
#pragma once

#include "core/automata/builder.h"

namespace upto {

const WordRules& guarded_string_rules();
// The rules that an alphabet implies by itself: those above, or else the plain ones.
const WordRules& rules_for(const Alphabet& alphabet);

// A source whose states accept nothing but runs, unless it says otherwise.
class RunSource : public StateSource {
 public:
  Origin origin() const override { return Origin::program; }
  virtual bool has_only_runs(std::uint32_t /*key*/) const { return true; }
  // The same transition as `expand` gives, with the conditions that moves share factored out.
  // That is smaller, but has more guards for an engine to tell apart.
  virtual Formula factored(std::uint32_t key) { return expand(key); }
};

// Whether its structure shows that `configuration` accepts nothing but runs.
bool has_only_runs(const Automaton& automaton, Formula configuration);

// Where a closing letter leads: the state that accepts the empty word alone.
Formula end_of_run(Builder& builder);

// A configuration whose runs are those that have a piece in `piece`. It accepts other words too:
// it becomes `true` once the piece is read, which spares the engines all that follows.
Formula runs_containing(Builder& builder, Formula piece);

}  // namespace upto
