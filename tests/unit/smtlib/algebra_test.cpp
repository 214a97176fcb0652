#include <doctest/doctest.h>

#include <array>
#include <random>

#include "core/algebra/smt/smt_algebra.h"
#include "core/automata/operations.h"
#include "core/engines/decide.h"
#include "core/syntax/smt_regex.h"

namespace upto::smt {
namespace {

Alphabet variables(std::vector<std::string> names, std::vector<std::string> sorts) {
  return {.kind = Alphabet::Kind::smt, .names = std::move(names), .sorts = std::move(sorts)};
}

Value word_of(std::vector<std::string> keys, const std::vector<std::string>& values) {
  std::vector<Value> items;
  for (const std::string& value : values) {
    items.push_back(Value::of(value));
  }
  return Value::list({Value::record(std::move(keys), std::move(items))});
}

TEST_CASE("guards of each sort have witnesses, which read back") {
  const std::vector<std::array<std::string, 3>> cases = {
      {"Int", "(= (* 3 c) (- 12))", "(- 4)"},
      {"Int", "(= c 18446744073709551616)", "18446744073709551616"},
      {"Int", "(and (= (* c c) 49) (< c 0))", "(- 7)"},
      {"Int", "(and (= (div 7 c) 0) (< (- 1) c 3))", "0"},
      {"Real", "(= (+ c c) 0.5)", "(/ 1.0 4.0)"},
      {"Bool", "(not c)", "false"},
      {"(_ BitVec 4)", "(= (bvnot c) #b0101)", "#xa"},
      {"String", R"((= (str.++ c "b") "\u{e9}\b"))", R"("\u{e9}\u{5c}")"},
  };
  for (const auto& [sort, text, value] : cases) {
    Budget budget;
    SmtAlgebra algebra(variables({"c"}, {sort}), budget);
    const Guard guard = algebra.atom(text);
    const Value word = algebra.print_word(Word{algebra.witness(guard).value()});
    CHECK(word.items[0].items[0].text == value);
    const Letter letter = algebra.read_word(word)[0];
    CHECK(algebra.contains(guard, letter));
    CHECK_FALSE(algebra.satisfiable(algebra.subtract(guard, algebra.only(letter))));
  }
}

TEST_CASE("a guard is one Boolean term, and runs no command") {
  Budget budget;
  SmtAlgebra algebra(variables({"x", "y"}, {"Int", "Real"}), budget);
  for (const char* bad : {"", "x", "(> x 0) (> x 1)", "(> z 0)", "(> x 0", "true)(assert false",
                          "(set-option :regular-output-channel \"f\")", "(|select a0|)"}) {
    CHECK_THROWS_AS(algebra.atom(bad), Error);
  }
  CHECK(algebra.contains(algebra.atom("(< x y)"),
                         algebra.read_word(word_of({"y", "x"}, {"2", "(- 3 2)"}))[0]));
  CHECK_THROWS_AS(algebra.read_word(word_of({"x"}, {"1"})), Error);
  CHECK_THROWS_AS(algebra.read_word(word_of({"x", "y"}, {"0.5", "1"})), Error);
  CHECK_THROWS_AS(algebra.read_word(word_of({"x", "y"}, {"1", "x"})), Error);
  CHECK_THROWS_AS(SmtAlgebra(variables({"x"}, {"Int) (exit"}), budget), Error);
}

TEST_CASE("a guard that Z3 cannot decide stops the question") {
  Budget budget({.time_ms = 300});
  SmtAlgebra algebra(variables({"x", "y", "z"}, {"Int", "Int", "Int"}), budget);
  const Guard cubes = algebra.atom("(= (+ (* x x x) (* y y y) (* z z z)) 33)");
  CHECK_THROWS_AS(algebra.satisfiable(cubes), Stopped);
}

std::string random_guard(std::mt19937& random) {
  const auto number = [&] { return "(- " + std::to_string(random() % 15) + " 7)"; };
  const std::string relation = std::array{"<", "<=", "=", "distinct", ">"}[random() % 5];
  const std::string linear = "(+ (* " + number() + " c) " + number() + ')';
  const std::string modulus = std::array{"2", "3", "(- 4)"}[random() % 3];
  return '(' + relation + ' ' +
         (random() % 2 == 0 ? linear + ' ' + number() : "(mod " + linear + ' ' + modulus + ") 1") +
         ')';
}

TEST_CASE("one integer is classified without Z3, just as Z3 classifies it") {
  std::mt19937 random(7);
  for (int round = 0; round < 25; ++round) {
    Budget budget;
    SmtAlgebra alone(variables({"c"}, {"Int"}), budget);
    SmtAlgebra beside(variables({"c", "unused"}, {"Int", "Bool"}), budget);
    Guard mixed = no_letter;
    for (int index = 0; index < 6; ++index) {
      const std::string text = random_guard(random);
      beside.atom(text);
      const Guard guard = alone.atom(text);
      mixed = alone.disjoin(alone.subtract(mixed, guard), alone.subtract(guard, mixed));
    }
    const std::vector<Letter> classes = alone.letter_classes(100).value();
    CHECK(classes.size() == beside.letter_classes(100).value().size());
    CHECK(alone.solver_calls() == 0);
    CHECK(beside.solver_calls() <= classes.size());
    const Guard reread = alone.atom(alone.print_guard(mixed).text);
    for (const Letter letter : classes) {
      CHECK(alone.contains(reread, letter) == alone.contains(mixed, letter));
    }
  }
}

TEST_CASE("the smt language form is over scalar values") {
  Budget budget;
  const auto language = [&](std::string_view term) { return parse_smt_regex(term, budget); };
  const auto has = [&](std::string_view term, const char* word) {
    return decide_membership(*language(term), Value::of(word), budget).verdict == Verdict::holds;
  };
  CHECK(has("re.allchar", "\U0010FFFF"));
  CHECK(has(R"((let ((a (str.++ "a" (str.from_code 98)))) (re.+ (str.to_re a))))", "abab"));
  CHECK_FALSE(has(R"((re.diff re.all (str.to_re "a") (str.to_re "b")))", "b"));
  CHECK(decide({Question::Kind::empty, language(R"((re.range "\ud800" "\udfff"))")}, budget)
            .verdict == Verdict::holds);
  CHECK(decide({Question::Kind::equal,
                reversal_of(language(R"((re.++ (str.to_re "ab") (re.comp (str.to_re "cd"))))")),
                language(R"((re.++ (re.comp (str.to_re "dc")) (str.to_re "ba")))")},
               budget)
            .verdict == Verdict::holds);
  CHECK_THROWS_AS(language("\"a\""), Error);
  CHECK_THROWS_AS(language("(str.to_re x)"), Error);
}

}  // namespace
}  // namespace upto::smt
