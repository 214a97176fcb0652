#include <doctest/doctest.h>

#include "core/automata/operations.h"
#include "core/engines/decide.h"
#include "core/syntax/kat.h"

using namespace upto;

namespace {

using Names = std::vector<std::string>;

LanguagePointer kat(std::string_view text, const Names& tests = {"a", "b", "c"},
                    KatConstruction construction = KatConstruction::antimirov) {
  Budget budget;
  return parse_kat(text, tests, construction, budget);
}

Answer ask(const Question& question) {
  Budget budget;
  return decide(question, budget);
}

bool same(std::string_view left, std::string_view right) {
  return ask({.left = kat(left), .right = kat(right)}).verdict == Verdict::holds;
}

std::string error_in(std::string_view text) {
  try {
    kat(text);
  } catch (const Error& error) {
    CHECK(error.kind() == ErrorKind::syntax);
    return std::to_string(error.place().line) + ":" + std::to_string(error.place().column) + " " +
           error.what();
  }
  return "no error";
}

std::string guards_against(std::string_view left, std::string_view right) {
  const Answer answer = ask({.left = kat(left), .right = kat(right)});
  std::string text;
  for (const Value& guard : answer.counterexample.value().guards.items) {
    text += (text.empty() ? "" : " ; ") + guard.text;
  }
  return text;
}

}  // namespace

TEST_CASE("operators bind as documented") {
  CHECK(same("p + q;r*", "p + (q;(r*))"));
  CHECK(same("!a*;p", "p"));
  CHECK(same("a | b & !c; p", "(a + b;!c);p"));
  CHECK(same("if a then p else q; r", "(a;p + !a;q);r"));
  CHECK(same("if a then p + q", "a;p + !a + q"));
  CHECK(same("if a + b then p", "(a + b);p + !a;!b"));
  CHECK(same("if a then if b then p else q", "a;(b;p + !b;q) + !a"));
  CHECK(same("if a then p else if b then q else r", "a;p + !a;b;q + !a;!b;r"));
  CHECK(same("while a do p; q", "(a;p)*;!a;q"));
  CHECK(same("while a do p*", "(a;p*)*;!a"));
  CHECK(same("while a && !b do { p; q; }", "(a;!b;p;q)*;(!a + b)"));
  CHECK(!same("while a do p; q", "while a do {p; q}"));
}

TEST_CASE("constants, comments and quoted names") {
  CHECK(same("skip; {}; true", "1"));
  CHECK(same("fail + false", "0"));
  CHECK(same("p; # first\r\n q // second\n", "p·q"));
  CHECK(same(R"("p")", "p"));
  CHECK(guards_against(R"("x := x # 1"; "if")", "0") ==
        R"(true ; "x := x # 1" ; true ; "if" ; true)");
  CHECK(kat("p.q")->declaration().warnings.size() == 1);
}

TEST_CASE("errors name their cause and their place") {
  const std::string action = "'p' is an action, since it is not among the tests, and an action ";
  CHECK(error_in("q;!p") == "1:4 " + action + "cannot be negated");
  CHECK(error_in("!(a + b;p)") == "1:9 " + action + "cannot be negated");
  CHECK(error_in("q;\nwhile a;p do q") == "2:9 " + action + "cannot be a condition");
  CHECK(error_in("if p then q") == "1:4 " + action + "cannot be a condition");
  CHECK(error_in("p | a").ends_with("a choice of programs is written with '+'"));
  CHECK(error_in("if a then p; else q").starts_with("1:14 this 'else' has no 'if'"));
  CHECK(error_in("while a p") == "1:9 expected 'do', but found 'p'");
  CHECK(error_in("p q") == "1:3 expected ';', '+', '*' or the end of the term, but found 'q'");
  CHECK(error_in("{p)") == "1:3 expected ';', '+', '*' or '}', but found ')'");
  CHECK(error_in("").ends_with("but found the end"));
  CHECK(error_in("p;;q").starts_with("1:3 expected a test"));
}

TEST_CASE("very deep nesting is a limit, not a crash") {
  CHECK_THROWS_WITH(kat(std::string(10'001, '!')), "the term is nested more than 10000 deep");
}

TEST_CASE("tests are inferred from where they stand") {
  Budget budget;
  CHECK(kat_tests_in("x; while b do {if c + d then p; !e; (f & g)}", false, budget) ==
        Names{"b", "c", "d", "e", "f", "g"});
  CHECK(kat_tests_in("x;y", true, budget) == Names{"x", "y"});
}

TEST_CASE("operands must agree on what is a test") {
  CHECK_THROWS_WITH(ask({.left = kat("b;p", {"b"}), .right = kat("b;p", {})}),
                    "'b' is a test in one operand and an action in another");
}

TEST_CASE("guards mention only the tests that matter") {
  CHECK(guards_against("b;p", "0") == "b ; p ; true");
  CHECK(guards_against("a;p;q + !a;p;(q + r;r)", "0") == "true ; p ; true ; q ; true");
  CHECK(guards_against("a;p;(b + c)", "a;p;c") == "a ; p ; b & !c");
}

TEST_CASE("stripping a starred body of 1 keeps its tests") {
  const auto ilie_yu = [](std::string_view text) {
    return kat(text, {"a", "b"}, KatConstruction::ilie_yu);
  };
  CHECK(ask({.left = ilie_yu("((1+p);(1+q))*"), .right = kat("(p+q)*")}).verdict == Verdict::holds);
  CHECK(ask({.left = ilie_yu("((a+p);(b+q))*"), .right = kat("(p+q)*")}).verdict == Verdict::fails);
}

TEST_CASE("complement and universality are about guarded strings") {
  CHECK(ask({Question::Kind::universal, kat("(a;p + !a;p + q)*")}).verdict == Verdict::holds);
  CHECK(ask({Question::Kind::universal, kat("a + !a")}).verdict == Verdict::holds);
  CHECK(ask({.left = complement_of(kat("a + p;p*")), .right = kat("!a")}).verdict ==
        Verdict::holds);
}

TEST_CASE("programs with 200 tests are proved equal without listing atoms") {
  Names tests;
  std::string loops = "skip";
  std::string unrolled = "skip";
  for (int number = 0; number < 200; ++number) {
    tests.push_back("b" + std::to_string(number));
    const std::string action = "p" + std::to_string(number % 5);
    const std::string loop = "while " + tests.back() + " do " + action;
    loops += "; " + loop;
    unrolled += "; if " + tests.back() + " then {" + action + "; " + loop + "}";
  }
  for (const char* engine : {"auto", "pairs", "union-find"}) {
    const Answer answer =
        ask({.left = kat(loops, tests), .right = kat(unrolled, tests), .engine = engine});
    CHECK(answer.verdict == Verdict::holds);
    CHECK(answer.stats.counter("output_tests") <= 201);
  }
}
