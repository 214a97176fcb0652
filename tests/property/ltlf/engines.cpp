// Formulas and engines against brute force over short traces.
#include "core/engines/engines.h"

#include <doctest/doctest.h>

#include <algorithm>
#include <functional>
#include <numeric>
#include <set>

#include "core/automata/builder.h"
#include "core/automata/membership.h"
#include "core/engines/bmc.h"
#include "core/engines/conflict.h"
#include "core/engines/decide.h"
#include "tests/support/rounds.h"
#include "tests/support/temporal_formulas.h"

namespace upto::testing {
namespace {

using Kind = TemporalFormula::Kind;

// The atoms of some formulas, and the ways in which a letter can make them true.
struct Vocabulary {
  Alphabet alphabet;
  std::vector<std::string> atoms;
  std::vector<Trace> traces;
  std::function<unsigned(const Value& letter)> step_of;
};

Vocabulary propositions(unsigned count, std::size_t longest) {
  std::vector<std::string> names;
  for (unsigned atom = 0; atom < count; ++atom) {
    names.emplace_back(1, static_cast<char>('a' + atom));
  }
  std::vector<unsigned> steps(1U << count);
  std::iota(steps.begin(), steps.end(), 0);
  return {{Alphabet::Kind::props, names}, names, all_traces(steps, longest), [](const Value& step) {
            unsigned bits = 0;
            for (const Value& name : step.items) {
              bits |= 1U << (name.text[0] - 'a');
            }
            return bits;
          }};
}

// The first `count` of some facts about an integer, which depend on each other.
Vocabulary facts_about_an_integer(unsigned count, std::size_t longest) {
  std::vector<std::string> atoms = {"{(> x 0)}",         "{(> x 12)}",        "{(= x 6)}",
                                    "{(= (mod x 2) 0)}", "{(= (mod x 4) 0)}", "{(= (mod x 3) 0)}"};
  atoms.resize(count);
  const auto step_for = [count](long x) {
    unsigned bits = 0;
    for (const bool fact : {x % 3 == 0, x % 4 == 0, x % 2 == 0, x == 6, x > 12, x > 0}) {
      bits = 2 * bits + (fact ? 1 : 0);
    }
    return bits % (1U << count);
  };
  std::set<unsigned> steps;
  for (long x = -12; x <= 24; ++x) {
    steps.insert(step_for(x));
  }
  return {{Alphabet::Kind::smt, {"x"}, {"Int"}},
          atoms,
          all_traces({steps.begin(), steps.end()}, longest),
          [=](const Value& step) {
            const std::string& term = step.items.at(0).text;
            return step_for(term[0] == '(' ? -std::stol(term.substr(2)) : std::stol(term));
          }};
}

TemporalFormula conjunction_of(const std::vector<TemporalFormula>& parts) {
  TemporalFormula all = parts.back();
  for (std::size_t index = parts.size() - 1; index-- > 0;) {
    all = {Kind::conjunction, {parts[index], all}};
  }
  return all;
}

// Rules and demands, which conflict about as often as not.
std::vector<TemporalFormula> random_requirements(std::mt19937& random, unsigned atoms) {
  std::vector<TemporalFormula> parts;
  for (unsigned count = 2 + random() % 5; count > 0; --count) {
    constexpr Kind wrappers[] = {Kind::always, Kind::always, Kind::eventually, Kind::next};
    const Kind wrapper = wrappers[random() % 4];
    parts.push_back({wrapper, {TemporalFormula::random(random, 1 + random() % 4, atoms)}});
  }
  return parts;
}

LanguagePointer language_of(const TemporalFormula& formula, const Vocabulary& vocabulary) {
  Budget budget;
  return parse_ltlf(formula.text(vocabulary.atoms), LtlfSyntax::plain, vocabulary.alphabet, budget);
}

// A question, and a formula that holds of exactly its counterexamples.
struct Case {
  Question question;
  TemporalFormula violation;
};

Case random_case(std::mt19937& random, const Vocabulary& vocabulary) {
  const auto atoms = static_cast<unsigned>(vocabulary.atoms.size());
  const TemporalFormula left = conjunction_of(random_requirements(random, atoms));
  const TemporalFormula right = TemporalFormula::random(random, 1 + random() % 8, atoms);
  const LanguagePointer first = language_of(left, vocabulary);
  const LanguagePointer second = language_of(right, vocabulary);
  const auto negated = [](Kind kind, const TemporalFormula& one, const TemporalFormula& other) {
    return TemporalFormula{Kind::negation, {{kind, {one, other}}}};
  };
  switch (random() % 6) {
    case 0:
      return {{Question::Kind::equal, first, second}, negated(Kind::equivalence, left, right)};
    case 1:
      return {{Question::Kind::subset, first, second}, negated(Kind::implication, left, right)};
    case 2:
      return {{Question::Kind::disjoint, first, second}, conjunction_of({left, right})};
    case 3:
      return {{Question::Kind::universal, second}, {Kind::negation, {right}}};
    default:
      return {{Question::Kind::empty, first}, left};
  }
}

Trace trace_of(const Value& word, const Vocabulary& vocabulary) {
  Trace trace;
  for (const Value& letter : word.items) {
    trace.push_back(vocabulary.step_of(letter));
  }
  return trace;
}

// The length of the shortest trace that satisfies `formula`, or 0 if brute force finds none.
std::size_t shortest_model(const TemporalFormula& formula, const Vocabulary& vocabulary) {
  const auto found = std::ranges::find_if(vocabulary.traces,
                                          [&](const Trace& trace) { return formula.holds(trace); });
  return found == vocabulary.traces.end() ? 0 : found->size();
}

Answer answer_to(const Question& question) {
  Budget budget;
  return decide(question, budget);
}

// Returns the verdict, on which all engines must agree.
Verdict check_every_engine(Case asked, const Vocabulary& vocabulary) {
  INFO(asked.violation.text(vocabulary.atoms));
  const std::size_t shortest = shortest_model(asked.violation, vocabulary);
  std::optional<Verdict> agreed = shortest > 0 ? std::optional(Verdict::fails) : std::nullopt;
  for (const EngineEntry& engine : all_engines()) {
    asked.question.engine = engine.name;
    INFO(asked.question.engine);
    const Answer answer = answer_to(asked.question);
    CHECK(answer.verdict == agreed.value_or(answer.verdict));
    agreed = answer.verdict;
    if (answer.verdict == Verdict::fails) {
      const Trace trace = trace_of(answer.counterexample->word, vocabulary);
      REQUIRE(!trace.empty());
      CHECK(asked.violation.holds(trace));
      CHECK((!asked.question.shortest || shortest == 0 || trace.size() == shortest));
    }
  }
  return *agreed;
}

void check_random_cases(const Vocabulary& vocabulary, unsigned count) {
  std::mt19937 random(count);
  unsigned proofs = 0;
  for (unsigned round = 0; round < scaled(count); ++round) {
    Case asked = random_case(random, vocabulary);
    asked.question.shortest = round % 2 == 0;
    proofs += check_every_engine(asked, vocabulary) == Verdict::holds ? 1 : 0;
  }
  CHECK(proofs > count / 15);
  CHECK(proofs < scaled(count - count / 6));
}

std::optional<Word> run_bmc(const Problem& problem) {
  try {
    const std::unique_ptr<Engine> engine = make_bmc(problem);
    for (int step = 0; step < 200; ++step) {
      const Progress progress = engine->step();
      REQUIRE(progress != Progress::holds);
      if (progress == Progress::fails) {
        return engine->counterexample();
      }
    }
  } catch (const Error& error) {
    REQUIRE(error.kind() == ErrorKind::unsupported);
  }
  return std::nullopt;
}

TEST_CASE("a formula accepts the traces that satisfy it, in each syntax") {
  const Vocabulary vocabulary = propositions(2, 4);
  std::mt19937 random(1);
  for (unsigned round = 0; round < scaled(900); ++round) {
    const TemporalFormula formula = TemporalFormula::random(random, round % 14, 2);
    const auto syntax = static_cast<LtlfSyntax>(round % 3);
    const std::string text = formula.text(vocabulary.atoms, syntax);
    INFO(text);
    Budget budget;
    const LanguagePointer language = parse_ltlf(text, syntax, vocabulary.alphabet, budget);
    Builder builder(language->declaration(), budget);
    const Formula configuration = builder.build(*language);
    const Value a = Value::of("a");
    const Value b = Value::of("b");
    const Word letters = builder.algebra().read_word(
        Value::list({Value::list({}), Value::list({a}), Value::list({b}), Value::list({a, b})}));
    CHECK(!accepts(builder.automaton(), configuration, {}));
    CHECK(std::ranges::all_of(vocabulary.traces, [&](const Trace& trace) {
      Word word;
      for (const unsigned step : trace) {
        word.push_back(letters[step]);
      }
      return accepts(builder.automaton(), configuration, word) == formula.holds(trace);
    }));
  }
}

TEST_CASE("every engine agrees with brute force") {
  check_random_cases(propositions(2, 5), 400);
  check_random_cases(propositions(3, 3), 300);
}

TEST_CASE("every engine agrees with brute force where letters are too many to number") {
  check_random_cases(propositions(11, 1), 60);
}

TEST_CASE("every engine agrees with brute force modulo a theory") {
  check_random_cases(facts_about_an_integer(3, 4), 80);
  check_random_cases(facts_about_an_integer(6, 2), 120);
}

// Chains take `pdr` long enough to look for dead latches, and brute force cannot follow them.
TEST_CASE("pdr agrees with reverse on chains of obligations") {
  std::mt19937 random(4);
  const auto atom = [&](unsigned number) { return "a" + std::to_string(number); };
  unsigned proofs = 0;
  for (unsigned round = 0; round < scaled(150); ++round) {
    std::string text = "F a0";
    for (unsigned link = 0; link < 6; ++link) {
      constexpr const char* delays[] = {"X ", "X F ", "X X ", "F ", "wX ", "X(!a0 U "};
      const unsigned delay = random() % 6;
      const unsigned target = random() % 8 == 0 ? random() % 6 : link + 1;
      text +=
          " & G(" + atom(link) + " -> " + delays[delay] + atom(target) + (delay == 5 ? "))" : ")");
    }
    text += " & G(" + atom(random() % 7) + " -> !F " + atom(random() % 7) + ")";
    INFO(text);
    Budget budget;
    Question question{Question::Kind::empty, parse_ltlf(text, LtlfSyntax::plain, {}, budget)};
    question.shortest = round % 2 == 0;
    question.engine = "reverse";
    const Answer expected = decide(question, budget);
    question.engine = "pdr";
    const Answer answer = decide(question, budget);
    REQUIRE(answer.verdict == expected.verdict);
    proofs += answer.verdict == Verdict::holds ? 1 : 0;
    if (question.shortest && answer.counterexample) {
      CHECK(answer.counterexample->word.items.size() == expected.counterexample->word.items.size());
    }
  }
  CHECK(proofs > 30);
  CHECK(proofs < scaled(120));
}

TEST_CASE("bounded model checking finds a trace whenever there is a short one") {
  const Vocabulary vocabulary = propositions(2, 5);
  std::mt19937 random(2);
  for (unsigned round = 0; round < scaled(400); ++round) {
    const TemporalFormula formula = conjunction_of(random_requirements(random, 2));
    INFO(formula.text(vocabulary.atoms));
    const LanguagePointer language = language_of(formula, vocabulary);
    Budget budget;
    Builder builder(language->declaration(), budget);
    Stepper stepper(builder.automaton());
    const Problem problem{builder.automaton(),      stepper,       Problem::Relation::subset,
                          builder.build(*language), false_formula, round % 2 == 0};
    const std::optional<Word> word = run_bmc(problem);
    const std::size_t shortest = shortest_model(formula, vocabulary);
    REQUIRE((word || shortest == 0));
    if (word) {
      CHECK(formula.holds(trace_of(builder.algebra().print_word(*word), vocabulary)));
      CHECK((!problem.shortest || shortest == 0 || word->size() == shortest));
    }
  }
}

TEST_CASE("a core conflicts, and none of its members can be left out") {
  const Vocabulary vocabulary = propositions(2, 4);
  std::mt19937 random(3);
  const auto is_empty = [&](const std::vector<TemporalFormula>& parts) {
    return !parts.empty() && answer_to({.kind = Question::Kind::empty,
                                        .left = language_of(conjunction_of(parts), vocabulary),
                                        .engine = "reverse"})
                                     .verdict == Verdict::holds;
  };
  for (unsigned cores = 0; cores < 150;) {
    const std::vector<TemporalFormula> parts = random_requirements(random, 2);
    if (!is_empty(parts)) {
      continue;
    }
    ++cores;
    INFO(conjunction_of(parts).text(vocabulary.atoms));
    Budget budget;
    const Conflict conflict =
        find_conflict(language_of(conjunction_of(parts), vocabulary), "auto", budget);
    std::vector<TemporalFormula> core;
    for (const Conflict::Member& member : conflict.members) {
      core.push_back(parts.at(member.index));
      CHECK(member.text == core.back().text(vocabulary.atoms));
    }
    CHECK(conflict.minimal);
    CHECK(is_empty(core));
    for (std::size_t index = 0; index < core.size(); ++index) {
      std::vector<TemporalFormula> fewer = core;
      fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(index));
      CHECK(!is_empty(fewer));
    }
  }
}

}  // namespace
}  // namespace upto::testing
