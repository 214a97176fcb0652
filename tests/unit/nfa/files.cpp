#include <doctest/doctest.h>

#include <sstream>

#include "core/automata/operations.h"
#include "core/base/stack.h"
#include "core/engines/decide.h"
#include "core/syntax/automaton_files.h"
#include "core/syntax/automaton_text.h"
#include "core/syntax/regex.h"

namespace upto {
namespace {

LanguagePointer mata(std::string_view text) {
  Budget budget;
  return parse_mata(text, budget);
}

LanguagePointer timbuk(std::string_view text) {
  Budget budget;
  return parse_timbuk(text, budget);
}

LanguagePointer regex(std::string_view pattern) {
  Budget budget;
  return parse_regex(pattern, {}, budget);
}

bool are_equal(const LanguagePointer& left, const LanguagePointer& right) {
  Budget budget;
  return decide({Question::Kind::equal, left, right}, budget).verdict == Verdict::holds;
}

bool accepts(const LanguagePointer& language, const std::vector<std::string>& symbols) {
  std::vector<Value> letters;
  letters.reserve(symbols.size());
  for (const std::string& symbol : symbols) {
    letters.push_back(Value::of(symbol));
  }
  Budget budget;
  return decide_membership(*language, Value::list(letters), budget).verdict == Verdict::holds;
}

// As "kind line:column message".
std::string fault_of(LanguagePointer (*read)(std::string_view), std::string_view text) {
  try {
    read(text);
  } catch (const Error& error) {
    std::ostringstream fault;
    fault << name_of(error.kind()) << ' ' << error.place().line << ':' << error.place().column
          << ' ' << error.what();
    return fault.str();
  }
  return "no fault";
}

using Faults = std::initializer_list<std::pair<std::string_view, std::string_view>>;

void check_faults(LanguagePointer (*read)(std::string_view), Faults faults) {
  for (const auto& [text, start] : faults) {
    const std::string fault = fault_of(read, text);
    const std::string context = std::string(text) + " gives " + fault;
    INFO(context);
    CHECK(fault.starts_with(start));
  }
}

// Which of the states p, q and r a formula names, as the letters that lead to them.
std::string final_states_of(const std::string& formula) {
  const LanguagePointer language =
      mata("@NFA-explicit\n%Initial s\n%Final " + formula + "\ns p p\ns q q\ns r r\n");
  std::string named;
  for (const std::string state : {"p", "q", "r"}) {
    named += accepts(language, {state}) ? state : "";
  }
  return named;
}

constexpr std::string_view ends_in_b = "@NFA-explicit\n%Initial p\n%Final q\np a p\np b p\np b q\n";

}  // namespace

TEST_CASE("a .mata file reads the same however it is laid out") {
  for (const std::string_view text : {
           "\xEF\xBB\xBF@NFA-explicit\n%Initial p\n%Final q\np a p\np b p\np b q\n",
           "@NFA-explicit\r\n%Initial p\r\n%Final q\r\np a p\r\np b p\r\np b q\r\n",
           "@NFA-explicit\r%Initial p\r%Final q\rp a p\rp b p\rp b q",
           "# title\n\n @NFA-explicit # why\n\n%Initial\tp\n%Final q #\n p  a\tp \np b p\n"
           "# p b r\np b q # p b q\n\n",
           "@NFA-explicit\n%Initial \\\n p\n%Final \\ \r\nq\np a p\np b p\np \\\nb\\\n q\n",
           "@NFA\np a p\np b p\np b q\nq \\false \\true\np b q\n%Final q\n%Initial\n%Initial p",
           "@NFA-explicit\n%Initial \"p 1\"\n%Final \"\\\"\"\n\"p 1\" \"a\" \"p 1\"\n"
           "\"p 1\" b p\\ 1\n\"p 1\" b \"\\\"\"\n",
           "@NFA-explicit\n%Alphabet-enum a b\n%States-enum p q r\n%Initial p\n%Final q\n"
           "p a | b p\np !a q\n",
           "@NFA-explicit\n%Initial s\n%Final t\n%Epsilon e\ns e p\np e s\np \\true p\np a p\n"
           "p b q\nq e t\n",
       }) {
    INFO(std::string(text));
    CHECK(are_equal(mata(text), mata(ends_in_b)));
    CHECK(mata(text)->declaration().warnings.empty());
  }
  CHECK(accepts(mata(ends_in_b), {"a", "b"}));
  CHECK_FALSE(accepts(mata(ends_in_b), {"b", "a"}));
}

TEST_CASE("names that differ are different states") {
  const std::vector<std::string> names = {
      "q0",       "q00",       "q",          "0",  "00",    "q1",     "q01", "p1", "q4294967297",
      "state_10", "state_100", "state_1000", "é1", "q1000", "q10000", "1q",  "q1q"};
  std::string text = "@NFA-explicit\n%Initial " + names.front() + "\n%Final " + names.back() + "\n";
  for (std::size_t index = 1; index < names.size(); ++index) {
    text += names[index - 1] + " a " + names[index] + "\n";
  }
  for (std::size_t length = 0; length < 2 * names.size(); ++length) {
    CHECK_EQ(accepts(mata(text), std::vector<std::string>(length, "a")),
             length + 1 == names.size());
  }
}

TEST_CASE("formulas name sets of states") {
  CHECK_EQ(final_states_of(""), "");
  CHECK_EQ(final_states_of("p r"), "pr");
  CHECK_EQ(final_states_of("(p|q)"), "pq");
  CHECK_EQ(final_states_of("!p & !q"), "r");
  CHECK_EQ(final_states_of("!(p | r)"), "q");
  CHECK_EQ(final_states_of("q & !p"), "q");
  CHECK_EQ(final_states_of("(p | q) & !p"), "q");
  CHECK_EQ(final_states_of("p | !p & !q"), "pr");
  CHECK_EQ(final_states_of("\\true"), "pqr");
  CHECK_EQ(final_states_of("true & !q"), "pr");
  CHECK_EQ(final_states_of("\\false | r"), "r");
  CHECK_EQ(final_states_of("\\false & r"), "");
  CHECK_EQ(final_states_of("p\n%Final q"), "pq");
}

TEST_CASE("labels over bits are formulas") {
  const std::string start = "@NFA-bits\n%Initial p\n%Final q\n";
  CHECK(are_equal(mata(start + "p !(x&y)|z q"), mata(start + "p !x q\np (!y) q\np x & z q")));
  CHECK(are_equal(mata(start + "p \\true q"), mata(start + "p true q\np \\false p")));
  CHECK_FALSE(are_equal(mata(start + "p x | y & z q"), mata(start + "p (x | y) & z q")));
}

TEST_CASE("intervals are characters") {
  const std::string start = "@NFA-intervals\n%Initial p\n%Final q\n";
  CHECK(are_equal(mata(start + "p [a-cx\\-] q\nq é q"), regex("[a-cx-]é*")));
  CHECK(are_equal(mata(start + "p [^\\u{0}-\\u{60}] & ![c-\\max] q"), regex("[ab]")));
  CHECK(are_equal(mata(start + "p [\\min-\\max] q"), regex("[\\s\\S]")));
  CHECK(are_equal(mata(start + "%Alphabet-numbers\np [97-99] q\np 120 q"), regex("[a-cx]")));
  CHECK(are_equal(mata(start + "%Alphabet-enum a b c\np [^a] q"), regex("[bc]")));
}

TEST_CASE("alternating automata have conjunctions and shared nodes") {
  const LanguagePointer both = mata(
      "@AFA-intervals\n%Initial q1 & q2\n%Final !q1 & !q2\n"
      "q1 [a] | n1\nn1 [^a] & q1\nq2 [b]\nq2 [^b] & q2\n");
  CHECK(are_equal(both, regex("(?s)(?=.*a).*b.*")));

  const LanguagePointer named = mata(
      "@AFA-explicit\n%States-enum s \"(r,s)\"\n%Alphabet-auto\n%Initial s & !\"(r,s)\"\n"
      "%Final !s\ns go & s & \"(r,s)\" | stop\n\"(r,s)\" stop\n");
  CHECK(accepts(named, {"go", "stop"}));
  CHECK(accepts(named, {"stop", "go"}));
  CHECK_FALSE(accepts(named, {"go", "go", "stop"}));
}

TEST_CASE("a file's states can be configured by name") {
  Budget budget;
  const LanguagePointer last = parse_configuration("q", mata(ends_in_b), budget);
  CHECK(accepts(last, {}));
  CHECK_FALSE(accepts(last, {"b"}));
}

TEST_CASE("what is probably a mistake draws a warning") {
  const auto warning_of = [](const LanguagePointer& language) {
    return language->declaration().warnings.at(0);
  };
  CHECK_EQ(warning_of(mata("@NFA\n%Initial p\n%Finals p\n")),
           "line 3: the key '%Finals' is unknown, and was ignored");
  CHECK_EQ(warning_of(mata("@NFA\n%Final p\n")), "the automaton has no %Initial line");
  CHECK_EQ(warning_of(timbuk("Ops Automaton A States Final States Transitions x -> p y -> q")),
           "the constants 'x' and 'y' both mark initial states, and are not told apart");
}

TEST_CASE("a malformed .mata file gets its place, and what was expected") {
  check_faults(mata, {
                         {"", "syntax 1:1 expected a header"},
                         {"\n%Initial p", "syntax 2:1 expected a header"},
                         {"@NFA-words", "syntax 1:1 expected an alphabet of type"},
                         {"@NFA p", "syntax 1:6 expected the end of the line"},
                         {"@NFA\np a q\np a", "syntax 3:4 expected a transition"},
                         {"@NFA\np a q\né a b q", "syntax 3:5 expected '&' or '|'"},
                         {"@NFA\np \"a q", "syntax 2:3 expected a closing \""},
                         {"@NFA\np a\x01 q", "syntax 2:4 expected text"},
                         {"@NFA-bits\np (x & y q", "syntax 2:10 expected ')'"},
                         {"@NFA-bits\np x & q", "syntax 2:7 expected a name"},
                         {"@NFA\n%Final (p", "syntax 2:10 expected ')'"},
                         {"@NFA\n%Final p &", "syntax 2:11 expected a state"},
                         {"@NFA\n%Final p)", "syntax 2:9 expected a state, '&' or '|'"},
                         {"@NFA\n%States-enum p\np a p\np a q", "syntax 4:5 expected a state that"},
                         {"@NFA\n%Alphabet-enum a\np b p", "syntax 3:3 expected a symbol that"},
                         {"@NFA-intervals\np [z-a] p", "syntax 2:4 expected the lower end"},
                         {"@NFA-intervals\np ab p", "syntax 2:3 expected one character"},
                         {"@AFA-bits\nq1 n1", "syntax 2:4 expected a node that some line defines"},
                         {"@AFA-bits\nq1 n1\nn1 a1 & n1", "syntax 3:9 expected a node that is not"},
                         {"@AFA-bits\nq1 x", "syntax 2:4 expected a name that is listed"},
                         {"@AFA-bits\n%Initial (q1 & !q2", "syntax 2:19 expected ')'"},
                     });
}

TEST_CASE("what is no word automaton is unsupported") {
  check_faults(mata, {
                         {"@NFT-explicit\n", "unsupported 1:1"},
                         {"@NTA\n", "unsupported 1:1"},
                         {"@AFA-intervals\n%Tracks-auto\n", "unsupported 2:1 transducers"},
                         {"@NFA\n@NFA\n", "unsupported 2:1 the file holds more than one"},
                         {"@NFA\n%Initial p & q\n", "unsupported 2:10 expected a set of states"},
                         {"@AFA-bits\nq1 !q2\n", "unsupported 2:4 a state cannot be negated"},
                         {"@AFA-bits\n%Initial q1 | !q2\n", "unsupported 2:10"},
                     });
  check_faults(timbuk, {
                           {"Ops x:0 f:2\n", "unsupported 1:9 'f' takes more than one state"},
                           {"Ops\nAutomaton A\nStates\nFinal States\nTransitions\nf(p,q) -> p",
                            "unsupported 6:1 'f' takes more than one state"},
                       });
}

TEST_CASE("a Timbuk file reads the same however it is laid out") {
  for (const std::string_view text : {
           "Ops a:1 b:1 x:0\nAutomaton A\nStates p q\nFinal States q\nTransitions\n"
           "x -> p\na(p) -> p\nb(p) -> p\nb(p) -> q\n",
           "\xEF\xBB\xBFOps a:1 b:1 x:0\r\n\r\nAutomaton A\r\nStates p:0 q:0\r\nFinal States q\r\n"
           "Transitions\r\nx() -> p\r\na(p) -> p\r\nb(p) -> p\r\nb(p) -> q\r\n",
           "# title\nOps (* none *) Automaton A States Final States q Transitions\n"
           "x->p a( p )->p % why\nb(p)\n  -> p /* b(p) -> r */ b (p) -> q // last",
           "Ops a:1 b:1 \\\n x:0\nAutomaton A\nStates p \\\n q\nFinal States q\nTransitions\n"
           "x -> p\na(p) -> p\nb(p) \\\r\n -> p\nb(p) -> q\\\n",
           "Ops x:0 Automaton A States p-1 q r Final States r Transitions\n"
           "x -> p-1\na(p-1) -> p-1\nb(p-1) -> p-1\nb(p-1) -> q\nq -> r\n",
       }) {
    INFO(std::string(text));
    CHECK(are_equal(timbuk(text), mata(ends_in_b)));
  }
}

TEST_CASE("a malformed Timbuk file gets its place, and what was expected") {
  const std::string start = "Ops a:1 x:0\nAutomaton A\nStates p\nFinal States p\nTransitions\n";
  check_faults(timbuk, {
                           {"", "syntax 1:1 expected 'Ops'"},
                           {"Ops a:one", "syntax 1:7 expected the symbol's arity"},
                           {"Ops Automaton A States p Transitions", "syntax 1:26 expected 'Final"},
                           {start + "a(p -> p", "syntax 6:5 expected ')'"},
                           {start + "a(p) p", "syntax 6:6 expected '->'"},
                           {start + "a(p) ->", "syntax 6:8 expected the target state"},
                           {start + "a -> p", "syntax 6:1 expected one operand"},
                           {start + "x(p) -> p", "syntax 6:1 expected no operand"},
                           {start + "(* open", "syntax 6:1 expected the end of this comment"},
                       });
}

TEST_CASE("written names stay names") {
  const LanguagePointer awkward = mata(
      "@NFA-explicit\n%Initial p\n%Final q\np \"a b\" q\np \"#\" q\np \"%Final\" q\np q0 q\n"
      "p \"\\\\\" q\np \"&\" q\np true q\np n0 q\nq \"\\\"\" q\nq \"\" q\n");
  Budget budget;
  for (const LanguagePointer& language : {awkward, complement_of(awkward)}) {
    const std::string text = write_mata(*language, budget);
    INFO(text);
    CHECK(are_equal(mata(text), language));
  }
  CHECK_THROWS_WITH(write_timbuk(*awkward, budget), "a Timbuk file cannot hold the symbol 'a b'");

  const LanguagePointer keywords =
      mata("@NFA\n%Initial p\n%Final p\np x p\np Automaton p\np q0 p\np Final p\n");
  CHECK(are_equal(timbuk(write_timbuk(*keywords, budget)), keywords));
}

TEST_CASE("regexes are written as automata over intervals") {
  for (const std::string_view pattern :
       {"", "[^\\s\\S]", "(a|[]\\\\^ -])*😀.", "(?=.*a)(?!.*b).{3}"}) {
    Budget budget;
    const std::string text = write_mata(*regex(pattern), budget);
    INFO(text);
    CHECK(are_equal(mata(text), regex(pattern)));
  }
}

TEST_CASE("readers stop at the budget, and at any depth") {
  std::string lines = "@NFA\n";
  std::string rules = "Ops Automaton A States Final States Transitions\n";
  for (int line = 0; line < 20'000; ++line) {
    lines += "p a q\n";
    rules += "a(p) -> q\n";
  }
  const std::atomic<bool> cancelled = true;
  Budget spent({}, &cancelled);
  CHECK_THROWS_AS(parse_mata(lines, spent), Stopped);
  CHECK_THROWS_AS(parse_timbuk(rules, spent), Stopped);

  const std::string open(20'000, '(');
  const std::string close(20'000, ')');
  CHECK(accepts(
      mata("@NFA\n%Initial p\n%Final " + open + "q" + close + "\np " + open + "a" + close + " q"),
      {"a"}));
}

TEST_CASE("a million open brackets in a file are refused early") {
  run_on_large_stack([] {
    for (const char* start : {"@AFA-bits\n%Initial q\nq ", "@NFA-bits\n%Final "}) {
      for (const char sign : {'(', '!'}) {
        CHECK_THROWS_WITH(mata(start + std::string(1'000'000, sign)),
                          "the formula is nested more than 25000 deep");
      }
    }
  });
}

}  // namespace upto
