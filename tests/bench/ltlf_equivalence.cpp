// The equivalence experiment of D'Antoni, Kincaid and Wang: the automaton of a random LTLf formula
// against a copy in which one state's acceptance is flipped. The two differ little, or not at all.
#include <cstdio>
#include <ctime>

#include "core/automata/builder.h"
#include "core/base/stack.h"
#include "core/engines/search.h"
#include "tests/support/temporal_formulas.h"

namespace upto {
namespace {

constexpr const char* engines[] = {"congruence", "congruence-bdd", "reverse"};
constexpr unsigned formulas_of_a_size = 40;
constexpr std::uint64_t time_limit_ms = 1000;

class FlippedCopy final : public StateSource {
 public:
  FlippedCopy(Automaton& automaton, State flipped) : automaton_(automaton), flipped_(flipped) {}

  Origin origin() const override { return Origin::temporal; }
  Formula expand(std::uint32_t key) override {
    return copy(automaton_.transition(automaton_.leaf({key})));
  }

  Formula copy(Formula formula) {
    Formulas& formulas = automaton_.formulas();
    const Formula plain = formula_at(node_of(formula));
    if (is_constant(formula) || formulas.kind(plain) == Formulas::Kind::guard) {
      return formula;
    }
    const Formula copied = copies_.memoised(plain.id, [&] {
      if (!formulas.is_leaf(plain)) {
        return formulas.rebuild(plain, [&](Formula operand) { return copy(operand); });
      }
      const State state = formulas.state_in(plain);
      return automaton_.add_state(*this, state.id, formulas.accepts(plain) != (state == flipped_));
    });
    return dual_if(is_dual(formula), copied);
  }

 private:
  Automaton& automaton_;
  State flipped_;
  FlatMap<Formula> copies_;
};

struct Tally {
  unsigned solved = 0;
  unsigned equal = 0;
  std::uint64_t explored = 0;
  double ms = 0;  // of the processor, those that were given up included
};

void compare(const std::string& text, unsigned choice, const char* engine, Tally& tally) {
  const std::clock_t start = std::clock();
  try {
    Budget budget({time_limit_ms, 2000});
    const LanguagePointer language = parse_ltlf(text, LtlfSyntax::plain, {}, budget);
    Builder builder(language->declaration(), budget);
    Automaton& automaton = builder.automaton();
    const Formula original = builder.build(*language);
    const std::vector<State> states = automaton.reachable_states(original);
    const State flipped = states.empty() ? State{} : states[choice % states.size()];
    const Formula copy = automaton.add_source<FlippedCopy>(automaton, flipped).copy(original);
    Stepper stepper(automaton);
    Stats stats;
    const Problem problem{automaton, stepper, Problem::Relation::equal, original, copy};
    tally.equal += search(problem, engine, stats) ? 0 : 1;
    tally.explored += stats.explored;
    ++tally.solved;
  } catch (const Stopped&) {
    // Counted by its absence from `solved`.
  }
  tally.ms += 1000.0 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

void run_size(unsigned size) {
  const std::vector<std::string> atoms = {"a", "b", "c", "d"};
  double baseline_ms = 0;
  for (const char* engine : engines) {
    std::mt19937 random(size);
    Tally tally;
    for (unsigned count = 0; count < formulas_of_a_size; ++count) {
      const std::string text = testing::TemporalFormula::random(random, size, 4).text(atoms);
      compare(text, random(), engine, tally);
    }
    baseline_ms = baseline_ms == 0 ? tally.ms : baseline_ms;
    std::printf("%9u  %-14s %3u/%u %6u %9ju %9.1f %6.2fx\n", size, engine, tally.solved,
                formulas_of_a_size, tally.equal, std::uintmax_t{tally.explored}, tally.ms,
                tally.ms / baseline_ms);
  }
}

}  // namespace
}  // namespace upto

int main() {
  std::puts("operators  engine         solved  equal  explored    cpu ms  against congruence");
  upto::run_on_large_stack([] {
    for (const unsigned size : {10, 20, 40, 60}) {
      upto::run_size(size);
    }
  });
}
