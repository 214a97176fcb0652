"""Automata files, their inclusion and their reduction, through the command line and the daemon."""
import tempfile
import unittest
from pathlib import Path

from support import ROOT, Daemon, run_upto

EXAMPLES = ROOT / "docs" / "examples"
REACHED = (EXAMPLES / "reached.mata").read_text()
STEPPED = (EXAMPLES / "stepped.timbuk").read_text()
METHODS = ("auto", "simple", "greedy", "counting", "simulation", "minimal")


def chain(length, final):
    moves = "".join(f"q{state} a q{state + 1}\n" for state in range(length))
    return {"mata": f"@NFA-explicit\n%Initial q0\n%Final {final}\n{moves}"}


class CommandLine(unittest.TestCase):
    def test_a_file_reads_alike_in_any_encoding_and_under_any_name(self):
        for name, text in (("reached.mata", REACHED), ("stepped.timbuk", STEPPED)):
            for encoding in ("utf-8-sig", "utf-16", "utf-16-be"):
                with self.subTest(name, encoding=encoding), tempfile.TemporaryDirectory() as folder:
                    path = Path(folder, "automaton")
                    path.write_text(text, encoding=encoding, newline="\r\n")
                    run = run_upto("equal", f"@{path}", f"@{EXAMPLES / name}")
                    self.assertEqual((run.returncode, run.stdout, run.stderr), (0, "holds\n", ""))


class Methods(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.daemon = cls.enterClassContext(Daemon())

    def setUp(self):
        self.client = self.enterContext(self.daemon.connect())

    def verdict(self, method, **params):
        return self.client.call(method, **params)["verdict"]

    def test_a_named_engine_decides_by_itself(self):
        for engine in ("antichain", "antichain-simulation", "congruence"):
            result = self.client.call("check.subset", left={"timbuk": STEPPED},
                                      right={"mata": REACHED}, engine=engine, shortest=True)
            self.assertEqual(result["counterexample"]["word"], ["critical", "critical"])
            self.assertEqual(result["stats"]["engine"], engine)

    def test_a_reduction_is_defined_with_its_language(self):
        for language in ({"timbuk": STEPPED}, {"regex": r"\w+(@|\.\d)[^a]*"},
                         {"ltlf": "G(a -> X F b) & F a"}, {"not": {"mata": REACHED}},
                         {"kat": "while b do (p; if c then q else 1)", "tests": ["b", "c"]}):
            for method in METHODS:
                with self.subTest(language=language, method=method):
                    self.client.call("reduce", language=language, method=method, name="small")
                    self.assertEqual(self.verdict("check.equal", left="small", right=language),
                                     "holds")
                    self.client.call("drop", name="small")

    def test_a_defined_automaton_starts_in_any_state(self):
        self.client.call("define", name="rows", language={"mata": REACHED})
        taken = {"config": "taken", "of": "rows"}
        self.assertEqual(self.verdict("check.subset", left=taken, right="rows"), "holds")
        self.assertEqual(self.verdict("check.subset", left="rows", right=taken), "fails")

    def test_a_long_counterexample_is_found_and_replayed(self):
        result = self.client.call("check.subset", left=chain(20_000, "q7 q20000"),
                                  right=chain(20_000, "q7 q19999"))
        self.assertEqual(result["counterexample"]["word"], ["a"] * 20_000)

    def test_a_fault_names_its_parameter_and_place(self):
        error = self.client.error_of("check.subset", left={"mata": REACHED},
                                     right={"timbuk": STEPPED + "idle(none) none\n"})
        self.assertEqual((error.kind, error.data["pointer"], error.data["line"],
                          error.data["column"]), ("syntax", "/right/timbuk", 17, 12))
        error = self.client.error_of("reduce", language={"mata": REACHED}, method="smallest")
        self.assertEqual((error.kind, error.data["pointer"]), ("syntax", "/method"))

    def test_a_reduction_that_passes_its_limit_defines_nothing(self):
        error = self.client.error_of("reduce", language={"regex": "[ab]*a[ab]{40}"},
                                     method="minimal", name="huge", limits={"time_ms": 50})
        self.assertEqual(error.kind, "limit")
        self.assertEqual(self.client.error_of("check.empty", language="huge").kind, "unknown_name")
