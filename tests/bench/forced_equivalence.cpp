// The s-AFA paper's forced equivalence: an intersection of rules against a renamed copy of itself.
// The copy has states of its own, so sharing cannot answer the question.
#include <cstdio>
#include <string>
#include <vector>

#include "core/automata/builder.h"
#include "core/engines/search.h"
#include "core/syntax/regex.h"

using namespace upto;

namespace {

const std::vector<std::string> rules = {
    R"([\w.+-]+@[\w-]+(?:\.[\w-]+)*\.[a-z]{2,6})",
    R"(\b(?:win|won|winner)\b.{0,12}\bprize)",
    R"(\$\d{1,3}(?:,\d{3})+)",
    R"(v[i1!]agra|c[i1!]al[i1!]s)",
    R"(https?://\d{1,3}(?:\.\d{1,3}){3}/)",
    R"(click.{0,8}here)",
    R"([A-Z]{5}.{0,6}!!)",
};

// A second state for each state, with the same moves between the copies.
class RenamedStates final : public StateSource {
 public:
  explicit RenamedStates(Automaton& automaton) : automaton_(automaton) {}

  Origin origin() const override { return Origin::expression; }
  Formula expand(std::uint32_t key) override {
    return renamed(automaton_.transition(automaton_.leaf(State{key})));
  }

  Formula renamed(Formula formula) {
    Formulas& formulas = automaton_.formulas();
    if (!formulas.is_leaf(formula)) {
      return formulas.rebuild(formula, [&](Formula operand) { return renamed(operand); });
    }
    if (formulas.has_guards(formula)) {
      return formula;
    }
    const State state = formulas.state_in(formula);
    const Formula copy = copies_.memoised(state.id, [&] {
      return automaton_.add_state(*this, state.id, formulas.accepts(automaton_.leaf(state)));
    });
    return dual_if(is_dual(formula), copy);
  }

 private:
  Automaton& automaton_;
  FlatMap<Formula> copies_;
};

void run(std::size_t count, const char* engine) {
  Budget budget({.time_ms = 5000, .memory_mb = 2000});
  std::vector<LanguagePointer> languages;
  for (std::size_t index = 0; index < count; ++index) {
    languages.push_back(parse_regex(rules[index], {.match = RegexOptions::Match::search}, budget));
  }
  Builder builder(languages[0]->declaration(), budget);
  Formula all = true_formula;
  for (const LanguagePointer& language : languages) {
    all = builder.formulas().conjoin(all, builder.build(*language));
  }
  Automaton& automaton = builder.automaton();
  const Formula copy = automaton.add_source<RenamedStates>(automaton).renamed(all);
  Stepper stepper(automaton);
  Stats stats;
  const char* verdict = "unknown";
  try {
    const Problem problem{automaton, stepper, Problem::Relation::equal, all, copy};
    verdict = search(problem, engine, stats) ? "fails" : "holds";
  } catch (const Stopped& stopped) {
    verdict = stopped.what();
  }
  std::printf("%5zu  %-12s %-8s %10llu %10.1f\n", count, engine, verdict,
              static_cast<unsigned long long>(stats.explored), budget.elapsed_ms());
}

}  // namespace

int main() {
  std::printf("rules  engine       verdict    explored         ms\n");
  for (std::size_t count = 1; count <= rules.size(); ++count) {
    run(count, "congruence");
    run(count, "determinize");
  }
}
