"""Operations over several front ends at once, against their definitions on short words."""
import itertools
import json
import random
import unittest

from support import ENGINES, ROUNDS, Daemon

ALTERNATING_MOVES = [("p", 0, "(and p q)"), ("p", 1, "q"), ("q", 0, "true"), ("q", 1, "(or p q)")]


def automaton(alphabet, guards):
    moves = [{"from": source, "guard": guards[guard], "to": target}
             for source, guard, target in ALTERNATING_MOVES]
    return {"automaton": {"alphabet": alphabet, "initial": "p", "final": ["q"],
                          "transitions": moves}}


TEXTS = [{"regex": r"\ba(?!b)", "match": "search"}, {"regex": r"[ab]*(?<=a)$\n?"},
         {"smt": '(re.comp (re.++ re.all (str.to_re "b")))'}, automaton("unicode", ["a", "[^a]"])]
TRACES = [{"ltlf": "G(a0 -> X a1)"}, {"ltlf": "a0 U a1"},
          {"mata": "@NFA-bits\n%Initial q0\n%Final q0\nq0 (a0 & !a1) q1\nq1 a1 q0\n"},
          automaton({"props": ["a0", "a1"]}, ["a0", "!a1"])]


def combination(generator, leaves, depth):
    if depth == 0:
        return generator.choice(leaves)
    operator = generator.choice(["not", "star", "reverse", "and", "or", "minus", "concat"])
    first = combination(generator, leaves, depth - 1)
    if operator in ("not", "star", "reverse"):
        return {operator: first}
    return {operator: [first, combination(generator, leaves, generator.randrange(depth))]}


class Mixtures(unittest.TestCase):
    def setUp(self):
        self.client = self.enterContext(Daemon()).connect()
        self.memberships = {}

    def leaf_accepts(self, leaf, word):
        key = json.dumps([leaf, word])
        if key not in self.memberships:
            self.memberships[key] = self.client.call("check.member", language=leaf, word=word)
        return self.memberships[key]["verdict"] == "holds"

    def splits(self, first, second, word, shortest):
        return any(self.accepts(first, word[:cut]) and self.accepts(second, word[cut:])
                   for cut in range(shortest, len(word) + 1))

    def accepts(self, language, word):
        match language:
            case {"not": body}:
                return not self.accepts(body, word)
            case {"star": body}:
                return not word or self.splits(body, language, word, 1)
            case {"reverse": body}:
                return self.accepts(body, word[::-1])
            case {"and": parts}:
                return all(self.accepts(part, word) for part in parts)
            case {"or": parts}:
                return any(self.accepts(part, word) for part in parts)
            case {"minus": [kept, removed]}:
                return self.accepts(kept, word) and not self.accepts(removed, word)
            case {"concat": [first, second]}:
                return self.splits(first, second, word, 0)
        return self.leaf_accepts(language, word)

    def compare(self, leaves, letters, make_word):
        generator = random.Random(7)
        words = [make_word(word) for size in range(4)
                 for word in itertools.product(letters, repeat=size)]
        for engine in ENGINES * 40 * ROUNDS:
            left, right = (combination(generator, leaves, 2) for _ in range(2))
            question = json.dumps([engine, left, right])
            result = self.client.call("check.subset", left=left, right=right, engine=engine)
            holds = result["verdict"] == "holds"
            for word in words if holds else [result["counterexample"]["word"]]:
                is_asked_about = len(word) > 0 or "ltlf" not in question
                refutes = self.accepts(left, word) and not self.accepts(right, word)
                self.assertEqual(is_asked_about and refutes, not holds, (question, word))

    def test_texts(self):
        self.compare(TEXTS, "ab\n", "".join)

    def test_traces(self):
        self.compare(TRACES, [[], ["a0"], ["a1"], ["a0", "a1"]], list)


if __name__ == "__main__":
    unittest.main()
