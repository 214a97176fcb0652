"""Certificates from every engine, checked by z3 and cvc5."""
import json
import random
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

from support import ENGINES, PATIENCE_S, Daemon, RpcError, run_upto

Z3, CVC5 = ["z3", "-in"], ["cvc5", "--lang=smt2"]


def solve(solver, scripts):
    """The solver's answer to each script."""
    done = subprocess.run(solver, input="(reset)\n".join(scripts), capture_output=True, text=True,
                          timeout=PATIENCE_S)
    return (done.stdout + done.stderr).splitlines()


def solve_in_scopes(scripts):
    """The same from z3, for many scripts: a scope is far cheaper than a reset."""
    scoped = (f"(push){re.sub(r'[(]set-logic .*', '', script)}(pop)" for script in scripts)
    return solve(Z3, ["".join(scoped)])


def with_invariant(script, change):
    """The script, with `change` applied to the body of its invariant."""
    found = re.search(r"^\(define-fun invariant .*\n((?: .*\n)+)", script, re.M)
    return script[:found.start(1)] + change(found[1].rstrip()[:-1]) + ")\n" + script[found.end(1):]


def automaton(alphabet, initial, final, *moves):
    transitions = [{"from": source, "guard": guard, "to": to} for source, guard, to in moves]
    return {"automaton": {"alphabet": alphabet, "initial": initial, "final": final,
                          "transitions": transitions}}


def loops(alphabet, narrow, wide):
    """An even number of narrow letters, and any number of wide ones."""
    return {"left": automaton(alphabet, "a", ["a"], ("a", narrow, "b"), ("b", narrow, "a")),
            "right": automaton(alphabet, "c", ["c"], ("c", wide, "c"))}


def mata(initial, final, moves):
    lines = "".join(" ".join(move) + "\n" for move in moves)
    return {"mata": f"@NFA-explicit\n%Alphabet-auto\n%Initial {initial}\n%Final {final}\n{lines}"}


QUESTIONS = {
    "regex": ("check.equal", {"left": {"regex": "(a*b*)*c{2,3}"},
                              "right": {"regex": "[ab]*ccc?"}}),
    "symbols": ("check.subset", loops({"symbols": ["x", "y", "z"]}, ["x"], ["x", "y"])),
    "nfa": ("check.subset", {"left": mata("p", "p", ["paq", "qbp"]),
                             "right": mata("r", "r t", ["ras", "sbt", "tas", "sbr", "saa"])}),
    "ltlf": ("check.subset", {"left": {"ltlf": "G(a -> X b)"}, "right": {"ltlf": "G(a -> F b)"}}),
    "smt": ("check.subset", loops({"smt": {"x": "Int", "y": "(_ BitVec 4)"}},
                                  "(and (> x 5) (= y #x3))", "(and (> x 4) (bvult y #x8))")),
    "kat": ("check.equal", {"left": {"kat": "(p + b;q)*", "tests": ["b"]},
                            "right": {"kat": "p*;(b;q;p*)*", "tests": ["b"]}}),
}


class Generator:
    """Small random languages of one kind."""

    def __init__(self, seed):
        self.random = random.Random(seed)

    def term(self, leaves, forms, size):
        if size == 0:
            return self.random.choice(leaves)
        form, split = self.random.choice(forms), self.random.randrange(size)
        sizes = [size - 1] if form.count("{}") == 1 else [split, size - 1 - split]
        return form.format(*(self.term(leaves, forms, part) for part in sizes))

    def regex(self):
        forms = ["({}|{})", "{}{}", "({})*", "({})+", "({}){{2,3}}", "(?!{}){}"]
        return {"regex": self.term(["a", "b", "[ab]", "."], forms, 5)}

    def operation(self):
        first, second = self.regex(), self.regex()
        return self.random.choice([{"star": {"minus": [first, second]}}, {"reverse": first},
                                   {"concat": [{"not": first}, second]}])

    def ltlf(self):
        forms = ["({} U {})", "({} & {})", "({} | {})", "X {}", "G {}", "F {}", "!{}"]
        return {"ltlf": self.term(["a", "b", "!a"], forms, 5)}

    def kat(self):
        forms = ["({} + {})", "({};{})", "({})*"]
        return {"kat": self.term(["p", "q", "b", "!b", "c"], forms, 6), "tests": ["b", "c"]}

    def nfa(self):
        pick = self.random.choice
        moves = [pick("pqrs") + pick("ab") + pick("pqrs") for _ in range(pick([4, 7, 11]))]
        return mata("p", pick(["p", "q r", "p q s"]), moves)

    def alternating(self):
        pick, states = self.random.choice, list("pqr")
        guards = ["(> x 0)", "(< x 5)", "(= (mod x 2) 0)", "true"]
        forms = ["(and {} {})", "(or {} {})"]
        moves = [(pick(states), pick(guards), self.term(states, forms, size))
                 for size in (0, 0, 1, 1, 2)]
        return automaton({"smt": {"x": "Int"}}, "p", self.random.sample(states, 2), *moves)


class Certificates(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.client = cls.enterClassContext(Daemon()).connect()

    def certificate(self, method, **params):
        result = self.client.call(method, certificate=True, **params)
        self.assertEqual(result["verdict"], "holds", params)
        return result["certificate"]

    def certificates_by_engine(self, method, params):
        found = {}
        for engine in ENGINES:
            try:
                found[engine] = self.certificate(method, engine=engine, **params)
            except RpcError as error:
                # Only where the engine cannot decide the question at all.
                self.assertEqual(error.kind, "unsupported")
                self.assertEqual(self.client.error_of(method, engine=engine, **params).kind,
                                 "unsupported")
        return found

    def assert_answers(self, expected, scripts, solvers=(Z3, CVC5)):
        for solver in solvers:
            answers = solve(solver, scripts.values())
            self.assertEqual(len(answers), len(scripts), answers)
            self.assertEqual(dict(zip(scripts, answers)), dict.fromkeys(scripts, expected), solver)

    def test_both_solvers_accept_every_engine_and_reject_a_weakened_invariant(self):
        scripts = {(kind, engine): script for kind, question in QUESTIONS.items()
                   for engine, script in self.certificates_by_engine(*question).items()}
        self.assertEqual({engine for _, engine in scripts}, set(ENGINES))
        self.assert_answers("unsat", scripts)
        self.assert_answers("sat", {key: with_invariant(script, lambda _: "true")
                                    for key, script in scripts.items()
                                    if key[0] == "regex" or key[1] == "auto"})

    def test_an_invariant_must_be_neither_weaker_nor_stronger(self):
        script = self.certificate("check.subset", engine="congruence-bdd",
                                  **QUESTIONS["symbols"][1])
        conjuncts = re.findall(r"^    (\(or .*\))$", script, re.M)[:-1]
        without_one = [script.replace(conjunct, "true") for conjunct in conjuncts]
        self.assertIn("sat", solve(Z3, without_one))
        self.assert_answers("sat", {
            "implies the claim, but is not inductive": with_invariant(
                script, lambda _: re.search(r"define-fun right \(\) Bool (.*)\)", script)[1]),
            "inductive, but false at the end": with_invariant(script, lambda _: "false")})

    def test_random_questions(self):
        for kind in ("regex", "operation", "ltlf", "kat", "nfa", "alternating"):
            make, scripts, proofs = getattr(Generator(1), kind), {}, 0
            while proofs < 12:
                left, right = make(), make()
                if self.client.call("check.subset", left=left, right=right)["verdict"] != "holds":
                    continue
                proofs += 1
                question = (("check.subset", {"left": left, "right": right}) if proofs % 3 else
                            ("check.equal", {"left": {"or": [left, right]}, "right": right}))
                for engine, script in self.certificates_by_engine(*question).items():
                    scripts[engine, json.dumps(question)] = script
            answers = solve_in_scopes(scripts.values())
            self.assertEqual([key for key, answer in zip(scripts, answers, strict=True)
                              if answer != "unsat"], [])

    def test_every_kind_of_question(self):
        even, odd = {"regex": "(aa)*"}, {"regex": "a(aa)*"}
        self.assert_answers("unsat", {
            "disjoint": self.certificate("check.disjoint", left=even, right=odd),
            "empty": self.certificate("check.empty", language={"and": [even, odd]}, core=True),
            "universal": self.certificate("check.universal", language={"ltlf": "G a -> F a"}),
            "identical": self.certificate("check.equal", left=even, right=even),
            "no alphabet": self.certificate("check.empty", language={"or": []}),
            "lengths": self.certificate("check.disjoint", left={"regex": "a{30}"},
                                        right={"regex": "[ab]{1,20}"}),
            "dead states": self.certificate("check.empty", engine="pdr", language={
                "ltlf": "a & G(a -> X X X X X X X X a)"}),
            "dead states and lemmas": self.certificate("check.empty", engine="pdr", language={
                "ltlf": "F a & F b & G(a -> X X X X X X a | c) & G(b -> G !c) & G(c -> G !b)"}),
            "assume": self.certificate("check.empty", assume=["b;p;!b"],
                                       language={"kat": "b;p*;!b", "tests": ["b"]}),
        })

    def test_names_stay_text(self):
        name = 'x")\n(assert false)\r|; é\\'
        variable = 'q0 ") (assert false) ;'
        scripts = {
            "symbols": loops({"symbols": [name, "y"]}, [name], [name, "y"]),
            "props": loops({"props": [name, ") (assert false", "q0"]},
                           '") (assert false" & q0', "q0"),
            "smt": loops({"smt": {variable: "Int", "letter": "String"}},
                         f'(and (> |{variable}| 5) (= letter "|)"" ;"))',
                         f"(> |{variable}| 4) ; )"),
        }
        scripts = {kind: self.certificate("check.subset", **sides)
                   for kind, sides in scripts.items()}
        self.assert_answers("unsat", scripts)
        self.assert_answers("sat", {kind: with_invariant(script, lambda _: "true")
                                    for kind, script in scripts.items()})

    def test_only_on_request_and_only_for_holds(self):
        method, params = QUESTIONS["regex"]
        self.assertNotIn("certificate", self.client.call(method, **params))
        result = self.client.call("check.empty", language={"regex": "a"}, certificate=True)
        self.assertEqual((result["verdict"], "certificate" in result), ("fails", False))

    def test_the_nested_alphabet_has_none(self):
        sides = loops({"words": "unicode"}, {"regex": "a+"}, {"regex": "a*"})
        self.assertEqual(self.client.call("check.subset", **sides)["verdict"], "holds")
        error = self.client.error_of("check.subset", certificate=True, **sides)
        self.assertEqual((error.kind, str(error)),
                         ("unsupported", "there are no certificates over the alphabet 'words'"))

    def test_command_line(self):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "proof.smt2")
            done = run_upto("subset", "--certificate", path, "a+", "a")
            self.assertEqual((done.returncode, path.exists()), (1, False))
            done = run_upto("subset", "--certificate", path, "(ab)+", "a.*b")
            self.assertEqual((done.returncode, done.stdout), (0, "holds\n"))
            piped = run_upto("hoare", "--certificate", "-", "1", "while b do p", "!b")
            self.assert_answers("unsat", {"file": path.read_text(), "piped": piped.stdout})
            done = run_upto("equal", "--certificate", Path(folder, "no", "proof.smt2"), "a", "a")
            self.assertEqual(done.returncode, 2)
            self.assertIn("no/proof.smt2", done.stderr)


if __name__ == "__main__":
    unittest.main()
