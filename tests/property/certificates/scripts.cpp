// A solver must accept a certificate exactly when its invariant is a proof, so scripts with right
// and wrong invariants are compared with a check of every valuation and letter.
#include <doctest/doctest.h>
#include <z3.h>

#include <random>

#include "core/automata/builder.h"
#include "core/automata/moves.h"
#include "core/engines/certificate.h"
#include "core/engines/search.h"
#include "core/syntax/automaton_text.h"
#include "tests/support/rounds.h"

namespace upto {
namespace {

constexpr unsigned state_count = 4;

class Solver {
 public:
  Solver() : configuration_(Z3_mk_config()), context_(Z3_mk_context(configuration_)) {}
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;
  ~Solver() {
    Z3_del_context(context_);
    Z3_del_config(configuration_);
  }

  // A scope is far cheaper than a fresh solver, but cannot hold the choice of a logic.
  std::string answer(const std::string& script) {
    const std::size_t after_logic = script.find('\n', script.find("(set-logic"));
    const std::string scoped = "(push)" + script.substr(after_logic) + "(pop)";
    return Z3_eval_smtlib2_string(context_, scoped.c_str());
  }

 private:
  Z3_config configuration_;
  Z3_context context_;
};

std::string random_target(std::mt19937& random, unsigned depth) {
  if (depth == 0 || random() % 2 == 0) {
    return "q" + std::to_string(random() % state_count);
  }
  const std::string first = random_target(random, depth - 1);
  const std::string second = random_target(random, depth - 1);
  return (random() % 2 == 0 ? "(and " : "(or ") + first + " " + second + ")";
}

LanguagePointer random_automaton(std::mt19937& random, const Alphabet& alphabet,
                                 const std::vector<Value>& guards, Budget& budget) {
  AutomatonText text{alphabet, "(and q0 q1 q2 q3)"};
  for (unsigned state = 0; state < state_count; ++state) {
    const std::string name = "q" + std::to_string(state);
    if (random() % 2 == 0) {
      text.final_states.push_back(name);
    }
    for (unsigned moves = 1 + random() % 2; moves > 0; --moves) {
      const Value& guard = guards[random() % guards.size()];
      text.transitions.push_back({name, guard, random_target(random, 2)});
    }
  }
  return parse_automaton(std::move(text), budget);
}

// A valuation has a bit for each of `states`.
class Valuations {
 public:
  Valuations(Automaton& automaton, std::vector<Formula> states)
      : automaton_(automaton), formulas_(automaton.formulas()), states_(std::move(states)) {}

  Formula cube(unsigned valuation) const {
    Formula all = true_formula;
    for (unsigned state = 0; state < states_.size(); ++state) {
      all = formulas_.conjoin(all, dual_if((valuation >> state & 1) == 0, states_[state]));
    }
    return all;
  }

  bool is_proof(Formula invariant, Formula difference) const {
    const auto letters = automaton_.algebra().letter_classes(100);
    bool is_right = formulas_.accepts(invariant);
    for (unsigned valuation = 0; valuation < 1U << states_.size(); ++valuation) {
      if (value_of(invariant, valuation)) {
        is_right &= !value_of(difference, valuation);
        for (const Letter letter : *letters) {
          is_right &= value_of(read_letter(automaton_, automaton_.transition(invariant), letter),
                               valuation);
        }
      }
    }
    return is_right;
  }

 private:
  bool value_of(Formula formula, unsigned valuation) const {
    if (is_dual(formula)) {
      return !value_of(dual(formula), valuation);
    }
    if (formulas_.is_leaf(formula)) {
      return (valuation >> (std::ranges::find(states_, formula) - states_.begin()) & 1) != 0;
    }
    const Operands operands = formulas_.operands(formula);
    return std::all_of(operands.begin(), operands.end(),
                       [&](Formula operand) { return value_of(operand, valuation); });
  }

  Automaton& automaton_;
  Formulas& formulas_;
  std::vector<Formula> states_;
};

void check_scripts(const Alphabet& alphabet, const std::vector<Value>& guards) {
  Solver solver;
  std::mt19937 random(1);
  unsigned accepted = 0;
  unsigned rejected = 0;
  for (unsigned round = 0; round < scaled(80); ++round) {
    Budget budget;
    const LanguagePointer language = random_automaton(random, alphabet, guards, budget);
    Builder builder(language->declaration(), budget);
    Formulas& formulas = builder.formulas();
    const std::vector<Formula> states = formulas.leaves(builder.build(*language));
    REQUIRE(states.size() == state_count);
    Stepper stepper(builder.automaton());
    const auto relation = round % 4 == 0 ? Problem::Relation::equal : Problem::Relation::subset;
    const Problem problem{
        builder.automaton(), stepper, relation, formulas.conjoin(states[0], states[1]),
        states[2],           false,   true};
    Stats stats;
    Formula proof = dual(problem.difference());
    search(problem, "reverse", stats, &proof);

    const Valuations valuations(builder.automaton(), states);
    const Formula cube = valuations.cube(random() % (1U << state_count));
    for (const Formula invariant :
         {proof, formulas.disjoin(proof, cube), formulas.conjoin(proof, dual(cube))}) {
      const bool is_proof = valuations.is_proof(invariant, problem.difference());
      const std::string script = write_certificate(problem, invariant, builder.alphabet());
      CHECK_MESSAGE(solver.answer(script) == (is_proof ? "unsat\n" : "sat\n"), script);
      ++(is_proof ? accepted : rejected);
    }
  }
  CHECK(accepted > 30);
  CHECK(rejected > 30);
}

std::vector<Value> texts(std::initializer_list<const char*> list) {
  std::vector<Value> values;
  for (const char* text : list) {
    values.push_back(Value::of(text));
  }
  return values;
}

TEST_CASE("a script over characters is unsatisfiable exactly when its invariant is a proof") {
  check_scripts({Alphabet::Kind::unicode}, texts({"a", "[^a]", "[a-cx-z]", "[^d-w]", "[\\s\\S]"}));
}

TEST_CASE("a script over symbols is unsatisfiable exactly when its invariant is a proof") {
  check_scripts({Alphabet::Kind::symbols, {"a", "b", "c"}},
                {Value::list(texts({"a"})), Value::list(texts({"b", "c"})),
                 Value::list(texts({"a", "c"})), Value::list(texts({"a", "b", "c"}))});
}

TEST_CASE("a script over propositions is unsatisfiable exactly when its invariant is a proof") {
  check_scripts({Alphabet::Kind::props, {"p", "q", "r"}},
                texts({"p", "!p", "p & !q | r", "q | !r", "true"}));
}

TEST_CASE("a script over integers is unsatisfiable exactly when its invariant is a proof") {
  check_scripts({Alphabet::Kind::smt, {"q0", "v0"}, {"Int", "Int"}},
                texts({"(> q0 0)", "(<= q0 5)", "(< q0 v0)", "(= (mod v0 2) 0)", "true"}));
}

}  // namespace
}  // namespace upto
