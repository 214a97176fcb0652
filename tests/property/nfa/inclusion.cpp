#include <doctest/doctest.h>

#include <algorithm>
#include <set>

#include "core/automata/builder.h"
#include "core/automata/moves.h"
#include "core/automata/operations.h"
#include "core/engines/decide.h"
#include "core/engines/nfa/state_sets.h"
#include "core/engines/search.h"
#include "tests/property/nfa/small_nfa.h"
#include "tests/support/rounds.h"

namespace upto::test {
namespace {

constexpr std::array engines = {"antichain", "antichain-simulation", "congruence", "auto"};

using Length = std::optional<std::size_t>;

Length shorter_of(Length first, Length second) {
  return first && second ? std::min(first, second) : first ? first : second;
}

// Mostly alike, as the sides of real problems are, so that both verdicts are common.
std::pair<SmallNfa, SmallNfa> random_sides(std::mt19937& random, unsigned most_states,
                                           unsigned most_copies) {
  const SmallNfa left = random_nfa(random, most_states);
  if (random() % 4 == 0) {
    return {left, random_nfa(random, most_states)};
  }
  const unsigned copies = 1 + random() % most_copies;
  SmallNfa right = inflated(left, copies, random() % 3, random);
  if (random() % 3 == 0) {
    right.initial = random() & (only(right.size()) - 1);
  }
  return {left, right};
}

// The core replays each counterexample, so its length is all that is left to check.
void check_engines(Question question, Length shortest) {
  for (const std::string engine : engines) {
    for (const bool wants_shortest : {false, true}) {
      INFO(engine, wants_shortest);
      question.engine = engine;
      question.shortest = wants_shortest;
      Budget budget;
      const Answer answer = decide(question, budget);
      REQUIRE(answer.verdict == (shortest ? Verdict::fails : Verdict::holds));
      if (shortest && wants_shortest) {
        REQUIRE_EQ(answer.counterexample->guards.items.size(), *shortest);
      }
    }
  }
}

bool evaluate(const Formulas& formulas, Formula formula, Mask valuation) {
  if (formulas.is_leaf(formula)) {
    return has(valuation, formulas.state_in(formula).id) != is_dual(formula);
  }
  for (const Formula operand : formulas.operands(formula)) {
    if (evaluate(formulas, operand, valuation) == is_dual(formula)) {
      return is_dual(formula);
    }
  }
  return !is_dual(formula);
}

// Tries every valuation of the states.
void check_invariant(const Problem& problem, Formula invariant) {
  Automaton& automaton = problem.automaton;
  const Formulas& formulas = automaton.formulas();
  Mask accepting = 0;
  for (State state{0}; state.id < automaton.state_count(); ++state.id) {
    accepting |= formulas.accepts(automaton.leaf(state)) ? only(state.id) : 0;
  }
  REQUIRE(evaluate(formulas, invariant, accepting));
  const Formula transition = automaton.transition(invariant);
  std::vector<Formula> consequences = {dual(problem.difference())};
  for (unsigned letter = 0; letter < letter_count; ++letter) {
    consequences.push_back(read_letter(automaton, transition, Letter{letter}));
  }
  const Formula required = automaton.formulas().conjoin(consequences);
  for (Mask valuation = 0; valuation < only(automaton.state_count()); ++valuation) {
    if (evaluate(formulas, invariant, valuation) && !evaluate(formulas, required, valuation)) {
      FAIL("the invariant proves nothing at ", valuation);
    }
  }
}

}  // namespace

TEST_CASE("the engines agree with the subset construction") {
  std::mt19937 random(6);
  unsigned holding = 0;
  for (unsigned round = 0; round < scaled(1200); ++round) {
    const Spelling spelling = file_spellings[round % 4];
    const auto [left, right] = random_sides(random, round % 5 == 0 ? 14 : 7, 3);
    const std::string files = text_of(left, spelling) + text_of(right, spelling);
    INFO(files);
    const LanguagePointer lower = language_from(left, spelling);
    const LanguagePointer upper = language_from(right, spelling);
    const Length excess = shortest_excess(left, right);
    check_engines({Question::Kind::subset, lower, upper}, excess);
    check_engines({Question::Kind::equal, lower, upper},
                  shorter_of(excess, shortest_excess(right, left)));
    holding += excess ? 0 : 1;
  }
  CHECK_GT(holding, 300);
  CHECK_LT(holding, scaled(900));
}

TEST_CASE("the engines take inclusions that are asked in other words") {
  std::mt19937 random(7);
  const SmallNfa everything{1, 1, {{1, 1, 1, 1}}};
  for (unsigned round = 0; round < scaled(300); ++round) {
    const Spelling spelling = round % 2 == 0 ? Spelling::symbols : Spelling::bits;
    const auto [left, right] = random_sides(random, 6, 2);
    const std::string files = text_of(left, spelling) + text_of(right, spelling);
    INFO(files);
    const LanguagePointer lower = language_from(left, spelling);
    const LanguagePointer upper = language_from(right, spelling);
    const Length excess = shortest_excess(left, right);
    check_engines({Question::Kind::empty, difference_of(lower, upper)}, excess);
    check_engines({Question::Kind::disjoint, complement_of(upper), lower}, excess);
    check_engines({Question::Kind::subset, complement_of(upper), complement_of(lower)}, excess);
    check_engines({Question::Kind::subset, lower, intersection_of({lower, upper})}, excess);
    check_engines({Question::Kind::equal, union_of({lower, upper}), upper}, excess);
    check_engines({Question::Kind::subset, reversal_of(lower), reversal_of(upper)}, excess);
    check_engines({Question::Kind::universal, upper}, shortest_excess(everything, right));
    check_engines({Question::Kind::empty, lower}, shortest_excess(left, {}));
  }
}

TEST_CASE("each proof is an inductive invariant") {
  std::mt19937 random(8);
  unsigned proofs = 0;
  for (unsigned round = 0; round < scaled(400); ++round) {
    const auto [left, right] = random_sides(random, 5, 1);
    const std::string files = text_of(left, Spelling::symbols) + text_of(right, Spelling::symbols);
    INFO(files);
    const LanguagePointer lower = language_from(left, Spelling::symbols);
    const LanguagePointer upper = language_from(right, Spelling::symbols);
    for (const std::string engine : engines) {
      INFO(engine);
      Budget budget;
      Builder builder(lower->declaration(), budget);
      Stepper stepper(builder.automaton());
      const auto relation = round % 2 == 0 ? Problem::Relation::equal : Problem::Relation::subset;
      const Problem problem{builder.automaton(),   stepper, relation, builder.build(*lower),
                            builder.build(*upper), false,   true};
      Stats stats;
      Formula invariant;
      if (!search(problem, engine, stats, &invariant)) {
        check_invariant(problem, invariant);
        ++proofs;
      }
    }
  }
  CHECK_GT(proofs, 400);
}

TEST_CASE("sparse and dense sets of states behave as sets") {
  std::mt19937 random(9);
  constexpr std::uint32_t state_count = 700;
  StateSets sets(state_count);
  StateCollector collector(state_count);
  std::vector<std::pair<StateSet, StateList>> made;
  std::set<std::uint32_t> members;
  for (unsigned round = 0; round < scaled(150); ++round) {
    if (round % 15 == 0) {
      members.clear();
    }
    for (unsigned added = random() % 4; added > 0; --added) {
      members.insert(random() % state_count);
    }
    std::for_each(members.rbegin(), members.rend(), [&](auto state) { collector.add(state); });
    made.emplace_back(sets.intern(collector), StateList(members.begin(), members.end()));
  }
  for (const auto& [part, few] : made) {
    REQUIRE(sets.members(part) == few);
    for (const auto& [whole, many] : made) {
      REQUIRE_EQ(sets.is_subset(part, whole), std::ranges::includes(many, few));
      REQUIRE_EQ(part == whole, few == many);
    }
  }
}

TEST_CASE("the vector instructions agree with plain loops") {
  std::mt19937_64 random(10);
  for (const BitKernels& kernels : bit_kernels()) {
    for (std::size_t count = 0; count < 20; ++count) {
      for (std::size_t excess = 0; excess <= count; ++excess) {
        std::vector<BitWord> whole(count + 1);
        std::vector<BitWord> part(count + 1);
        for (std::size_t index = 0; index <= count; ++index) {
          whole[index] = random() << 1;
          part[index] = whole[index] & random();
        }
        std::vector<BitWord> common = part;
        part[excess] |= 1;
        common[count] = part[count];
        CHECK_EQ(kernels.first_excess(part.data(), whole.data(), count), excess);
        CHECK_EQ(kernels.intersect(part.data(), whole.data(), count), excess < count);
        CHECK(part == common);
      }
    }
  }
}

}  // namespace upto::test
