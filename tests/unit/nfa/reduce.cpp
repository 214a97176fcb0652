#include "core/engines/reduce.h"

#include <doctest/doctest.h>

#include <sstream>

#include "core/algebra/symbol_algebra.h"
#include "core/automata/operations.h"
#include "core/engines/decide.h"
#include "core/engines/reduce/bags.h"
#include "core/syntax/automaton_files.h"
#include "core/syntax/regex.h"

namespace upto {
namespace {

constexpr std::array bisimulations = {"simple", "greedy", "counting"};

Reduction reduce_mata(const std::string& text, std::string_view method) {
  Budget budget;
  return reduce(*parse_mata(text, budget), method, true, budget);
}

Verdict verdict_of(Question::Kind kind, std::string_view left, std::string_view right,
                   const std::string& engine) {
  Budget budget;
  return decide({kind, parse_regex(left, {}, budget), parse_regex(right, {}, budget), engine},
                budget)
      .verdict;
}

}  // namespace

TEST_CASE("only the rest of a splitter's super tells these states apart") {
  for (const std::string_view method : bisimulations) {
    CHECK_EQ(reduce_mata("@NFA\n%Initial q\n%Final f\nq a f\nq a r\nr a f\n", method).states, 3);
  }
}

TEST_CASE("useless states are removed before any are merged") {
  const std::string text =
      "@NFA\n%Initial p q\n%Final f\np a f\nq a f\nq b dead\nunreached a f\nunreached b f\n";
  for (const std::string_view method : bisimulations) {
    const Reduction reduction = reduce_mata(text, method);
    CHECK_EQ(reduction.states, 2);
    CHECK_EQ(reduction.transitions, 1);
    CHECK_EQ(reduction.stats.counter("states_before"), 3);
    CHECK_GT(reduction.stats.counter("satisfiability_checks"), 0);
  }
  for (const std::string_view method : {"auto", "counting", "simulation", "minimal"}) {
    CHECK_EQ(reduce_mata("@NFA\n%Initial p\n%Final\np a p\n", method).states, 0);
  }
}

TEST_CASE("guards are compared by their letters, however they are cut") {
  const std::string text =
      "@NFA-bits\n%Initial p q\n%Final f g\np x | y f\nq x f\nq y & !x g\nq x & y g\n";
  for (const std::string_view method : bisimulations) {
    CHECK_EQ(reduce_mata(text, method).states, 2);
  }
}

TEST_CASE("each method finds what the one before it cannot") {
  const std::string sibling = "@NFA\n%Initial s\n%Final f\ns a p\ns a q\np b f\nq b f\nq c f\n";
  CHECK_EQ(reduce_mata(sibling, "greedy").states, 4);
  CHECK_EQ(reduce_mata(sibling, "simulation").states, 3);
  const std::string prefix = "@NFA\n%Initial s\n%Final f\ns a p\ns a q\np b f\nq c f\n";
  CHECK_EQ(reduce_mata(prefix, "simulation").states, 4);
  CHECK_EQ(reduce_mata(prefix, "auto").states, 3);
}

TEST_CASE("the minimal automaton of a letter far from the end is exponential") {
  Budget budget;
  const LanguagePointer language = parse_regex("[ab]*a[ab]{7}", {}, budget);
  CHECK_EQ(reduce(*language, "minimal", false, budget).states, 256);
  CHECK_EQ(reduce(*language, "auto", false, budget).states, 9);

  Budget small({.memory_mb = 8});
  CHECK_THROWS_AS(reduce(*parse_regex("[ab]*a[ab]{40}", {}, budget), "minimal", false, small),
                  Stopped);
}

TEST_CASE("an alternating automaton keeps its alternation") {
  // q1 and q3 both want an a, and q2 wants a b.
  const Reduction reduction = reduce_mata(
      "@AFA-bits\n%Initial q1 & q2 & q3\n%Final !q1 & !q2 & !q3\n"
      "q1 a1 | q1\nq2 a2 | q2\nq3 a1 | !a1 & q3 & q1\n",
      "auto");
  CHECK_EQ(reduction.states, 2);
  Budget budget;
  CHECK(write_mata(*reduction.language, budget).starts_with("@AFA-bits"));
}

TEST_CASE("a bag counts each letter") {
  Budget budget;
  SymbolAlgebra algebra({"a", "b", "c"}, budget);
  GuardOracle oracle(algebra);
  Bags bags(oracle);
  const Guard a_or_b = algebra.atom(RangeSet({{0, 1}}));
  const Guard b_or_c = algebra.atom(RangeSet({{1, 2}}));
  const Bag both = bags.add(bags.add(empty_bag, a_or_b), b_or_c);
  CHECK(oracle.canonical(bags.support(both)) == any_letter);
  CHECK(bags.support(bags.remove(both, a_or_b)) == b_or_c);
  CHECK(bags.support(bags.remove(both, any_letter)) == algebra.atom(1));
  CHECK(bags.remove(bags.remove(both, a_or_b), b_or_c) == empty_bag);
}

TEST_CASE("two waiting pairs do not prove each other") {
  Budget budget;
  const LanguagePointer left =
      parse_mata("@NFA\n%Initial s\n%Final f\ns a p\ns a r\ns b p\np c f\nr d f\n", budget);
  const LanguagePointer right =
      parse_mata("@NFA\n%Initial t\n%Final g\nt a y\nt b y\ny d g\ny e g\n", budget);
  CHECK(decide({Question::Kind::subset, left, right, "congruence"}, budget).verdict ==
        Verdict::fails);
}

TEST_CASE("the inclusion engines take regexes") {
  using enum Question::Kind;
  for (const std::string engine : {"antichain", "antichain-simulation", "congruence"}) {
    INFO(engine);
    CHECK(verdict_of(equal, "(a|b)*", "(a*b*)*", engine) == Verdict::holds);
    CHECK(verdict_of(subset, "(?=.*a).*b", "(?!b*$).+", engine) == Verdict::holds);
    CHECK(verdict_of(subset, "[ab]*a[ab]{5}", "[ab]*a[ab]{4,6}b", engine) == Verdict::fails);
    CHECK(verdict_of(disjoint, "(aa)*", "a(aa)*", engine) == Verdict::holds);
  }
}

TEST_CASE("the inclusion engines take guards with too many classes to list") {
  std::string moves;
  for (int bit = 0; bit < 13; ++bit) {
    const std::string number = std::to_string(bit);
    moves += "p x" + number + " q" + number + "\nq" + number + " !x" + number + " f\n";
  }
  Budget budget;
  const std::string start = "@NFA-bits\n%Initial p\n%Final f\n";
  const LanguagePointer narrow = parse_mata(start + "p x3 & x11 q\nq !x3 | !x11 f\n", budget);
  const LanguagePointer wide = parse_mata(start + moves, budget);
  for (const std::string engine : {"antichain", "antichain-simulation", "congruence", "auto"}) {
    INFO(engine);
    const LanguagePointer two = parse_mata(start + "p x3 q\nq !x3 f\np x11 r\nr !x11 f", budget);
    CHECK(decide({Question::Kind::subset, narrow, two, engine}, budget).verdict == Verdict::holds);
    CHECK(decide({Question::Kind::subset, wide, two, engine}, budget).verdict == Verdict::fails);
  }
  const LanguagePointer part = parse_mata(start + "p x3 & x5 q\nq !x3 & x9 f\n", budget);
  CHECK_EQ(reduce(*union_of({part, wide}), "greedy", false, budget).states, 17);
  CHECK_EQ(reduce(*union_of({part, wide}), "simulation", false, budget).states, 15);
}

TEST_CASE("auto does not list a million classes of letters") {
  std::ostringstream left("@NFA-bits\n%Initial p\n%Final f g\n", std::ios::ate);
  std::ostringstream right(left.str(), std::ios::ate);
  for (int bit = 0; bit < 20; ++bit) {
    left << "p x" << bit << " q" << bit << "\nq" << bit << " !x" << bit << " f\n";
    right << "p x" << bit << " r" << bit << "\nr" << bit << " !x" << bit << " g\n";
  }
  Budget budget;
  Question question{Question::Kind::equal, parse_mata(left.str(), budget),
                    parse_mata(right.str(), budget)};
  question.reproducible = true;
  CHECK(decide(question, budget).verdict == Verdict::holds);
  CHECK(budget.work() < 2'000'000);
}

}  // namespace upto
