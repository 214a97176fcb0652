// Partial derivatives: a state is what is left to run after one occurrence of an action, so the
// automaton is nondeterministic, and no larger than the program.
#include "core/syntax/kat/construction.h"

namespace upto::kat {
namespace {

class Antimirov final : public Construction {
 public:
  using Construction::Construction;

  Formula factored(std::uint32_t key) override {
    const Formula moves = derivative(Program{key}, skip);
    return formulas_.disjoin(moves, ending(programs_.ends(Program{key})));
  }

 private:
  // δ(program);rest
  Formula derivative(Program program, Program rest) {
    algebra_.budget().poll();
    return known_.memoised(pair_key(program.id, rest.id), [&] { return derive(program, rest); });
  }

  Formula derive(Program program, Program rest) {
    const Programs::Node node = programs_.node(program);
    std::vector<Formula> moves;
    switch (node.kind) {
      case Programs::Kind::test:
        break;
      case Programs::Kind::action:
        return step(node.action(), rest.id);
      case Programs::Kind::sum:  // δ(x+y) = δx + δy
        for (const Program summand : programs_.summands(program)) {
          moves.push_back(derivative(summand, rest));
        }
        break;
      case Programs::Kind::sequence:  // δ(x;y) = δx;y + εx·δy
        moves.push_back(derivative(node.head, programs_.sequence(node.tail, rest)));
        if (const Diagram ends = programs_.ends(node.head); ends != false_diagram) {
          moves.push_back(provided(ends, derivative(node.tail, rest)));
        }
        break;
      case Programs::Kind::star:  // δ(x*) = δx;x*
        return derivative(node.head, programs_.sequence(program, rest));
    }
    return formulas_.disjoin(moves);
  }

  FlatMap<Formula> known_;
};

}  // namespace

Construction& antimirov(Builder& builder) {
  static const char key = 0;
  return builder.shared_source<Antimirov>(&key, builder);
}

}  // namespace upto::kat
