// Derivatives: a state is a program, and its moves are one diagram whose leaves are programs. The
// automaton is deterministic, and finite because sums are in normal form.
#include <array>

#include "core/syntax/kat/construction.h"

namespace upto::kat {
namespace {

class Brzozowski final : public Construction {
 public:
  using Construction::Construction;

  Formula factored(std::uint32_t key) override {
    const Diagram moves = derivative(Program{key});
    std::vector<Formula> cases = {ending(programs_.ends(Program{key}))};
    for (Action action = 1; action <= algebra_.last_action(); ++action) {
      const Formula targets = formula_of(algebra_.given(action, moves));
      cases.push_back(formulas_.move(guard_of(algebra_.doing(action)), targets));
    }
    return formulas_.disjoin(cases);
  }

 private:
  // The Boolean leaves are `fail` and `skip`.
  Diagram derivative(Program program) {
    algebra_.budget().poll();
    return derivatives_.memoised(program.id, [&] { return derive(program); });
  }

  Diagram derive(Program program) {
    const Programs::Node node = programs_.node(program);
    Diagram result = false_diagram;
    switch (node.kind) {
      case Programs::Kind::test:
        break;
      case Programs::Kind::action:
        result = algebra_.doing(node.action());
        break;
      case Programs::Kind::sum:  // δ(x+y) = δx + δy
        for (const Program summand : programs_.summands(program)) {
          result = add(result, derivative(summand));
        }
        break;
      case Programs::Kind::sequence:  // δ(x;y) = δx;y + εx·δy
        result = followed_by(derivative(node.head), node.tail);
        if (const Diagram ends = programs_.ends(node.head); ends != false_diagram) {
          result = add(result, diagrams_.if_then_else(ends, derivative(node.tail), false_diagram));
        }
        break;
      case Programs::Kind::star:  // δ(x*) = δx;x*
        result = followed_by(derivative(node.head), program);
        break;
    }
    return result;
  }

  Program program_at(Diagram leaf) const { return {diagrams_.value(leaf)}; }

  Diagram add(Diagram first, Diagram second) {
    return diagrams_.apply(first, second, sums_, [&](Diagram left, Diagram right) {
      if (left == false_diagram || right == false_diagram || left == right) {
        return left == false_diagram ? right : left;
      }
      if (!diagrams_.is_leaf(left) || !diagrams_.is_leaf(right)) {
        return Diagram{};
      }
      return diagrams_.leaf(programs_.sum(std::array{program_at(left), program_at(right)}).id);
    });
  }

  Diagram followed_by(Diagram moves, Program rest) {
    return diagrams_.apply(moves, diagrams_.leaf(rest.id), sequences_, [&](Diagram at, Diagram) {
      return diagrams_.is_leaf(at) ? diagrams_.leaf(programs_.sequence(program_at(at), rest).id)
                                   : Diagram{};
    });
  }

  // Node for node, since a guard for each leaf would take quadratic space.
  Formula formula_of(Diagram moves) {
    algebra_.budget().poll();
    if (diagrams_.is_leaf(moves)) {
      return state(diagrams_.value(moves));
    }
    return formulas_by_node_.memoised(moves.id, [&] {
      const Formula test = formulas_.guard(guard_of(diagrams_.literal(diagrams_.variable(moves))));
      const Formula low = formulas_.conjoin(dual(test), formula_of(diagrams_.low(moves)));
      return formulas_.disjoin(low, formulas_.conjoin(test, formula_of(diagrams_.high(moves))));
    });
  }

  Diagrams::Memo derivatives_;
  Diagrams::Memo sums_;
  Diagrams::Memo sequences_;
  FlatMap<Formula> formulas_by_node_;
};

}  // namespace

Construction& brzozowski(Builder& builder) {
  static const char key = 0;
  return builder.shared_source<Brzozowski>(&key, builder);
}

}  // namespace upto::kat
