// What the three ways from a program to an automaton have in common.
#pragma once

#include "core/automata/guarded_strings.h"
#include "core/automata/moves.h"
#include "core/syntax/kat/programs.h"

namespace upto::kat {

class Construction : public RunSource {
 public:
  explicit Construction(Builder& builder);

  Formula build(const Tree& tree, bool mirrored);

  // One move for each target.
  Formula expand(std::uint32_t key) final;
  Formula factored(std::uint32_t key) override = 0;

 protected:
  // The key of the state at which `program` starts.
  virtual std::uint32_t start(Program program) { return program.id; }

  // The key 0 stands for `false`.
  Formula state(std::uint32_t key);
  // The move that ends a run, where its last atom satisfies `condition`.
  Formula ending(Diagram condition);
  Formula step(Action action, std::uint32_t target);
  Formula provided(Diagram condition, Formula moves);

  Automaton& automaton_;
  Formulas& formulas_;
  GuardedStringAlgebra& algebra_;
  Diagrams& diagrams_;
  Programs programs_;

 private:
  std::span<const Move> listed(Formula transition);
  std::vector<Move> list(Formula transition);

  Formula end_;
  FlatMap<Formula> states_;
  Arena<Move> moves_;
  FlatMap<std::span<const Move>> lists_;
};

// One of each serves all the operands of a question.
Construction& antimirov(Builder& builder);
Construction& brzozowski(Builder& builder);
Construction& ilie_yu(Builder& builder);

}  // namespace upto::kat
