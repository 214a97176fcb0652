// Equivalence of two states of a Moore machine, by zipping the diagrams of their moves.
// Pous, "Symbolic Algorithms for Language Equivalence and Kleene Algebra with Tests".
#pragma once

#include "core/automata/moore_machine.h"
#include "core/base/arena.h"
#include "core/engines/engine.h"

namespace upto {

// What keeps a search from zipping the same nodes twice.
enum class ZipMemory {
  pairs,   // a table of the pairs of nodes that were met
  forest,  // a disjoint-set forest over nodes, which also skips what follows by transitivity
};

// Breadth first: with `pairs`, the path that it finds is a shortest one.
class ZipSearch {
 public:
  struct Pair {
    std::uint32_t left;
    std::uint32_t right;
    std::uint32_t parent;
    std::span<const Variable> letter;  // the true variables on the way from the parent
  };

  ZipSearch(MooreMachine& machine, ZipMemory memory, std::uint32_t left, std::uint32_t right);

  // Compares the outputs of one pair, and queues its successors.
  Progress step();

  // After `fails`: the letters that led to the last pair. The forest goes on from
  // representatives, so there they need not tell the two states apart.
  std::vector<std::span<const Variable>> path() const;

  // After `holds`, the equivalence that these generate is a bisimulation.
  std::span<const Pair> pairs() const { return pairs_; }
  std::uint32_t output_tests() const { return tested_; }

 private:
  void zip(Diagram left, Diagram right);
  bool link(Diagram& left, Diagram& right);
  Diagram representative(Diagram node);

  MooreMachine& machine_;
  Diagrams& diagrams_;
  ZipMemory memory_;
  std::vector<Pair> pairs_;  // the queue starts at `tested_`
  std::uint32_t tested_ = 0;
  std::vector<Variable> branches_taken_;
  Arena<Variable> letters_;
  FlatMap<bool> met_;
  std::vector<Diagram> parents_;  // by node; invalid at a root
};

}  // namespace upto
