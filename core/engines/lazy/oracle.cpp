#include "core/engines/lazy/oracle.h"

#include <array>

namespace upto {

bool Oracle::implies(Literal premise, Literal conclusion) {
  catch_up();
  // Z3's time grows with the relation, and its work must weigh against that of other engines.
  graph_.budget().poll(graph_.vertices().size());
  const std::array assumptions{literals_[premise].get(), literals_[conclusion ^ 1].get()};
  return !solver_.satisfiable(graph_.budget(), assumptions);
}

std::vector<bool> Oracle::model() const {
  const Z3_context context = solver_.context().get();
  const Z3Model found = solver_.model();
  std::vector<bool> values(literals_.size() / 2);
  for (std::size_t vertex = 0; vertex < values.size(); ++vertex) {
    if (graph_.vertices()[vertex].is_state) {
      const Z3_app constant = Z3_to_app(context, literals_[2 * vertex].get());
      const Z3_ast value =
          Z3_model_get_const_interp(context, found.get(), Z3_get_app_decl(context, constant));
      values[vertex] = value != nullptr && Z3_get_bool_value(context, value) == Z3_L_TRUE;
    }
  }
  return values;
}

// Each vertex is defined once, by clauses, so that Z3 never translates a formula twice.
void Oracle::catch_up() {
  const Z3Context& context = solver_.context();
  for (const RelationGraph::Vertex& vertex : graph_.vertices().subspan(literals_.size() / 2)) {
    graph_.budget().poll(20 * (1 + vertex.operands.size()));
    const auto own = static_cast<Literal>(literals_.size());
    literals_.push_back(context.boolean(own / 2));
    literals_.push_back(context.own(Z3_mk_not(context.get(), literals_[own].get())));
    std::vector<Literal> converse{own};
    for (const Literal operand : vertex.operands) {
      add_clause(std::array{own ^ 1, operand});
      converse.push_back(operand ^ 1);
    }
    if (!vertex.is_state) {
      add_clause(converse);
    }
  }
  for (const auto& [left, right] : graph_.pairs().subspan(known_pairs_)) {
    add_clause(std::array{left ^ 1, right});
    add_clause(std::array{left, right ^ 1});
  }
  known_pairs_ = graph_.pairs().size();
}

void Oracle::add_clause(std::span<const Literal> literals) {
  const Z3Context& context = solver_.context();
  std::vector<Z3_ast> terms;
  for (const Literal literal : literals) {
    terms.push_back(literals_[literal].get());
  }
  const auto count = static_cast<unsigned>(terms.size());
  solver_.add(context.own(Z3_mk_or(context.get(), count, terms.data())).get());
}

}  // namespace upto
