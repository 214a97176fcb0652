#include <doctest/doctest.h>

#include "core/automata/builder.h"
#include "core/base/stack.h"
#include "core/engines/decide.h"
#include "core/syntax/ltlf.h"

namespace upto {
namespace {

using enum LtlfSyntax;

LanguagePointer parse(const std::string& text, LtlfSyntax syntax = plain) {
  Budget budget;
  return parse_ltlf(text, syntax, {}, budget);
}

Answer ask(const Question& question) {
  Answer answer;
  run_on_large_stack([&] {
    Budget budget;
    answer = decide(question, budget);
  });
  return answer;
}

bool mean_the_same(const std::string& text, const std::string& in_plain,
                   LtlfSyntax syntax = plain) {
  return ask({Question::Kind::equal, parse(text, syntax), parse(in_plain)}).verdict ==
         Verdict::holds;
}

// The length of the trace that is found, or 0 if there is none.
std::size_t trace_length(const std::string& text, bool shortest = false) {
  const Answer answer = ask({Question::Kind::empty, parse(text), nullptr, "auto", shortest});
  REQUIRE(answer.verdict != Verdict::unknown);
  return answer.counterexample ? answer.counterexample->word.items.size() : 0;
}

// "LINE:COLUMN KIND: MESSAGE"
std::string fault_of(const std::string& text, LtlfSyntax syntax = plain) {
  try {
    parse(text, syntax);
  } catch (const Error& error) {
    return std::to_string(error.place().line) + ":" + std::to_string(error.place().column) + " " +
           std::string(name_of(error.kind())) + ": " + error.what();
  }
  return "no fault";
}

// `pattern` for each number below `count`, which stands in for #, and its successor for $.
std::string repeated(std::string_view pattern, std::size_t count) {
  std::string text;
  for (std::size_t number = 0; number < count; ++number) {
    for (const char character : pattern) {
      if (character == '#' || character == '$') {
        text += std::to_string(number + (character == '$' ? 1 : 0));
      } else {
        text += character;
      }
    }
  }
  return text;
}

TEST_CASE("operators bind as documented") {
  CHECK(mean_the_same("!a U X b & c | d -> e <-> f", "(((((!a) U (X b)) & c) | d) -> e) <-> f"));
  CHECK(mean_the_same("a U b R c", "a U (b R c)"));
  CHECK(!mean_the_same("a U b R c", "(a U b) R c"));
  CHECK(mean_the_same("a -> b -> c", "a -> (b -> c)"));
  CHECK(mean_the_same("G a U b", "(G a) U b"));
}

TEST_CASE("operators have several spellings") {
  CHECK(mean_the_same("[](~a || <>b) && (c => d V e) && (f <=> N g)",
                      "G(!a | F b) & (c -> d R e) & (f <-> wX g)"));
  CHECK(mean_the_same("¬a ∧ (b ∨ c → d) ∧ (e ↔ WX TRUE)", "!a & (b | c -> d) & e"));
  CHECK(mean_the_same("\xEF\xBB\xBF a\r\n/\\\t(b \\/ 0)\r\n", "a & b"));
}

TEST_CASE("spin and spot glue operators, and spot's next is weak") {
  CHECK(mean_the_same("GFa & !Xu", "G F a & !X u", spin));
  CHECK(mean_the_same("Xa & X[!]b", "wX a & X b", spot));
  CHECK(mean_the_same("(a M b) xor c", "!((b U (a & b)) <-> c)", spot));
  CHECK(mean_the_same("X1 & \"Go\" & FALSE | Ffalse", "false", spin));
  CHECK(parse("X1 & \"Go\" & Go", spin)->declaration().alphabet.names ==
        std::vector<std::string>{"X1", "Go", "o"});
}

TEST_CASE("a name that looks like glued operators draws a warning") {
  for (const char* text : {"GFa", "Xp1", "aUb", "GF & a", "done & Fdone", "wXa"}) {
    CHECK_MESSAGE(parse(text)->declaration().warnings.size() == 1, std::string(text));
  }
  for (const char* text : {"Grant", "FULL", "X1", "\"GFa\"", "isUp", "G F a"}) {
    CHECK_MESSAGE(parse(text)->declaration().warnings.empty(), std::string(text));
  }
}

TEST_CASE("a syntax error names its cause and its place") {
  CHECK(fault_of("") ==
        "1:1 syntax: expected a proposition, a unary operator or '(', but found the end of the "
        "formula");
  CHECK(fault_of("a &\n  (b | c") == "2:3 syntax: this '(' is never closed: expected ')'");
  CHECK(fault_of("a) & b") == "1:2 syntax: this ')' closes nothing");
  CHECK(fault_of("¬a <- b") == "1:4 syntax: unknown operator '<-'");
  CHECK(fault_of("a , b") == "1:3 syntax: unexpected character ','");
  CHECK(fault_of("G {(> x 0)}") == "1:3 syntax: an atom in braces needs an smt alphabet");
  CHECK(fault_of("\"a & b") == "1:1 syntax: this quote is not closed on its line");
  CHECK(fault_of("a until b").starts_with("1:3 syntax: unknown operator 'until'"));
  CHECK(fault_of("always(a)").starts_with("1:1 syntax: unknown operator 'always'"));
  CHECK(fault_of("GF(a)").starts_with("1:1 syntax: unknown operator 'GF': put spaces"));
}

TEST_CASE("past-time and bounded operators are refused by name") {
  CHECK(fault_of("G(a -> Y b)") ==
        "1:8 unsupported: the past-time operator 'Y' (yesterday) is not supported");
  CHECK(fault_of("a S b") ==
        "1:3 unsupported: the past-time operator 'S' (since) is not supported");
  CHECK(fault_of("(a) T (b)").starts_with("1:5 unsupported: the past-time operator 'T'"));
  CHECK(fault_of("H(a)", spot).starts_with("1:1 unsupported: the past-time operator 'H'"));
  CHECK(fault_of("O !a").starts_with("1:1 unsupported: the past-time operator 'O'"));
  CHECK(fault_of("F[1..3] a", spot) ==
        "1:1 unsupported: the bounded operator 'F[1..3]' is not supported");
}

TEST_CASE("questions are about non-empty traces") {
  CHECK(ask({Question::Kind::universal, parse("a | !a")}).verdict == Verdict::holds);
  CHECK(trace_length("true", true) == 1);
  CHECK(trace_length("G false") == 0);
  CHECK(trace_length("G X true") == 0);
  CHECK(trace_length("X WX false") == 2);
  Budget budget;
  CHECK(decide_membership(*parse("G a"), Value::list({}), budget).verdict == Verdict::fails);
}

TEST_CASE("the translation is linear, and shares equal subformulas") {
  const auto nodes_for = [](const std::string& text) {
    const LanguagePointer language = parse(text);
    Budget budget;
    Builder builder(language->declaration(), budget);
    builder.automaton().reachable_states(builder.build(*language));
    return builder.formulas().node_count();
  };
  for (const char* pattern : {"a# U ", "a# <-> ", "a# W X ", "G(a# -> F a$) & "}) {
    CHECK(nodes_for(repeated(pattern, 400) + "b") < 5 * nodes_for(repeated(pattern, 100) + "b"));
  }
  CHECK(nodes_for(repeated("G(a -> F b) & ", 100) + "!F !(!a | F b)") == nodes_for("G(a -> F b)"));
}

TEST_CASE("formulas may be nested thousands deep") {
  CHECK(trace_length(repeated("X ", 3000) + "a") >= 3001);
  CHECK(trace_length(repeated("X ", 3000) + "a & G !a") == 0);
  CHECK(trace_length(repeated("(!", 20000) + "a" + repeated(")", 20000) + " & !a") == 0);
  CHECK(trace_length(repeated("a# U ", 5000) + "b") > 0);
  CHECK(trace_length("G !b & " + repeated("a# U ", 5000) + "b") == 0);
  CHECK(trace_length(repeated("G(a# | F(b# & ", 2000) + "c" + repeated("))", 2000)) > 0);
  CHECK(trace_length(repeated("G(a# & ", 20000) + "c" + repeated(")", 20000) + " & F !c") == 0);
  CHECK(trace_length(repeated("a# <-> ", 5000) + "b") > 0);
}

TEST_CASE("a formula may have a megabyte") {
  const std::string chain = "a0 & " + repeated("G(a# -> F a$) & ", 45000);
  REQUIRE(chain.size() > 1'000'000);
  CHECK(trace_length(chain + "true") > 0);
  CHECK(trace_length(chain + "G !a45000") == 0);
}

TEST_CASE("membership takes work in proportion to the trace") {
  const auto work_for = [](std::size_t length) {
    std::vector<Value> steps(length, Value::list({Value::of("request")}));
    steps.push_back(Value::list({Value::of("grant")}));
    const LanguagePointer language = parse("G(request -> (F grant) U (X(request U grant)))");
    Budget budget;
    CHECK(decide_membership(*language, Value::list(steps), budget).verdict == Verdict::holds);
    return budget.work();
  };
  CHECK(work_for(20000) < 11 * work_for(2000));
}

TEST_CASE("a chain that can never end is refuted in a few calls") {
  std::string period = "a & G(a -> " + repeated("X ", 60) + "a";
  for (std::size_t delay = 1; delay < 60; ++delay) {
    period += " & " + repeated("X ", delay) + "!a";
  }
  for (const std::string& text :
       {period + ")", repeated("G(a# -> F a$) & ", 500) + "a0 & G !a500"}) {
    const Answer answer = ask({Question::Kind::empty, parse(text), nullptr, "pdr"});
    CHECK(answer.verdict == Verdict::holds);
    CHECK(answer.stats.solver_calls < 100);
  }
}

TEST_CASE("a long trace is found among over a hundred propositions") {
  const std::string order = repeated("(!a$ W a#) & G(a# -> !a$) & G(b# <-> X c#) & ", 40);
  CHECK(trace_length(order + "F a40") >= 41);
  CHECK(trace_length(order + "F a20", true) == 21);
  CHECK(trace_length(order + "F a40 & G(a3 -> G !a30)") == 0);
}

}  // namespace
}  // namespace upto
