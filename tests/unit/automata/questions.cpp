// Whole questions whose answers, and costs in pairs, are known.
#include <doctest/doctest.h>

#include "core/automata/operations.h"
#include "core/base/stack.h"
#include "core/engines/auto/second_core.h"
#include "core/engines/decide.h"
#include "core/syntax/automaton_text.h"
#include "core/syntax/regex.h"

using namespace upto;
using Kind = Question::Kind;

namespace {

// Far more than a case needs, and far less than an exponential one would.
constexpr Limits guard_rail{.memory_mb = 200};

struct Row {
  std::string from;
  std::string guard;
  std::string to;
};

LanguagePointer regex(const std::string& pattern) {
  Budget budget;
  return parse_regex(pattern, {}, budget);
}

LanguagePointer automaton(const std::string& initial, std::vector<std::string> final_states,
                          const std::vector<Row>& rows) {
  AutomatonText text{{.kind = Alphabet::Kind::unicode}, initial, std::move(final_states)};
  for (const Row& row : rows) {
    text.transitions.push_back({row.from, Value::of(row.guard), row.to});
  }
  Budget budget;
  return parse_automaton(std::move(text), budget);
}

LanguagePointer configuration(const std::string& formula, const LanguagePointer& of) {
  Budget budget;
  return parse_configuration(formula, of, budget);
}

Answer ask(Kind kind, LanguagePointer left, LanguagePointer right = nullptr,
           const std::string& engine = "auto", Limits limits = {}) {
  Budget budget(limits);
  return decide(
      {.kind = kind, .left = std::move(left), .right = std::move(right), .engine = engine}, budget);
}

template <typename Action>
Error error_of(Action&& action) {
  try {
    action();
  } catch (const Error& error) {
    return error;
  }
  return {ErrorKind::internal, "no error"};
}

}  // namespace

TEST_CASE("a counterexample has wide guards, a readable word and a side") {
  const Answer answer = ask(Kind::equal, regex("[a-z]@x"), regex("[a-z]@[xy]"));
  REQUIRE(answer.verdict == Verdict::fails);
  CHECK(answer.counterexample->word.text == "a@y");
  CHECK(answer.counterexample->guards ==
        Value::list({Value::of("[a-z]"), Value::of("@"), Value::of("y")}));
  CHECK(answer.counterexample->in == Counterexample::Side::right);
}

TEST_CASE("the cases that the paper's pseudocode gets wrong") {
  for (const char* engine : {"congruence", "determinize", "antichain"}) {
    CAPTURE(engine);
    const Answer on_empty_word = ask(Kind::equal, regex("a*"), regex("a+"), engine);
    CHECK(on_empty_word.counterexample.value().word.text.empty());
    // No final state can be reached, but `true` accepts.
    const LanguagePointer to_true = automaton("p", {}, {{"p", "a", "true"}});
    CHECK(ask(Kind::equal, to_true, regex("(?s)a.*"), engine).verdict == Verdict::holds);
    const LanguagePointer never = intersection_of({regex("a"), regex("aa")});
    CHECK(ask(Kind::empty, concatenation_of({never, regex("a*")}), nullptr, engine).verdict ==
          Verdict::holds);
  }
}

TEST_CASE("a pair that follows only by a case split is pruned by Z3") {
  // x ⇔ y gives (x ∧ u) ∨ (x ∧ v) ⇔ (y ∧ u) ∨ (y ∧ v), but no unit propagation does.
  const LanguagePointer shared = automaton("x", {"x", "y", "u"},
                                           {{"x", "a", "(or (and x u) (and x v))"},
                                            {"y", "a", "(or (and y u) (and y v))"},
                                            {"u", "a", "v"},
                                            {"v", "[ab]", "u"}});
  const Answer answer = ask(Kind::equal, shared, configuration("y", shared), "congruence");
  CHECK(answer.verdict == Verdict::holds);
  CHECK(answer.stats.explored == 1);
  CHECK(answer.stats.counter("closure_pruned_by_z3") == 1);
  CHECK(ask(Kind::equal, shared, configuration("y", shared), "determinize").stats.explored > 1);
}

TEST_CASE("congruence needs no solver, and few pairs, where determinising needs all subsets") {
  const LanguagePointer left = regex("[ab]*a[ab]{12}");
  const LanguagePointer right = regex("[ab]*a(?:a[ab]{11}|b[ab]{11})");
  const Answer answer = ask(Kind::equal, left, right, "congruence");
  CHECK(answer.verdict == Verdict::holds);
  CHECK(answer.stats.explored < 100);
  CHECK(answer.stats.solver_calls == 0);
  CHECK(ask(Kind::equal, left, right, "determinize").stats.explored >= 4096);
}

TEST_CASE("counters are not unrolled") {
  CHECK(ask(Kind::disjoint, regex("a(?:b{60000}){60000}"), regex("c.*")).stats.explored <= 1);
  const Answer answer = ask(Kind::subset, regex("b{1,5000}"), regex("b{1,4999}"));
  CHECK(answer.counterexample.value().word.text == std::string(5000, 'b'));
}

TEST_CASE("a spent budget gives unknown, with its reason") {
  const LanguagePointer left = regex("[ab]*a[ab]{60}");
  const LanguagePointer right = regex("[ab]*a(?:a[ab]{59}|b[ab]{59})");
  const Answer late = ask(Kind::equal, left, right, "determinize", {.time_ms = 20});
  CHECK(late.verdict == Verdict::unknown);
  CHECK(late.reason == StopReason::timeout);
  CHECK(ask(Kind::equal, left, right, "determinize", {.memory_mb = 8}).reason ==
        StopReason::memory);
  const std::atomic<bool> cancelled = true;
  Budget budget({}, &cancelled);
  CHECK(decide({.left = left, .right = right}, budget).reason == StopReason::cancelled);
}

TEST_CASE("membership stays linear where alternation deepens the configuration") {
  const LanguagePointer deepening = automaton("p", {"p", "q"},
                                              {{"p", "a", "(or r (and p q))"},
                                               {"q", "a", "(and q (or p r))"},
                                               {"r", "a", "(or r (and p r))"}});
  Budget budget;
  const std::string word(20'000, 'a');
  CHECK(decide_membership(*deepening, Value::of(word), budget).verdict == Verdict::holds);
  CHECK(decide_membership(*deepening, Value::of(word + "b"), budget).verdict == Verdict::fails);
  CHECK(budget.work() < 200 * word.size());
}

TEST_CASE("faults in an automaton are named, with their place") {
  const Error negation = error_of([] { automaton("p", {}, {{"p", "a", "(and p (not q))"}}); });
  CHECK(negation.kind() == ErrorKind::syntax);
  CHECK(negation.pointer() == "/transitions/0/to");
  CHECK(negation.place().column == 8);
  const LanguagePointer wide = automaton("p", {}, {{"p", "a", "p"}, {"p", "ab", "p"}});
  CHECK(error_of([&] { ask(Kind::empty, wide); }).pointer() == "/transitions/1/guard");
  CHECK(error_of([&] { configuration("(or p z)", wide); }).kind() == ErrorKind::unknown_name);
  CHECK(error_of([&] { configuration("p", regex("a")); }).kind() == ErrorKind::unsupported);
  CHECK(error_of([&] { ask(Kind::empty, regex("a"), nullptr, "best"); }).pointer() == "/engine");
}

TEST_CASE("operations nest up to their limit, and no further") {
  run_on_large_stack([] {
    LanguagePointer language = regex("a");
    for (std::size_t depth = 0; depth < most_nested_operations; ++depth) {
      language = complement_of(language);
    }
    CHECK(ask(Kind::equal, language, regex("a")).verdict == Verdict::holds);
    CHECK(error_of([&] { star_of(language); }).kind() == ErrorKind::limit);
  });
}

TEST_CASE("the values of a counter cover each other") {
  const Answer gaps =
      ask(Kind::subset, regex(".*a.{0,200}b"), regex(".*[ac].{0,300}b"), "antichain");
  CHECK(gaps.verdict == Verdict::holds);
  CHECK(gaps.stats.explored < 1000);
  const Answer product =
      ask(Kind::disjoint, regex("(?:\\w{0,250}-)*x"), regex("(?:[a-z]{2,60}.)*y"), "antichain");
  CHECK(product.verdict == Verdict::holds);
  CHECK(product.stats.explored < 50);
  CHECK(ask(Kind::subset, regex(".*a.{0,31}b"), regex(".*a.{0,30}b")).verdict == Verdict::fails);
  CHECK(ask(Kind::subset, regex("(?:ab){4,}"), regex("(?:ab){5,}")).verdict == Verdict::fails);
}

TEST_CASE("rules that play no part in covering a language are left out of the search") {
  std::vector<LanguagePointer> rules;
  for (char letter = 'a'; letter <= 'l'; ++letter) {
    rules.push_back(regex(std::string(".*") + letter + ".{9}" + letter + "!.*"));
  }
  const LanguagePointer all = union_of(rules);
  const Answer covered = ask(Kind::subset, regex("#h[a-l]{9}h!#"), all);
  CHECK(covered.verdict == Verdict::holds);
  CHECK(covered.stats.explored < 200);
  CHECK(ask(Kind::subset, regex("#[h-m][a-l]{9}h!#"), all).verdict == Verdict::fails);
}

TEST_CASE("a second core starts only for a long question, and its answer ends the first's work") {
  Budget budget;
  SecondCore second(
      budget, [](Budget&) { return Answer{.verdict = Verdict::holds}; }, [] { return true; });
  CHECK_FALSE(second.is_at_work());
  budget.poll(1'000'000);
  const auto wait = [&] {
    while (second.is_at_work()) {
      std::this_thread::yield();
    }
  };
  CHECK_THROWS_AS(wait(), SecondCore::Overtaken);
  CHECK(second.answer().verdict == Verdict::holds);
}

TEST_CASE("two cores give the verdict of one, and keep to the limits") {
  int offers = 0;
  const auto is_free = [&] { return ++offers > 0; };
  const Question question{.kind = Kind::subset,
                          .left = regex("(?:b{300}c){200}"),
                          .right = regex("(?:b{1,300}c){1,199}")};
  Budget budget;
  const Answer answer = decide_on_two_cores(question, budget, is_free);
  CHECK(offers == 1);
  CHECK(answer.counterexample.value().word.text.size() == 301 * 200);
  Budget brief({.time_ms = 300});
  const Question endless{.kind = Kind::empty, .left = regex("(?:b{60000}c){60000}")};
  CHECK(decide_on_two_cores(endless, brief, is_free).reason == StopReason::timeout);
}

TEST_CASE("the greedy order goes deep where every goal looks as near as the next") {
  const Answer answer = ask(Kind::empty, regex(".*(?<=a.{20})b(?<!b.{21})"), nullptr, "antichain");
  CHECK(answer.verdict == Verdict::fails);
  CHECK(answer.stats.explored < 200);
}

TEST_CASE("the empty word survives reversal over an empty alphabet") {
  Budget budget;
  const Value none = Value::list({});
  for (const char* target : {"p", "(and p q)"}) {
    const LanguagePointer only_empty = parse_automaton(
        {{.kind = Alphabet::Kind::symbols}, "(and p q)", {"p", "q"}, {{"p", none, target}}},
        budget);
    CHECK(ask(Kind::universal, reversal_of(only_empty)).verdict == Verdict::holds);
    CHECK(decide_membership(*reversal_of(only_empty), none, budget).verdict == Verdict::holds);
  }
}

TEST_CASE("reversing an NFA does not determinise it") {
  std::vector<Row> rows{{"q30", "a", "z"}, {"z", "[ab]", "z"}};
  for (int state = 0; state < 30; ++state) {
    rows.push_back({"q" + std::to_string(state), "[ab]", "q" + std::to_string(state + 1)});
  }
  const LanguagePointer mirror = reversal_of(automaton("q0", {"z"}, rows));
  const Answer answer = ask(Kind::equal, mirror, regex("[ab]*a[ab]{30}"), "antichain", guard_rail);
  CHECK(answer.verdict == Verdict::holds);
  CHECK(answer.stats.explored < 500);
}

TEST_CASE("concatenation and star do not multiply out an intersection") {
  std::string lookaheads;
  std::vector<LanguagePointer> dashes;
  for (char letter = 'a'; letter <= 'x'; ++letter) {
    lookaheads += std::string("(?=.*") + letter + ")";
    dashes.push_back(regex(std::string(".*-.{0,60}") + letter + ".*"));
  }
  const auto verdict_on = [](const LanguagePointer& language, const std::string& word) {
    Budget budget(guard_rail);
    return decide_membership(*language, Value::of(word), budget).verdict;
  };
  const std::string letters = "abcdefghijklmnopqrstuvwx";
  const LanguagePointer passwords = star_of(regex(lookaheads + ".*!"));
  CHECK(verdict_on(passwords, letters + "!" + letters + "!") == Verdict::holds);
  CHECK(verdict_on(passwords, letters.substr(1) + "!") == Verdict::fails);
  const LanguagePointer marked = concatenation_of({intersection_of(dashes), regex("!")});
  CHECK(verdict_on(marked, "-" + letters + "!") == Verdict::holds);
  CHECK(verdict_on(marked, "a-" + letters.substr(1) + "!") == Verdict::fails);
}

TEST_CASE("long chains and long lists of names take work in proportion to their size") {
  constexpr std::size_t size = 5000;
  run_on_large_stack([&] {
    LanguagePointer chain = regex("c");
    std::string word = "c";
    std::string nested;
    AutomatonText wide{{.kind = Alphabet::Kind::symbols}, "p", {"p"}};
    for (std::size_t index = 0; index < size; ++index) {
      const std::string name = "s" + std::to_string(index);
      word += "ab"[index % 2];
      chain = concatenation_of({chain, regex(word.substr(index + 1))});
      nested += "(or " + name + " ";
      wide.transitions.push_back({"p", Value::list({Value::of(name)}), "p"});
    }
    Budget budget;
    const LanguagePointer last = automaton(nested + "z" + std::string(size, ')'), {"z"}, {});
    CHECK(decide_membership(*last, Value::of(""), budget).verdict == Verdict::holds);
    CHECK(parse_automaton(wide, budget)->declaration().alphabet.names.size() == size);
    CHECK(budget.work() < 50 * size);
    CHECK(decide_membership(*chain, Value::of(word), budget).verdict == Verdict::holds);
    CHECK(budget.work() < 600 * size);
  });
}

TEST_CASE("a concatenation that doubles at each level is not written out") {
  LanguagePointer doubled = regex("ab");
  for (int level = 0; level < 40; ++level) {
    doubled = concatenation_of({doubled, regex("c"), doubled});
  }
  CHECK(ask(Kind::disjoint, doubled, regex("abcabd.*"), "auto", guard_rail).verdict ==
        Verdict::holds);
}

TEST_CASE("a final state that is probably misspelt draws a warning") {
  const Answer answer = ask(Kind::empty, automaton("p", {"Q"}, {{"p", "a", "q"}}));
  CHECK(answer.verdict == Verdict::holds);
  CHECK(answer.warnings ==
        std::vector<std::string>{"the final state \"Q\" occurs nowhere else in its automaton"});
  CHECK(ask(Kind::empty, automaton("p", {"q"}, {{"p", "a", "q"}})).warnings.empty());
}

TEST_CASE("a million open brackets in a guard over propositions are refused early") {
  run_on_large_stack([] {
    const Value guard = Value::of(std::string(1'000'000, '('));
    Budget budget;
    const Error error = error_of([&] {
      parse_automaton({{.kind = Alphabet::Kind::props}, "p", {}, {{"p", guard, "p"}}}, budget);
    });
    CHECK(error.kind() == ErrorKind::limit);
    CHECK(error.place().column == 10'001);
  });
}
