import json
import tempfile
import unittest
from pathlib import Path

from support import Daemon, run_upto


def kat(text, tests="bc", **options):
    return {"kat": text, "tests": list(tests), **options}


class Protocol(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.client = cls.enterClassContext(Daemon()).connect()

    def verdict(self, method, **params):
        return self.client.call(method, **params)["verdict"]

    def test_every_construction_and_engine_merges_nested_loops(self):
        for construction in ("antimirov", "brzozowski", "ilie-yu"):
            for engine in ("pairs", "union-find"):
                result = self.client.call(
                    "check.equal", engine=engine,
                    left=kat("while b do {p; while c do q}", construction=construction),
                    right=kat("if b then {p; while b + c do if c then q else p}"))
                self.assertEqual((result["verdict"], result["stats"]["engine"]), ("holds", engine))
                self.assertGreater(result["stats"]["output_tests"], 0)

    def test_membership(self):
        loop = kat("while b do p")
        for word, verdict in [([["b"], "p", ["c"]], "holds"), ([["b"], "p", ["b"]], "fails"),
                              ([["b"], "other", []], "fails"), ([["unheard of"]], "holds")]:
            self.assertEqual(self.verdict("check.member", language=loop, word=word), verdict)
        for word in ([], [[], "p"], ["p"], [[], [], []], "p"):
            error = self.client.error_of("check.member", language=loop, word=word)
            self.assertIn(error.kind, ("syntax", "alphabet_mismatch"))
            self.assertTrue(error.data["pointer"].startswith("/word"))

    def test_hypotheses_apply_to_every_question(self):
        for method, params in [("equal", {"left": kat("b;p*"), "right": kat("b;p*;b")}),
                               ("subset", {"left": kat("q;b;p"), "right": kat("q;p;b")}),
                               ("disjoint", {"left": kat("b;p*"), "right": kat("p*;!b")}),
                               ("empty", {"language": kat("b;p;p;!b")}),
                               ("universal", {"language": kat("(!b;p)*;(1 + b;(p;b)*)")})]:
            with self.subTest(method):
                self.assertEqual(self.verdict(f"check.{method}", **params), "fails")
                self.assertEqual(self.verdict(f"check.{method}", assume=["b;p;!b"], **params),
                                 "holds")

    def test_bad_input(self):
        error = self.client.error_of("check.empty", language=kat("b;!p"))
        self.assertEqual((error.kind, error.data["pointer"], error.data["column"]),
                         ("syntax", "/language/kat", 4))
        error = self.client.error_of("check.empty", language=kat("p"), assume=["b", "if p then q"])
        self.assertEqual((error.kind, error.data["pointer"]), ("syntax", "/assume/1"))
        for other in (kat("b", tests=""), {"regex": "b"}):
            error = self.client.error_of("check.equal", left=kat("b"), right=other)
            self.assertEqual(error.kind, "alphabet_mismatch")

    def test_a_reduced_program_is_the_same_program(self):
        program = kat("while b do {p; if c then q else {q; skip}}; (p + q;c)*")
        for method in ("auto", "minimal"):
            self.client.call("reduce", language=program, method=method, name=method)
            self.assertEqual(self.verdict("check.equal", left=method, right=program), "holds")
            self.assertEqual(self.verdict("check.equal", left={"star": {"not": method}},
                                          right={"star": {"not": program}}), "holds")

    def test_the_diagram_engines_decide_other_alphabets(self):
        bits = "@NFA-bits\n%Initial q0\n%Final q1\nq0 (a0 & !a1) q1\nq1 a1 q1\n"
        cases = [({"ltlf": "a U b"}, {"ltlf": "b | a & X(a U b)"}, {"ltlf": "F b"}),
                 ({"mata": bits}, {"ltlf": "a0 & !a1 & WX G a1"}, {"ltlf": "a0 & !a1"}),
                 ({"regex": "(a|b)*"}, {"regex": "(a*b*)*"}, {"regex": "a*b*"}),
                 [{"ltlf": formula, "alphabet": {"smt": {"x": "Int"}}}
                  for formula in ("G {(> x 0)}", "G {(>= x 1)}", "G {(>= x 0)}")]]
        for engine in ("pairs", "union-find"):
            for left, same, other in cases:
                with self.subTest(engine=engine, left=left):
                    verdicts = [self.verdict("check.equal", left=left, right=right, engine=engine)
                                for right in (same, other)]
                    self.assertEqual(verdicts, ["holds", "fails"])

    def test_a_limit_stops_an_explosion(self):
        tail = ";(p+q)" * 40
        result = self.client.call("check.equal", left=kat(f"(p+q)*;p{tail}"), engine="pairs",
                                  right=kat(f"(p*;q*)*;p{tail}"), limits={"time_ms": 100})
        self.assertEqual((result["verdict"], result["reason"]), ("unknown", "timeout"))


class CommandLine(unittest.TestCase):
    def test_hoare_triples(self):
        self.assertEqual(run_upto("hoare", "true", "while b do p", "!b").returncode, 0)
        done = run_upto("hoare", "--json", "b", "p # any comment", "b")
        self.assertEqual(done.returncode, 1)
        self.assertEqual(json.loads(done.stdout)["counterexample"]["guards"], ["b", "p", "!b"])

    def test_an_error_names_the_part_at_fault(self):
        done = run_upto("hoare", "b", "p; while b p", "b")
        self.assertEqual(done.returncode, 2)
        self.assertIn("program", done.stderr)
        self.assertIn("expected 'do'", done.stderr)

    def test_a_file_as_windows_saves_it(self):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "loop.kat")
            path.write_bytes("// a loop\r\nwhile b do {\r\n\tp;\r\n}\r\n".encode("utf-16"))
            self.assertEqual(run_upto("equal", "--kat", f"@{path}", "(b;p)*;!b").stdout, "holds\n")
