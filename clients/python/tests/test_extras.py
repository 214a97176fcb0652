"""The helpers for pytest, and the learner."""
import re
import runpy
import subprocess
import tempfile
import unittest
from pathlib import Path

import upto
from client_support import ENDLESS
from support import PATIENCE_S, ROOT
from upto.testing import assert_fails, assert_holds

SAMPLE_TESTS = r'''
from upto.testing import assert_holds

def test_sound(upto_client):
    assert_holds(upto_client.equal("a+", "aa*"))

def test_with_the_helper(upto_client):
    assert_holds(upto_client.subset(r"x\d", "x[1-9]"))

def test_with_a_plain_assert(upto_client):
    assert upto_client.subset(r"y\d", "y[1-9]")
'''


class Extras(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.client = cls.enterClassContext(upto.start())

    def test_assertions_take_unknown_for_a_failure(self):
        unknown = self.client.using(time_ms=20).empty(ENDLESS)
        for check in (assert_holds, assert_fails):
            self.assertRaisesRegex(AssertionError, "unknown: timeout", check, unknown)
        self.assertEqual(assert_fails(self.client.empty("ab")).word, "ab")

    def test_pytest_shows_the_counterexample(self):
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "test_sample.py").write_text(SAMPLE_TESTS)
            run = subprocess.run(["pytest-3", "-q", "-p", "upto.pytest_plugin"], cwd=folder,
                                 capture_output=True, text=True, timeout=PATIENCE_S)
        self.assertIn("2 failed, 1 passed", run.stdout)
        self.assertIn("'x0' is accepted by the left operand alone", run.stdout)
        self.assertIn("'y0' is accepted by the left operand alone", run.stdout)

    def test_the_learner_finds_the_minimal_automaton(self):
        example = runpy.run_path(str(ROOT / "clients/python/examples/learner.py"))
        # The numbers of states include the one that rejects everything.
        for pattern, states, words in [("(0|1(01*0)*1)*", 4, ["110", "111", "", "2"]),
                                       ("[ab]*a[ab]{2}", 9, ["abb", "babbb", "c"]),
                                       (r"[a-z]+@[^@]+", 5, ["a@é", "a@", "a@@", "A@b"])]:
            learner = example["Learner"](example["Teacher"](self.client, pattern))
            learnt = learner.learn()
            self.assertEqual(len(learner.states), states)
            for word in words:
                self.assertEqual(self.client.member(learnt, word).holds,
                                 bool(re.fullmatch(pattern, word)))
