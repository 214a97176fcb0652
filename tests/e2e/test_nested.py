"""The alphabet whose letters are words."""
import random
import re
import unittest

from random_languages import NUMBERS, SHORT_WORDS, ZOO, automaton, list_of
from support import ENGINES, Daemon

WORDS = {"words": "unicode"}
GUARDS = ["a*", "a[ab]*", "[ab]{2}", ".*b"]
# One word for each way in which GUARDS can hold together.
CLASSES = list({tuple(bool(re.fullmatch(guard, word)) for guard in GUARDS): word
                for word in SHORT_WORDS}.values())


def random_twins(generator, sources):
    """An alternating automaton over words, and the same with a symbol for each class of words."""
    def formula():
        first, second = generator.choices("pqr", k=2)
        return generator.choice([first, first, f"(and {first} {second})", f"(or {first} {second})"])
    initial, final = formula(), generator.sample("pqr", 2)
    moves = [(state, generator.choice(GUARDS), formula()) for state in sources]
    return (automaton(WORDS, initial, final, *[(p, {"regex": guard}, q) for p, guard, q in moves]),
            automaton({"symbols": CLASSES}, initial, final,
                      *[(p, [word for word in CLASSES if re.fullmatch(guard, word)], q)
                        for p, guard, q in moves]))


def one_of_each(alphabet, guards):
    return automaton(alphabet, "q0", [f"q{len(guards)}"],
                     *[(f"q{n}", guard, f"q{n + 1}") for n, guard in enumerate(guards)])


class Nested(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.client = cls.enterClassContext(Daemon()).connect()

    def verdict(self, method, **params):
        return self.client.call(f"check.{method}", **params)["verdict"]

    def assert_guards_refute(self, alphabet, counterexample, left, right):
        fitting = one_of_each(alphabet, counterexample["guards"])
        self.assertEqual(self.verdict("member", language=fitting, word=counterexample["word"]),
                         "holds")
        self.assertEqual(self.verdict("subset", left=fitting, right={"minus": [left, right]}),
                         "holds")

    def test_every_engine_agrees_with_the_same_question_over_symbols(self):
        generator = random.Random(1)
        verdicts = []
        for engine in ENGINES * 10:
            left, flat_left = random_twins(generator, "pqrr")
            right, flat_right = random_twins(generator, "pqr" * 4)
            with self.subTest(engine=engine, left=left, right=right):
                result = self.client.call("check.subset", left=left, right=right, engine=engine)
                verdicts.append(result["verdict"])
                self.assertEqual(verdicts[-1],
                                 self.verdict("subset", left=flat_left, right=flat_right))
                if verdicts[-1] == "fails":
                    self.assert_guards_refute(WORDS, result["counterexample"], left, right)
        self.assertGreater(min(verdicts.count("holds"), verdicts.count("fails")), 5)

    def test_printed_guards_are_input_again_over_every_inner_alphabet(self):
        for name, language in ZOO.items():
            if name.startswith("words"):
                with self.subTest(name):
                    alphabet = language["automaton"]["alphabet"]
                    empty = one_of_each(alphabet, [])
                    result = self.client.call("check.subset", left=language, right=empty)
                    self.assert_guards_refute(alphabet, result["counterexample"], language, empty)
                    self.client.call("reduce", language=language, name="reduced")
                    self.assertEqual(self.verdict("equal", left="reduced", right=language), "holds")
                    self.client.call("drop", name="reduced")

    def test_operations_and_names(self):
        self.client.call("define", name="number", language={"regex": r"\d+"})
        one = one_of_each(WORDS, ["number"])
        self.assertEqual(self.verdict("equal", left={"reverse": {"star": one}}, right=NUMBERS),
                         "holds")
        either = list_of(WORDS, {"or": ["number", {"not": "number"}]})
        self.assertEqual(self.verdict("universal", language=either), "holds")

    def test_any_depth(self):
        alphabet, language, word = "unicode", {"regex": "x"}, "x"
        for _ in range(30):
            alphabet = {"words": alphabet}
            language, word = one_of_each(alphabet, [language]), [word]
        result = self.client.call("check.empty", language=language)
        self.assertEqual(result["counterexample"]["word"], word)
        self.assertEqual(self.client.call("sample", language=language, count=2)["words"], [word])

    def test_a_trace_guard_holds_of_no_empty_word(self):
        language = ZOO["words of traces"]
        self.assertEqual(self.verdict("member", language=language, word=[[["a", "new"]]]), "holds")
        self.assertEqual(self.verdict("member", language=language, word=[[]]), "fails")
        joined = list_of({"words": {"props": []}},
                         {"concat": [{"not": {"ltlf": "a"}}, {"ltlf": "b"}]})
        self.assertEqual(self.verdict("member", language=joined, word=[[[], ["b"]]]), "holds")
        self.assertEqual(self.verdict("member", language=joined, word=[[["b"]]]), "holds")
        self.assertEqual(self.verdict("member", language=joined, word=[[["a"], ["b"]]]), "fails")

    def test_bad_input(self):
        guard = "/language/automaton/transitions/0/guard"
        for bad, kind, pointer in [({"ltlf": "a"}, "alphabet_mismatch", guard),
                                   ("[a-z]+", "unknown_name", guard), (["a"], "syntax", guard),
                                   ({"regex": "("}, "syntax", guard + "/regex")]:
            error = self.client.error_of("check.empty", language=list_of(WORDS, bad))
            self.assertEqual((error.kind, error.data["pointer"]), (kind, pointer))
        for other in ({"regex": "a"}, ZOO["words of words"]):
            error = self.client.error_of("check.equal", left=NUMBERS, right=other)
            self.assertEqual(error.kind, "alphabet_mismatch")
        error = self.client.error_of("check.equal", left=NUMBERS, right=NUMBERS, certificate=True)
        self.assertEqual(error.kind, "unsupported")
        error = self.client.error_of("check.member", language=NUMBERS, word=["1", ["2"]])
        self.assertEqual((error.kind, error.data["pointer"]), ("syntax", "/word/1"))
