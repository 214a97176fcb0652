// Z3 as the exact judge of what a relation implies.
#pragma once

#include "core/algebra/z3_context.h"
#include "core/engines/lazy/relation_graph.h"

namespace upto {

class Oracle {
 public:
  explicit Oracle(RelationGraph& graph) : graph_(graph), solver_(Z3Solver::Kind::finite_domain) {}

  bool implies(Literal premise, Literal conclusion);
  // After `implies` has said no: a value for each vertex, of which the states' count.
  std::vector<bool> model() const;

 private:
  void catch_up();
  void add_clause(std::span<const Literal> literals);

  RelationGraph& graph_;
  Z3Solver solver_;
  std::vector<Z3Ast> literals_;
  std::size_t known_pairs_ = 0;
};

}  // namespace upto
