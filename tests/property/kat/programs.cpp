// KAT against brute force over short guarded strings.
#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <functional>

#include "core/algebra/guarded_string_algebra.h"
#include "core/automata/operations.h"
#include "core/engines/decide.h"
#include "core/engines/engines.h"
#include "core/syntax/guards.h"
#include "core/syntax/kat.h"
#include "tests/support/random_programs.h"
#include "tests/support/rounds.h"

using namespace upto;
using testing::GuardedString;
using testing::KatTerm;
using testing::RandomPrograms;

namespace {

using Refutes = std::function<bool(const GuardedString&)>;
using Atoms = std::vector<unsigned>;

constexpr std::array constructions = {KatConstruction::antimirov, KatConstruction::brzozowski,
                                      KatConstruction::ilie_yu};
constexpr unsigned atom_count = 4;
const std::vector<std::string> tests = {"a", "b"};
const std::vector<GuardedString> short_runs = RandomPrograms(0, 2, 2).runs_up_to(2);

LanguagePointer parsed(const std::string& text,
                       KatConstruction construction = KatConstruction::antimirov) {
  Budget budget;
  return parse_kat(text + " + 0;p;q", tests, construction, budget);
}

Answer ask(const Question& question) {
  Budget budget;
  return decide(question, budget);
}

Atoms atoms_satisfying(const std::string& condition) {
  Budget budget;
  Builder builder({.alphabet = {Alphabet::Kind::props, tests}}, budget);
  const Guard guard = read_props_guard(condition, builder);
  Atoms atoms;
  for (unsigned atom = 0; atom < atom_count; ++atom) {
    const Word step = builder.algebra().read_word(GuardedString{{atom}, ""}.value());
    if (builder.algebra().contains(guard, step[0])) {
      atoms.push_back(atom);
    }
  }
  return atoms;
}

bool all_refute(const std::vector<Atoms>& choices, GuardedString run, const Refutes& refutes,
                std::size_t at = 0) {
  if (at == choices.size()) {
    return refutes(run);
  }
  return std::ranges::all_of(choices[at], [&](unsigned atom) {
    run.atoms[at] = atom;
    return all_refute(choices, run, refutes, at + 1);
  });
}

// Every run that fits the guards refutes, and no condition could allow one more atom.
void check_counterexample(const Counterexample& found, const Refutes& refutes) {
  const GuardedString run = GuardedString::from(found.word);
  REQUIRE(refutes(run));
  REQUIRE(found.guards.items.size() == found.word.items.size());
  std::vector<Atoms> choices;
  for (std::size_t at = 0; at < found.guards.items.size(); ++at) {
    if (at % 2 == 0) {
      choices.push_back(atoms_satisfying(found.guards.items[at].text));
    } else {
      CHECK(found.guards.items[at] == found.word.items[at]);
    }
  }
  if (choices.size() > 4) {
    return;
  }
  CHECK(all_refute(choices, run, refutes));
  for (std::size_t at = 0; at < choices.size(); ++at) {
    for (unsigned atom = 0; atom < atom_count; ++atom) {
      std::vector<Atoms> changed = choices;
      changed[at] = {atom};
      CHECK(all_refute(changed, run, refutes) == (std::ranges::count(choices[at], atom) == 1));
    }
  }
}

void check_equality(const Answer& answer, const KatTerm& left, const KatTerm& right) {
  if (answer.verdict == Verdict::holds) {
    CHECK(std::ranges::all_of(short_runs, [&](const GuardedString& run) {
      return left.accepts(run) == right.accepts(run);
    }));
    return;
  }
  REQUIRE(answer.verdict == Verdict::fails);
  const bool in_left = answer.counterexample->in == Counterexample::Side::left;
  check_counterexample(*answer.counterexample, [&](const GuardedString& run) {
    return left.accepts(run) == in_left && right.accepts(run) != in_left;
  });
}

struct Combination {
  KatTerm meaning;
  LanguagePointer language;
};

Combination random_combination(RandomPrograms& random, int depth) {
  if (depth == 0) {
    const KatTerm term = random.program(4);
    return {term, parsed(term.text(), constructions.at(random.below(3)))};
  }
  const auto [first, left] = random_combination(random, depth - 1);
  const auto [second, right] = random_combination(random, random.below(depth));
  switch (random.below(6)) {
    case 0:
      return {{'&', {first, second}}, intersection_of({left, right})};
    case 1:
      return {{'+', {first, second}}, union_of({left, right})};
    case 2:
      return {{';', {first, second}}, concatenation_of({left, right})};
    case 3:
      return {{'~', {first}}, complement_of(left)};
    case 4:
      return {{'*', {first}}, star_of(left)};
    default:
      return {{'<', {first}}, reversal_of(left)};
  }
}

// Hides the structure that reversal would be pushed through.
class Opaque final : public Language {
 public:
  explicit Opaque(LanguagePointer inner)
      : Language(inner->declaration()), inner_(std::move(inner)) {}
  Formula build(Builder& builder) const override { return builder.build(*inner_); }

 private:
  LanguagePointer inner_;
};

}  // namespace

TEST_CASE("three constructions by two engines agree with brute force") {
  RandomPrograms random(1, 2, 2);
  constexpr unsigned usual_rounds = 300;
  unsigned equal_pairs = 0;
  for (unsigned round = 0; round < scaled(usual_rounds); ++round) {
    const KatTerm left = random.program(3 + round % 9);
    const KatTerm same = random.rewritten(left);
    const KatTerm right = round % 3 == 0 ? same : random.mutated(same);
    INFO(left.text(), " = ", right.text());
    const Verdict verdict =
        ask({.left = parsed(left.text()), .right = parsed(right.text())}).verdict;
    CHECK((round % 3 != 0 || verdict == Verdict::holds));
    equal_pairs += verdict == Verdict::holds ? 1 : 0;
    // A longer run meets nested loops with too many whole derivatives to list.
    const bool may_explode = round >= usual_rounds && right.text().size() > 2000;
    for (const KatConstruction construction : constructions) {
      if (may_explode && construction == KatConstruction::brzozowski) {
        continue;
      }
      Question question{.left = parsed(left.text(), construction),
                        .right = parsed(right.text(), construction)};
      std::vector<std::uint64_t> output_tests;
      for (const char* engine : {"pairs", "union-find"}) {
        question.engine = engine;
        const Answer answer = ask(question);
        REQUIRE(answer.verdict == verdict);
        check_equality(answer, left, right);
        output_tests.push_back(answer.stats.counter("output_tests"));
      }
      CHECK((verdict == Verdict::fails || output_tests[1] <= output_tests[0]));
    }
  }
  CHECK(equal_pairs < scaled(220));
}

TEST_CASE("the constructions agree with each other on larger terms") {
  RandomPrograms random(2, 4, 3);
  for (unsigned round = 0; round < scaled(100); ++round) {
    const std::string text = random.program(25).text();
    INFO(text);
    Budget budget;
    const auto built = [&](int number) {
      return parse_kat(text, random.test_names(), constructions.at(number % 3), budget);
    };
    CHECK(ask({.left = built(round), .right = built(round + 1)}).verdict == Verdict::holds);
  }
}

TEST_CASE("operations on programs agree with brute force, in every engine") {
  RandomPrograms random(3, 2, 2);
  for (unsigned round = 0; round < scaled(120); ++round) {
    INFO(round);
    const Combination left = random_combination(random, 1 + round % 3);
    const Combination right = random_combination(random, round % 2);
    for (int tries = 0; tries < 20; ++tries) {
      const GuardedString& run = short_runs[random.below(static_cast<int>(short_runs.size()))];
      Budget budget;
      const Verdict verdict = decide_membership(*left.language, run.value(), budget).verdict;
      CHECK((verdict == Verdict::holds) == left.meaning.accepts(run));
    }
    const std::string engine(all_engines()[round % all_engines().size()].name);
    INFO(engine);
    check_equality(ask({.left = left.language, .right = right.language, .engine = engine}),
                   left.meaning, right.meaning);
    const LanguagePointer mirrored = reversal_of(std::make_shared<Opaque>(left.language));
    CHECK(ask({.left = mirrored, .right = reversal_of(left.language)}).verdict == Verdict::holds);
  }
}

TEST_CASE("a shortest counterexample is as short as brute force finds") {
  RandomPrograms random(4, 2, 2);
  for (unsigned round = 0; round < scaled(100); ++round) {
    const KatTerm left = random.program(8);
    const KatTerm right = random.mutated(left);
    INFO(left.text(), " <= ", right.text());
    const auto first = std::ranges::find_if(short_runs, [&](const GuardedString& run) {
      return left.accepts(run) && !right.accepts(run);
    });
    if (first == short_runs.end()) {
      continue;
    }
    for (const char* engine : {"auto", "pairs", "union-find"}) {
      const Answer answer =
          ask({Question::Kind::subset, parsed(left.text()), parsed(right.text()), engine, true});
      REQUIRE(answer.verdict == Verdict::fails);
      CHECK(answer.counterexample->word.items.size() == 2 * first->actions.size() + 1);
    }
  }
}

TEST_CASE("hypotheses rule out exactly U;r;U") {
  RandomPrograms random(5, 2, 2);
  const std::string anything = random.anything().text();
  for (unsigned round = 0; round < scaled(60); ++round) {
    const std::string first = random.program(3).text();
    const std::string second = "a;" + random.program(2).text() + ";!a";
    INFO(first, ", ", second);
    const LanguagePointer spelt = parsed(anything + ";(" + first + "+" + second + ");" + anything);
    Budget budget;
    const LanguagePointer ruled_out =
        parse_kat_hypotheses({first, second}, spelt->declaration().alphabet, budget);
    CHECK(ask({.left = spelt, .right = ruled_out}).verdict == Verdict::holds);
  }
}
