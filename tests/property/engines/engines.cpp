// Every general engine, and every operation, against brute force on random alternating automata.
#include <doctest/doctest.h>

#include <functional>

#include "core/automata/builder.h"
#include "core/automata/membership.h"
#include "core/automata/moves.h"
#include "core/automata/operations.h"
#include "core/engines/decide.h"
#include "core/engines/lazy/twin_states.h"
#include "core/engines/search.h"
#include "tests/support/random_automata.h"
#include "tests/support/rounds.h"

using namespace upto;
using testing::RandomAutomaton;

namespace {

const std::vector<std::string> engines = {
    "auto",        "congruence", "congruence-bdd", "antichain", "antichain-simulation", "reverse",
    "determinize", "pdr",        "pairs",          "union-find"};

struct QuestionKind {
  Question::Kind kind;
  bool (*is_counterexample)(bool in_left, bool in_right);
};

const std::vector<QuestionKind> kinds = {
    {Question::Kind::equal, [](bool left, bool right) { return left != right; }},
    {Question::Kind::subset, [](bool left, bool right) { return left && !right; }},
    {Question::Kind::disjoint, [](bool left, bool right) { return left && right; }},
    {Question::Kind::empty, [](bool left, bool /*right*/) { return left; }},
    {Question::Kind::universal, [](bool left, bool /*right*/) { return !left; }},
};

std::string spelt(const Value& word) {
  std::string text;
  for (const Value& letter : word.items) {
    text += letter.text;
  }
  return text;
}

Value word_value(std::string_view text) {
  Value word = Value::list({});
  for (const char letter : text) {
    word.items.push_back(Value::of({letter}));
  }
  return word;
}

std::string word_fitting(const Value& guards, std::mt19937& random) {
  std::string word;
  for (const Value& guard : guards.items) {
    word += guard.items[random() % guard.items.size()].text;
  }
  return word;
}

void check_answer(const Answer& answer, const QuestionKind& kind, const RandomAutomaton& left,
                  const RandomAutomaton& right, bool wants_shortest) {
  const auto shortest = RandomAutomaton::shortest_word(left, right, kind.is_counterexample);
  REQUIRE(answer.verdict == (shortest ? Verdict::fails : Verdict::holds));
  if (!shortest) {
    return;
  }
  std::string word = spelt(answer.counterexample->word);
  CHECK((!wants_shortest || word.size() == *shortest));
  std::mt19937 random;
  for (int tries = 0; tries < 6; ++tries) {
    CHECK(kind.is_counterexample(left.accepts(word), right.accepts(word)));
    if (kind.kind == Question::Kind::equal) {
      CHECK(left.accepts(word) == (answer.counterexample->in == Counterexample::Side::left));
    }
    word = word_fitting(answer.counterexample->guards, random);
  }
}

bool value_of(const Formulas& formulas, Formula formula, unsigned true_states) {
  if (formulas.is_leaf(formula)) {
    return ((true_states >> formulas.state_in(formula).id & 1) != 0) != is_dual(formula);
  }
  for (const Formula operand : formulas.operands(formula)) {
    if (value_of(formulas, operand, true_states) == is_dual(formula)) {
      return is_dual(formula);
    }
  }
  return !is_dual(formula);
}

// The three conditions, for every valuation of the states.
void check_invariant(const Problem& problem, Formula invariant) {
  Automaton& automaton = problem.automaton;
  const Formulas& formulas = automaton.formulas();
  CHECK(formulas.accepts(invariant));
  std::vector<Formula> consequences{dual(problem.difference())};
  for (const std::uint32_t letter : {0, 1, 2}) {
    consequences.push_back(read_letter(automaton, automaton.transition(invariant), {letter}));
  }
  int violations = 0;
  for (unsigned states = 0; states < 1U << automaton.state_count(); ++states) {
    for (const Formula consequence : consequences) {
      violations +=
          value_of(formulas, invariant, states) && !value_of(formulas, consequence, states);
    }
  }
  CHECK(violations == 0);
}

// A language, beside its definition in terms of words.
struct Described {
  LanguagePointer language;
  std::function<bool(const std::string&)> has;
};

using Predicate = std::function<bool(const std::string&)>;

bool splits(const std::string& word, std::size_t from, const Predicate& head,
            const Predicate& tail) {
  for (std::size_t cut = from; cut <= word.size(); ++cut) {
    if (head(word.substr(0, cut)) && tail(word.substr(cut))) {
      return true;
    }
  }
  return false;
}

bool in_star(const std::string& word, const Predicate& body) {
  return word.empty() ||
         splits(word, 1, body, [&](const std::string& rest) { return in_star(rest, body); });
}

Described random_operation(std::mt19937& random, int depth, Budget& budget) {
  using Text = const std::string&;
  if (depth == 0) {
    const RandomAutomaton automaton(random, 3);
    return {automaton.language(budget), [=](Text word) { return automaton.accepts(word); }};
  }
  const Described first = random_operation(random, depth - 1, budget);
  const Described second = random_operation(random, depth / 2, budget);
  const std::vector both{first.language, second.language};
  switch (random() % 8) {
    case 0:
      return {intersection_of(both),
              [=](Text word) { return first.has(word) && second.has(word); }};
    case 1:
      return {union_of(both), [=](Text word) { return first.has(word) || second.has(word); }};
    case 2:
      return {complement_of(both[0]), [=](Text word) { return !first.has(word); }};
    case 3:
      return {difference_of(both[0], both[1]),
              [=](Text word) { return first.has(word) && !second.has(word); }};
    case 4:
      return {star_of(both[0]), [=](Text word) { return in_star(word, first.has); }};
    case 5:
      return {reversal_of(both[0]),
              [=](Text word) { return first.has(std::string(word.rbegin(), word.rend())); }};
    default:
      return {concatenation_of(both),
              [=](Text word) { return splits(word, 0, first.has, second.has); }};
  }
}

}  // namespace

TEST_CASE("every engine agrees with brute force, and its guards hold only counterexamples") {
  int holding = 0;
  for (unsigned seed = 0; seed < scaled(500); ++seed) {
    std::mt19937 random(seed);
    const RandomAutomaton left(random, 2 + static_cast<int>(seed % 4));
    // A copy has other states, so that the engines must prove the equality.
    const RandomAutomaton right = seed % 3 == 0 ? left : RandomAutomaton(random, 4);
    const QuestionKind& kind = kinds[seed % kinds.size()];
    const bool is_unary = seed % kinds.size() >= 3;
    for (const std::string& engine : engines) {
      CAPTURE(seed);
      CAPTURE(engine);
      Budget budget;
      const Question question{.kind = kind.kind,
                              .left = left.language(budget),
                              .right = is_unary ? nullptr : right.language(budget),
                              .engine = engine,
                              .shortest = seed % 2 == 0};
      const Answer answer = decide(question, budget);
      check_answer(answer, kind, left, right, question.shortest);
      holding += answer.verdict == Verdict::holds ? 1 : 0;
    }
  }
  CHECK(holding > 500);
}

TEST_CASE("every engine's invariant is inductive, and excludes the difference") {
  for (unsigned seed = 0; seed < scaled(60); ++seed) {
    std::mt19937 random(seed);
    const RandomAutomaton automaton(random, 4);
    for (const std::string& engine : engines) {
      CAPTURE(seed);
      CAPTURE(engine);
      Budget budget;
      const std::vector copies{automaton.language(budget), automaton.language(budget)};
      Builder builder(copies[0]->declaration(), budget);
      Stepper stepper(builder.automaton());
      const Problem problem{builder.automaton(), stepper,
                            seed % 2 == 0 ? Problem::Relation::equal : Problem::Relation::subset,
                            builder.build(*copies[0]), builder.build(*copies[1])};
      Stats stats;
      Formula invariant;
      REQUIRE_FALSE(search(problem, engine, stats, &invariant));
      check_invariant(problem, invariant);
      // Each state's twin is in the other copy, which is a proof too.
      check_invariant(problem, TwinStates(problem).equations());
    }
  }
}

TEST_CASE("congruence stays right on automata so large that it merges twin states") {
  int merging = 0;
  for (unsigned seed = 0; seed < scaled(40); ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    const RandomAutomaton left(random, 14);
    const RandomAutomaton right = seed % 4 == 0 ? RandomAutomaton(random, 14) : left;
    Budget budget;
    const Answer answer = decide(
        {.left = left.language(budget), .right = right.language(budget), .engine = "congruence"},
        budget);
    check_answer(answer, kinds[0], left, right, false);
    merging += answer.stats.counter("closure_pruned_by_z3") >= 32 ? 1 : 0;
  }
  CHECK(merging > 0);
}

TEST_CASE("operations mean what their definitions say") {
  const std::vector<std::string> words = testing::words_up_to(4);
  for (unsigned seed = 0; seed < scaled(200); ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    Budget budget;
    const Described described = random_operation(random, 1 + static_cast<int>(seed % 3), budget);
    Builder builder(described.language->declaration(), budget);
    const Formula configuration = builder.build(*described.language);
    bool has_short_word = false;
    for (const std::string& word : words) {
      CAPTURE(word);
      const Word letters = builder.algebra().read_word(word_value(word));
      const bool expected = described.has(word);
      REQUIRE(accepts(builder.automaton(), configuration, letters) == expected);
      has_short_word |= expected;
    }
    const Answer answer =
        decide({.kind = Question::Kind::empty, .left = described.language}, budget);
    CHECK((answer.verdict == Verdict::fails ? described.has(spelt(answer.counterexample->word))
                                            : !has_short_word));
  }
}
