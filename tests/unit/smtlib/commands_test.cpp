#include <doctest/doctest.h>

#include "core/base/sexpr.h"
#include "core/base/stack.h"
#include "tests/unit/smtlib/scripts.h"

namespace upto::smt {
namespace {

// Its shortest model has about 10^12 letters.
const std::string hard_assertion = [] {
  std::string text = "(declare-const h String)(assert (distinct h \"\"))";
  for (const int prime : {101, 103, 107, 109, 113, 127}) {
    text += "(assert (str.in_re h (re.* ((_ re.^ " + std::to_string(prime) + ") re.allchar))))";
  }
  return text;
}();

std::string repeated(std::string_view text, std::size_t count) {
  std::string result;
  for (std::size_t index = 0; index < count; ++index) {
    result += text;
  }
  return result;
}

TEST_CASE("a stream is cut into commands wherever its bytes are split") {
  const std::string stream = "; (no\n(echo \"a)\"\"(\")(f |)| ; )\n x) stray (g (h))";
  for (std::size_t cut = 0; cut <= stream.size(); ++cut) {
    CommandSplitter splitter;
    std::vector<std::string> pieces;
    for (const std::string& part : {stream.substr(0, cut), stream.substr(cut)}) {
      splitter.append(part);
      while (const auto piece = splitter.next()) {
        pieces.push_back(piece->text);
      }
    }
    CHECK(pieces == std::vector<std::string>{"; (no\n(echo \"a)\"\"(\")", "(f |)| ; )\n x)",
                                             " stray", " (g (h))"});
    CHECK_FALSE(splitter.rest());
  }
}

TEST_CASE("a byte-order mark, CRLF, comments and quoted symbols are ordinary") {
  CHECK(output_of("\xEF\xBB\xBF(set-info :source |a\r\n;b|)\r\n(declare-const |x y| Int) ; c\r\n"
                  "(declare-const z Int)(assert (= |x y| |z| 3))(check-sat)(get-model)") ==
        "sat\n(\n  (define-fun |x y| () Int 3)\n  (define-fun z () Int 3)\n)\n");
}

TEST_CASE("an error names its place, changes nothing, and the script goes on") {
  const auto error_of = [](std::string_view command) {
    const std::string output = output_of("(declare-const x String)\n" + std::string(command) +
                                         "(declare-const n Bool)(check-sat)");
    CHECK(output.ends_with("\")\nsat\n"));
    return output.substr(8, output.find("\")\n") - 8);
  };
  CHECK(error_of("(assert (and false y))") == "line 2 column 20: unknown constant 'y'");
  CHECK(error_of("(assert (and (! false :named n) (= x 1)))") ==
        "line 2 column 34: argument 2 of = must have the sort String, not Int");
  CHECK(error_of("(assert (! false :named x))") == "line 2 column 25: 'x' is already declared");
  CHECK(error_of("(assert x)") ==
        "line 2 column 9: expected a term of sort Bool, but this has the sort String");
  CHECK(error_of("(assert (str.len x x))") == "line 2 column 10: str.len takes 1 argument, not 2");
  CHECK(error_of("(declare-const n Strin)") == "line 2 column 18: unknown sort 'Strin'");
  CHECK(error_of("(declare-const n)") == "line 2 column 1: expected (declare-const NAME SORT)");
  CHECK(error_of("(pop 1)") == "line 2 column 1: cannot pop 1: the stack's depth is 0");
  CHECK(error_of(")") == "line 2 column 1: this ) closes no bracket");
  CHECK(error_of("(|a\"\nb|)") == "line 2 column 2: unknown command 'a\"\" b'");
  CHECK(error_of("(assert (bvadd x x))") ==
        "line 2 column 10: bvadd does not apply to arguments of the sorts (String String)");
  CHECK(error_of("(get-model)") ==
        "line 2 column 1: model is not available: the assertions have not been checked");
  CHECK(error_of("(set-option :regular-output-channel \"f\")") ==
        "line 2 column 37: output cannot be redirected: upto writes no files");
  CHECK(error_of("(assert (str.in_re x ((_ re.^ 99999999999) re.all)))") ==
        "line 2 column 31: this number may be at most 4294967294");
  CHECK(output_of("(assert (") ==
        "(error \"line 1 column 9: expected a ) to close this bracket\")\n");
}

TEST_CASE("deep nesting is answered, and absurd nesting refused") {
  run_on_large_stack([] {
    CHECK(output_of("(declare-const x String)(assert (str.in_re x " +
                    repeated("(re.++ (str.to_re \"a\") ", 20'000) + "re.all" +
                    repeated(")", 20'000) + "))(check-sat)") == "sat\n");
    CHECK(output_of(repeated("(", 1'000'000)).find("nested more than") != std::string::npos);
  });
}

TEST_CASE("options") {
  CHECK(output_of("(set-logic ANY)(get-option :print-success)(set-option :print-success true)"
                  "(set-option :smt.random_seed 1)(set-option :nonsense 1)(reset)(exit)(pop)") ==
        "false\nsuccess\nsuccess\nunsupported\nsuccess\nsuccess\n");
  CHECK(output_of("(set-option :produce-models false)(check-sat)(get-model)")
            .starts_with("sat\n(error"));
  CHECK(output_of("(echo \"a\"\"b\")") == "\"a\"\"b\"\n");
  CHECK(output_of("(echo \"a\"\"b\")", {.quotes_echo = false}) == "a\"b\n");
  CHECK(output_of("(push 3)(get-info :assertion-stack-levels)(get-info :name)(get-info :x)") ==
        "(:assertion-stack-levels 3)\n(:name \"upto\")\nunsupported\n");
}

TEST_CASE("definitions, lets and sorts") {
  CHECK(output_of(R"((define-sort Of (T) (Array Int T))(define-sort Text () String)
      (declare-fun x () Text)(define-const n Int 2)(declare-const a (Of Text))
      (define-fun twice ((x String)) String (str.++ x x))
      (assert (let ((n (twice "a")) (m n)) (and (= x n) (= (str.len n) m))))
      (check-sat)(get-value (x (twice x) (- n 5)))(get-assertions))") == R"(sat
((x "aa")
 ((twice x) "aaaa")
 ((- n 5) (- 3)))
((let ((n (twice "a")) (m n)) (and (= x n) (= (str.len n) m))))
)");
}

TEST_CASE("pop forgets assertions and names, unless declarations are global") {
  const std::string script =
      "(push 2)(declare-const x Int)(assert (! false :named f))(check-sat)(pop 1)(check-sat)"
      "(push 4000000000)(pop 4000000001)(assert (or f (= x 1)))(check-sat)";
  CHECK(output_of(script).find("unknown constant 'f'") != std::string::npos);
  CHECK(output_of("(set-option :global-declarations true)" + script) == "unsat\nsat\nsat\n");
  CHECK(output_of("(declare-const x Int)(set-option :global-declarations true)")
            .starts_with("(error"));
}

TEST_CASE("after reset-assertions a name may be used, or declared again") {
  const std::string start = "(declare-const x Int)(assert false)(push)(reset-assertions)";
  CHECK(output_of(start + "(assert (= x 2))(check-sat)(get-model)") ==
        "sat\n(\n  (define-fun x () Int 2)\n)\n");
  CHECK(output_of(start + "(declare-const x Bool)(check-sat)(get-model)") ==
        "sat\n(\n  (define-fun x () Bool false)\n)\n");
  CHECK(output_of(start + "(reset)(assert (= x 2))").starts_with("(error"));
}

TEST_CASE("cores are minimal, and assumptions last for one check") {
  CHECK(output_of(R"((set-option :produce-unsat-cores true)(declare-const x String)
      (declare-const p Bool)(declare-const q Bool)(assert (! (str.contains x "c") :named c))
      (assert (! (str.prefixof "a" x) :named |an a|))(assert (=> p (str.prefixof "b" x)))
      (check-sat-assuming (q p))(get-unsat-core)(get-unsat-assumptions)(check-sat)(get-value (p))
      (get-assignment))") ==
        "unsat\n(|an a| p)\n(p)\nsat\n((p false))\n((c true)\n (|an a| true))\n");
}

TEST_CASE("a check that runs out of time is unknown, and the script goes on") {
  CHECK(output_of("(set-option :timeout 20)(push)" + hard_assertion +
                  "(check-sat)(get-info :reason-unknown)(pop)(set-option :timeout 0)(check-sat)") ==
        "unknown\n(:reason-unknown timeout)\nsat\n");
  Interpreter interpreter;
  run(interpreter, hard_assertion);
  const Transcript stopped = run(interpreter, "(check-sat)", {}, {.time_ms = 300});
  CHECK(stopped.reason == StopReason::timeout);
  CHECK(run(interpreter, "(assert false)(check-sat)").output == "unsat\n");
}

TEST_CASE("a replay script rebuilds the state, and holds no token") {
  Interpreter first;
  const Transcript original = run(first, R"((set-option :token "secret")(declare-const x String)
      (assert nonsense)(push)(assert (str.suffixof "b" x))(echo "hi")
      (check-sat-assuming ((= (str.len x) 2)))(get-model))");
  CHECK(original.replay_script.find("secret") == std::string::npos);
  CHECK(run(first, "(get-model)(set-info :a b)").replay_script.empty());
  Interpreter second;
  CHECK(run(second, original.replay_script, {.is_replay = true}).stats.explored == 0);
  const std::string questions = "(get-model)(get-assertions)(pop)(get-assertions)";
  CHECK(run(second, questions).output == run(first, questions).output);
  CHECK(run(first, "(push)(reset)(push)").replay_script.starts_with("(reset)"));
  CHECK_THROWS_AS(run(second, "(assert nonsense)", {.is_replay = true}), Error);
}

TEST_CASE("what was popped does not pile up") {
  Interpreter interpreter;
  std::string journal =
      run(interpreter,
          "(set-option :global-declarations true)(declare-const x String)(push)"
          "(assert (! (= x \"p\") :named p))(pop)(push 2)(assert (distinct x \"q\"))")
          .replay_script;
  for (int round = 0; round < 50; ++round) {
    const std::string word = std::to_string(round) + std::string(100'000, 'a');
    const Transcript next =
        run(interpreter, "(push)(assert (= x \"" + word + "\"))(check-sat)(pop)");
    CHECK(next.output == "sat\n");
    journal = (next.replay_script.starts_with("(reset)") ? "" : journal) + next.replay_script;
  }
  CHECK(journal.size() < 1000);
  Interpreter copy;
  run(copy, journal, {.is_replay = true});
  for (Interpreter* each : {&interpreter, &copy}) {
    CHECK(run(*each, "(assert (= x \"q\"))(check-sat)(pop 2)(assert p)(check-sat)(get-value (x))")
              .output == "unsat\nsat\n((x \"p\"))\n");
  }
}

}  // namespace
}  // namespace upto::smt
