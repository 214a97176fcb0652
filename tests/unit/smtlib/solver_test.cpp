#include <doctest/doctest.h>

#include "core/algebra/z3_context.h"
#include "tests/unit/smtlib/scripts.h"

namespace upto::smt {
namespace {

const std::string declarations =
    "(declare-const x String)(declare-const y String)(declare-const z String)"
    "(declare-const k Int)(declare-const p Bool)(declare-const r RegLan)(declare-const s RegLan)"
    "(define-fun w ((t String)) RegLan (str.to_re t))";

Transcript check(std::string_view assertions, Settings settings = {.may_hand_over = false}) {
  Interpreter interpreter;
  return run(interpreter,
             declarations + "(assert (and " + std::string(assertions) + "))(check-sat)", settings);
}

bool is_sat(std::string_view assertions) {
  return check(assertions).output == "sat\n";
}

bool is_unsat(std::string_view assertions) {
  return check(assertions).output == "unsat\n";
}

std::string value_of(const std::string& term) {
  return output_of("(check-sat)(eval " + term + ")").substr(4);
}

TEST_CASE("string literals have the standard's escapes and no others") {
  CHECK(value_of(R"("\u0041\u{42}\u{0043}\u{2FFFF}\ud800""")") ==
        "\"ABC\\u{2ffff}\\u{d800}\\u{22}\"\n");
  for (const std::string plain : {R"(\n)", R"(\u{30000})", R"(\u{})", R"(\u{000041})", R"(\u004)",
                                  R"(\u{41)", R"(\x41)", R"(\u+041)", R"(\\)", R"(\u)"}) {
    CHECK(value_of("(str.len \"" + plain + "\")") == std::to_string(plain.size()) + '\n');
  }
  CHECK(value_of(R"("\u{5c}u{41}")") == "\"\\u{5c}u{41}\"\n");
  CHECK(value_of("(str.++ \"é\" (_ char #x41))") == "\"\\u{e9}A\"\n");
}

TEST_CASE("ground terms are folded") {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {R"((str.substr "abcd" 1 99999999999999999999))", R"("bcd")"},
      {R"((str.substr "abcd" (- 1) 2))", R"("")"},
      {R"((str.at "ab" 2))", R"("")"},
      {R"((str.indexof "abab" "ab" 1))", "2"},
      {R"((str.indexof "ab" "" 2))", "2"},
      {R"((str.indexof "ab" "" 3))", "(- 1)"},
      {R"((str.contains "\u{100}\u{0}" "\u{1}"))", "false"},
      {R"((str.replace "abab" "b" "c"))", R"("acab")"},
      {R"((str.replace "ab" "" "c"))", R"("cab")"},
      {R"((str.replace_all "aaa" "aa" "c"))", R"("ca")"},
      {R"((str.replace_all "ab" "" "c"))", R"("ab")"},
      {R"((str.replace_re "baab" (re.+ (str.to_re "a")) "c"))", R"("bcab")"},
      {R"((str.replace_re "ba" (re.* (str.to_re "a")) "c"))", R"("cba")"},
      {R"((str.replace_re_all "baab" (re.* (str.to_re "a")) "c"))", R"("bccb")"},
      {R"((str.to_int "007"))", "7"},
      {R"((str.to_int "-7"))", "(- 1)"},
      {R"((str.from_int (- 7)))", R"("")"},
      {R"((str.from_code (str.to_code "ab")))", R"("")"},
      {R"((str.< "a" "ab" "b"))", "true"},
      {"(div (- 7) 2)", "(- 4)"},
      {"(div (- 7) (- 2))", "4"},
      {"(mod (- 7) (- 2))", "1"},
      {"(* 4294967296 4294967296 (abs -2))", "36893488147419103232"},
      {"(=> true false false)", "true"},
      {"(xor true true true)", "true"},
      {"(bvadd #x0F (_ bv257 8))", "#x10"},
  };
  for (const auto& [term, value] : cases) {
    CHECK(term + " is " + value_of(term) == term + " is " + value + '\n');
  }
}

TEST_CASE("the corners of regular expressions") {
  CHECK(is_unsat(
      R"((str.in_re x (re.union (re.range "b" "a") (re.range "" "a") (re.range "a" "bc"))))"));
  CHECK(is_unsat("(str.in_re x ((_ re.loop 2 1) re.all))"));
  CHECK(is_unsat(R"((str.in_re x re.allchar) (not (str.in_re x (re.range "\u{0}" "\u{2ffff}"))))"));
  CHECK(is_sat(R"((str.in_re x re.allchar) (not (str.in_re x (re.range "\u{0}" "\u{2fffe}"))))"));
  CHECK(is_unsat(R"((str.in.re x (re.loop (str.to.re "a") 1 2)) (distinct x "a" "aa"))"));
  CHECK(is_sat(R"((str.in_re "aaa" ((_ re.loop 2) (w "a"))) (= re.nostr (re.comp re.all)))"));
  CHECK(is_sat(R"((str.in_re "xy" (re.inter (re.comp (w "a")) (re.comp (w "b")))))"));
  CHECK(is_unsat(R"((str.in_re x (re.++ (re.inter (w "a") (w "aa")) (re.* (w "a")))))"));
}

TEST_CASE("equations define constants, in any order") {
  CHECK(is_sat(R"((str.in_re x r) (= (re.+ s) r) (= s (w y)) (= y (str.++ z z)) (= z "ab"))"));
  CHECK(is_unsat(R"((= r (re.* (w "a"))) (= r (re.+ (w "a"))))"));
  CHECK(is_unsat(R"((= x y) (= y z) (= z x) (= x "a") (= z "b"))"));
  CHECK(is_unsat(R"((= y (str.++ "a" x "b")) (str.suffixof "ab" y) (str.suffixof "b" x))"));
  CHECK(output_of(declarations + R"((assert (= r ((_ re.loop 2) (w "a"))))(check-sat)(eval r))") ==
        "sat\n((_ re.^ 2) (re.+ (str.to_re \"a\")))\n");
}

TEST_CASE("a script without a skeleton needs no Z3") {
  const std::uint64_t contexts = Z3Context::made();
  const Transcript transcript = check(R"((xor (str.contains x "ab") (str.prefixof x "abc"))
      (str.in_re (str.++ "a" y "b") (re.* (w "ab"))) (< 5 (str.len y) 9) p (= k 3))");
  CHECK(transcript.output == "sat\n");
  CHECK(transcript.stats.solver_calls == 0);
  CHECK(Z3Context::made() == contexts);
}

TEST_CASE("nor do large bounds on the length of one string") {
  const std::uint64_t contexts = Z3Context::made();
  const std::string triples = R"((str.in_re x (re.* (w "abc"))))";
  CHECK(is_sat(triples + "(= (str.len x) 3000)"));
  CHECK(is_unsat(triples + "(= (str.len x) 3001)"));
  CHECK(is_unsat(triples + "(< 3000 (str.len x) 3003)"));
  CHECK(is_sat(triples + "(< 3000 (str.len x)) (<= (str.len x) 3003)"));
  CHECK(is_unsat(triples + "(<= 2999 (str.len x) 3002) (not (= (str.len x) 3000))"));
  CHECK(is_unsat(triples + "(= (* 2 (str.len x)) 6001)"));
  CHECK(is_sat(triples + "(> (- 6007 (* 2 (str.len x))) 0) (> (str.len x) 3000)"));
  CHECK(is_unsat(R"((str.in_re x ((_ re.loop 0 900000) (w "a"))) (> (str.len x) 900000))"));
  CHECK(Z3Context::made() == contexts);
}

TEST_CASE("lengths are not unrolled") {
  const auto with_length = [](const std::string& length) {
    return check(R"((str.in_re x (re.++ (w "a") (re.* (w "bcd")))) (= (str.len x) )" + length +
                 ')');
  };
  CHECK(with_length("1000").output == "sat\n");
  CHECK(with_length("1000000").output == "sat\n");
  CHECK(with_length("1000000").stats.explored == with_length("1000").stats.explored);
  CHECK(with_length("1000001").output == "unsat\n");
  CHECK(with_length("100000000000000000000001").output == "unsat\n");
  CHECK(with_length("100000000000000000000000").reason == StopReason::memory);
  CHECK(is_unsat(R"((str.in_re x (re.* (w "aaaaaa"))) (str.in_re y (re.* (w "bbbb")))
      (= (+ (str.len x) (str.len y)) (+ (* 2 k) 1)))"));
  CHECK(is_sat("(< (str.len x) 18446744073709551616) (> (str.len x) (+ (str.len y) k) 7)"));
}

TEST_CASE("neither are large counters or long periods beside a length") {
  const std::string counter = R"((str.in_re x ((_ re.loop 0 4000000)
      (re.union (w "ab") (re.++ (w "cc") ((_ re.loop 2 3) (re.* (w "dddd"))))))))";
  CHECK(is_sat(counter + "(= (str.len x) 200002)"));
  CHECK(is_unsat(counter + "(= (str.len x) (+ 2000001 (* 2 k)))"));
  std::string multiples = "(str.in_re x (re.union";
  for (const std::size_t prime : {2, 3, 5, 7, 11, 13, 17, 19, 23, 29}) {
    multiples += "(re.* (w \"" + std::string(prime, 'a') + "\"))";
  }
  CHECK(is_unsat(multiples + "))(= (str.len x) 1000003)"));
  CHECK(is_sat(multiples + "))(= (str.len x) (* 29 3457))"));
}

TEST_CASE("a word of one expression is read off it, and checked without an automaton") {
  const Transcript transcript =
      check(R"((str.in_re x ((_ re.^ 10000) (re.union (w "abc") (re.+ (w "de"))))))");
  CHECK(transcript.output == "sat\n");
  CHECK(transcript.stats.explored == 0);
  // This one is too long to be matched directly.
  CHECK(is_sat(R"((str.in_re x ((_ re.^ 60000) (re.range "a" "b"))))"));
}

TEST_CASE("a word of some length is found where the layers would be huge") {
  CHECK(is_sat(R"((not (str.in_re x (re.++ re.all (w "a") ((_ re.^ 40) re.allchar))))
      (str.contains x "b") (= (str.len x) (+ (str.len y) 200)) (< (str.len y) 2))"));
}

TEST_CASE("variables that must differ get different words") {
  const auto each_in = [](const std::string& regex) {
    return "(str.in_re x " + regex + ")(str.in_re y " + regex + ")(str.in_re z " + regex + ')';
  };
  CHECK(is_sat("(distinct x y z)" + each_in(R"((re.range "a" "c"))")));
  CHECK(is_unsat("(distinct x y z)" + each_in(R"((re.range "a" "b"))")));
  CHECK(is_sat(R"((distinct x y) (distinct y z) (distinct z "a"))" +
               each_in(R"((re.range "a" "b"))") + R"((str.< y "b"))"));
  CHECK(is_unsat("(distinct x y z) (< (str.len x) 2) (< (str.len y) 2) (< (str.len z) 2)" +
                 each_in(R"((re.* (w "a")))")));
  CHECK(is_sat("(distinct x y z) (= 5000 (str.len x) (str.len y) (str.len z))"));
  CHECK(is_unsat("(distinct x y) (= 200 (str.len x) (str.len y))" + each_in(R"((re.* (w "a")))")));
  CHECK(check("(distinct x y) (= (str.len x) (str.len y))" + each_in(R"((re.* (w "a")))")).output ==
        "unknown\n");
}

TEST_CASE("what lies outside the fragment is handed over, and the stats say so") {
  for (const std::string_view outside :
       {R"((= (str.++ x "ab") (str.++ "ba" x)) (= (str.len x) 1))",
        R"((= (str.replace x "a" "b") "cb") (distinct x "cb"))", "(= (* k k) 49)",
        "(exists ((n Int)) (= k (* 2 n)))",
        R"((= (str.++ x y) "\u{5c}u{41}\u{2ffff}""") (= (str.len y) 2))"}) {
    CAPTURE(outside);
    const Transcript transcript = check(outside, {});
    CHECK(transcript.output == "sat\n");
    CHECK(transcript.stats.engine == "z3");
    CHECK(check(outside).output == "unknown\n");
  }
  CHECK(is_unsat(R"((= (str.++ x y) z) (str.prefixof "a" z) (str.prefixof "b" z))"));
  CHECK(output_of(declarations + "(assert (< (* k k) 0))(check-sat)(get-info :all-statistics)")
            .starts_with("unsat\n(:engine \"z3\"\n :handed-over true"));
}

TEST_CASE("Z3's theories have models") {
  CHECK(output_of(R"((declare-const b (_ BitVec 8))(declare-const q Real)(declare-const x String)
      (declare-const a (Array Int Int))(declare-const g Float32)(declare-sort U 0)
      (declare-const u U)(declare-fun f (U Int) Int)
      (assert (= ((_ zero_extend 8) b) #x002a))(assert (= (* 2 q) 1))(assert (= (select a 1) 5))
      (assert (fp.isNaN g))(assert (= (f u 1) 7))(assert (str.in_re x (re.+ (str.to_re "x"))))
      (check-sat)(get-value (b q x (select a 1) (f u 1) g)))") == R"(sat
((b #x2a)
 (q (/ 1.0 2.0))
 (x "x")
 ((select a 1) 5)
 ((f u 1) 7)
 (g (_ NaN 8 24)))
)");
  const std::string model = output_of(
      "(declare-fun f (Int) Int)(assert (and (= (f 1) 2) (= (f 3) 4)))(check-sat)(get-model)");
  const std::string definition = model.substr(6, model.size() - 8);
  CHECK(output_of(definition + "(check-sat)(get-value ((f 1) (f 3)))") ==
        "sat\n(((f 1) 2)\n ((f 3) 4))\n");
}

TEST_CASE("a part that has not changed is not solved again") {
  Interpreter interpreter;
  const Transcript first =
      run(interpreter, declarations + "(assert (< 0 (str.len x) (str.len y)))(check-sat)");
  CHECK(first.stats.solver_calls > 0);
  const Transcript second = run(interpreter, R"((assert (str.contains z "a"))(check-sat))");
  CHECK(second.output == "sat\n");
  CHECK(second.stats.solver_calls == 0);
}

}  // namespace
}  // namespace upto::smt
