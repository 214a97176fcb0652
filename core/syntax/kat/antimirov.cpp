// Partial derivatives: a state is what is left to run after one occurrence of an action, so the
// automaton is nondeterministic, and no larger than the program.
#include "core/syntax/kat/construction.h"

namespace upto::kat {
namespace {

class Antimirov final : public Construction {
 public:
  using Construction::Construction;

  Formula expand(std::uint32_t key) override {
    const std::span<const Step> steps = steps_of(Program{key}, skip);
    return transition(programs_.ends(Program{key}), {steps.begin(), steps.end()});
  }

 private:
  // δ(program);rest. Conditions are put on from the inside out, where a diagram grows cheaply.
  std::span<const Step> steps_of(Program program, Program rest) {
    algebra_.budget().poll();
    return known_.memoised(pair_key(program.id, rest.id),
                           [&] { return steps_.copy(derive(program, rest)); });
  }

  std::vector<Step> derive(Program program, Program rest) {
    const Programs::Node node = programs_.node(program);
    std::vector<Step> steps;
    switch (node.kind) {
      case Programs::Kind::test:
        break;
      case Programs::Kind::action:
        steps.push_back({true_diagram, node.action(), rest.id});
        break;
      case Programs::Kind::sum:  // δ(x+y) = δx + δy
        for (const Program summand : programs_.summands(program)) {
          append(steps, true_diagram, summand, rest);
        }
        break;
      case Programs::Kind::sequence:  // δ(x;y) = δx;y + εx·δy
        append(steps, true_diagram, node.head, programs_.sequence(node.tail, rest));
        append(steps, programs_.ends(node.head), node.tail, rest);
        break;
      case Programs::Kind::star:  // δ(x*) = δx;x*
        append(steps, true_diagram, node.head, programs_.sequence(program, rest));
        break;
    }
    merge_alike(steps);
    return steps;
  }

  void append(std::vector<Step>& steps, Diagram condition, Program program, Program rest) {
    if (condition == false_diagram || rest == fail) {
      return;
    }
    for (Step step : steps_of(program, rest)) {
      algebra_.budget().poll();
      step.condition = diagrams_.conjoin(condition, step.condition);
      if (step.condition != false_diagram) {
        steps.push_back(step);
      }
    }
  }

  void merge_alike(std::vector<Step>& steps) {
    const auto key = [](const Step& step) { return pair_key(step.target, step.action); };
    std::ranges::sort(steps, {}, key);
    std::size_t kept = 0;
    for (const Step step : steps) {
      if (kept > 0 && key(steps[kept - 1]) == key(step)) {
        steps[kept - 1].condition = diagrams_.disjoin(steps[kept - 1].condition, step.condition);
      } else {
        steps[kept++] = step;
      }
    }
    steps.resize(kept);
  }

  Arena<Step> steps_;
  FlatMap<std::span<const Step>> known_;
};

}  // namespace

Construction& antimirov(Builder& builder) {
  static const char key = 0;
  return builder.shared_source<Antimirov>(&key, builder);
}

}  // namespace upto::kat
