"""Seeded scripts with push and pop, compared with z3 and cvc5 wherever those two agree."""
import random
import subprocess
import unittest

from support import PATIENCE_S, ROUNDS, run_upto

SCRIPTS = 12 * ROUNDS
SORTS = {"x": "String", "y": "String", "z": "String", "k": "Int", "p": "Bool"}
START = "(set-logic QF_SLIA)" + "".join(f"(declare-const {n} {s})" for n, s in SORTS.items())

# The limits count steps, so a loaded machine compares as many answers as an idle one.
PEERS = [["z3", "-in", "rlimit=200000"],
         ["cvc5", "--lang=smt2", "--incremental", "--strings-exp", "--rlimit-per=20000"]]


class Generator(random.Random):
    def literal(self):
        letters = self.choices(["a", "b", "c", r"\u{e9}"], [5, 5, 1, 1], k=self.randrange(4))
        return '"' + "".join(letters) + '"'

    def variable(self):
        return self.choice("xyz")

    def regex(self, depth):
        if depth == 0:
            return self.choice([f"(str.to_re {self.literal()})"] * 3
                               + ['(re.range "a" "b")', "re.allchar", "re.all"])
        left, right = self.regex(depth - 1), self.regex(self.randrange(depth))
        least = self.randrange(3)
        return self.choice([f"(re.++ {left} {right})", f"(re.union {left} {right})",
                            f"(re.inter {left} (re.comp {right}))", f"(re.* {left})",
                            f"(re.+ {left})", f"(re.opt {left})",
                            f"((_ re.loop {least} {least + self.randint(1, 2)}) {left})"])

    def integer(self):
        length = f"(str.len {self.variable()})"
        return self.choice([length, "k", str(self.randrange(8)), f"(+ {length} k)",
                            f"(* {self.randint(2, 3)} {length})"])

    def atom(self):
        variable, literal = self.variable(), self.literal()
        return self.choice([
            f"(str.in_re {variable} {self.regex(2)})",
            f"(str.in_re (str.++ {literal} {variable} {self.literal()}) {self.regex(2)})",
            f"(= {variable} {self.choice([literal, self.variable()])})",
            f"({self.choice(['str.prefixof', 'str.suffixof'])} {literal} {variable})",
            f"(str.contains {variable} {literal})",
            f"({self.choice(['=', '<'])} {self.integer()} {self.integer()})", "p"])

    def formula(self, depth):
        if depth == 0:
            return self.choice(["{}", "(not {})"]).format(self.atom())
        connective = self.choice(["and", "or", "=>", "xor"])
        return f"({connective} {self.formula(depth - 1)} {self.formula(self.randrange(depth))})"

    def steps(self):
        """The commands before each check."""
        depth = 0
        for _ in range(10):
            popped = self.randint(0, depth) if self.random() < 0.4 else 0
            depth += 1 - popped
            yield f"(pop {popped})(push 1)(assert {self.formula(self.randrange(3))})"


def answers_of(peer, script):
    return subprocess.run(peer, input=script, capture_output=True, text=True,
                          timeout=PATIENCE_S).stdout.splitlines()


class Peers(unittest.TestCase):
    def our_answers(self, steps):
        """Each check's verdict, with assertions that pin its model."""
        values = "".join(f"(eval {name})" for name in SORTS)
        script = START + "".join(f"{step}(check-sat){values}" for step in steps)
        lines = run_upto("solve", "--no-fallback", stdin=script).stdout.splitlines()
        self.assertEqual(len(lines), len(steps) * (1 + len(SORTS)), script)
        for at in range(0, len(lines), 1 + len(SORTS)):
            pins = "".join(f"(assert (= {n} {v}))" for n, v in zip(SORTS, lines[at + 1:]))
            yield lines[at], pins if lines[at] == "sat" else ""

    def test_answers_and_models(self):
        compared = {"sat": 0, "unsat": 0}
        for seed in range(SCRIPTS):
            steps = list(Generator(seed).steps())
            ours = list(self.our_answers(steps))
            # With a model pinned, the peers' answer is about that model.
            script = START + "".join(f"{step}(push 1){pins}(check-sat)(pop 1)\n"
                                     for step, (_, pins) in zip(steps, ours))
            theirs = zip(*(answers_of(peer, script) for peer in PEERS))
            for number, ((verdict, _), (first, second)) in enumerate(zip(ours, theirs)):
                if first == second and first in compared:
                    self.assertEqual(verdict, first, f"check {number + 1} of\n{script}")
                    compared[first] += 1
        self.assertGreater(compared["sat"], 4 * SCRIPTS)
        self.assertGreater(compared["unsat"], SCRIPTS)
