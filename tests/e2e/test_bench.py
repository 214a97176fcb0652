"""The benchmarks' families ask what they say, and their report adds up."""
import sys
import tempfile
import unittest
from pathlib import Path

from support import ROOT, Daemon, request

sys.path.insert(0, str(ROOT / "tests" / "bench"))
from harness import report  # noqa: E402
from harness.cases import families_matching  # noqa: E402
from harness.folders import cases_in  # noqa: E402
from harness.measure import Run, answer_in  # noqa: E402


class Benchmarks(unittest.TestCase):
    def test_the_smallest_case_of_each_family_gets_its_answer(self):
        with Daemon() as daemon:
            client = daemon.connect()
            for family in families_matching(""):
                with self.subTest(family.name):
                    case = family.make(family.sizes[0] if family.sizes else 10)
                    client.send(request(case.method, case.params))
                    answer, detail = answer_in(client.receive())
                    self.assertNotIn(answer, ("error", "unknown"), detail)
                    self.assertIn(case.expect, (None, answer))
                    if case.method == "define":
                        client.call("drop", name=case.params["name"])

    def test_a_folder_gives_a_case_for_each_file_or_pair(self):
        with tempfile.TemporaryDirectory() as folder:
            for name in ("a.smt2", "b-lhs.mata", "b-rhs.mata", "c-rhs.mata", "d.ltlf", "e.txt"):
                Path(folder, name).write_text(name)
            cases = {name: case for _, name, case in cases_in(Path(folder))}
        self.assertEqual({name: case.method for name, case in cases.items()},
                         {"a.smt2": "smt.run", "b-lhs.mata": "check.subset",
                          "c-rhs.mata": "check.empty", "d.ltlf": "check.empty"})
        self.assertEqual(cases["b-lhs.mata"].params["right"], {"mata": "b-rhs.mata"})

    def test_a_ratio_charges_for_a_miss_and_ignores_a_wrong_peer(self):
        def row(**runs):
            return report.Row("family", "case", "holds",
                              {tool: Run(*run, peak_mb=0) for tool, run in runs.items()})

        rows = [row(upto=("holds", 1), slow=("holds", 9), wrong=("fails", 0.1)),
                row(upto=("unknown", 2), slow=("holds", 3)),
                row(upto=("holds", 4), slow=("unknown", 5))]
        self.assertEqual(report.ratio_of(rows, ["slow", "wrong"], limit_s=5), "2.0")
        self.assertEqual(rows[0].complaints(), [("wrong", "fails, not holds")])
