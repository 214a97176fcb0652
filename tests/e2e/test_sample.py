import json
import random
import re
import unittest

from random_languages import SHORT_WORDS, ZOO, automaton, random_language
from support import Daemon, run_upto


class Protocol(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.client = cls.enterClassContext(Daemon()).connect()

    def sample(self, language, count, **options):
        language = {"regex": language} if isinstance(language, str) else language
        words = self.client.call("sample", language=language, count=count, **options)["words"]
        self.assertEqual(len({json.dumps(word) for word in words}), len(words))
        return words

    def test_shortest_first_misses_no_word(self):
        generator = random.Random(1)
        for number in range(150):
            language, words = random_language(generator, number % 3)
            with self.subTest(language):
                found = self.sample(language, len(words) + 3)
                self.assertEqual(set(found[:len(words)]), words)
                self.assertEqual(found, sorted(found, key=len))
                self.assertFalse(set(found[len(words):]) & set(SHORT_WORDS))

    def test_random_words_are_members_and_as_many_as_there_are(self):
        generator = random.Random(2)
        for seed in range(100):
            language, words = random_language(generator, seed % 3)
            with self.subTest(language):
                found = self.sample(language, 12, seed=seed)
                self.assertEqual(len(found), len(self.sample(language, 12)))
                self.assertLessEqual(set(found) & set(SHORT_WORDS), words)

    def test_every_alphabet(self):
        for name, language in ZOO.items():
            for options in ({}, {"seed": 3}):
                with self.subTest(name, **options):
                    words = self.sample(language, 20, **options)
                    self.assertEqual(len(words), 20)
                    for word in words:
                        result = self.client.call("check.member", language=language, word=word)
                        self.assertEqual(result["verdict"], "holds", word)

    def test_a_finite_language_is_listed_whole(self):
        digit = automaton({"smt": {"x": "Int"}}, "p", ["q"], ("p", "(<= 0 x 9)", "q"))
        pair = automaton({"words": "unicode"}, "p", ["q"], ("p", {"regex": "[ab]{2}"}, "q"))
        for language, count in [({"regex": "[^\\s\\S]"}, 0), ({"regex": ""}, 1), (digit, 10),
                                ({"ltlf": "(a | b) & WX false"}, 3), (pair, 4),
                                ({"kat": "b;(p + q)", "tests": ["b"]}, 4)]:
            for options in ({}, {"seed": 1}):
                self.assertEqual(len(self.sample(language, 50, **options)), count, language)

    def test_the_seed_decides(self):
        first = self.sample("[a-z]+@[a-z]+", 10, seed=0)
        self.assertEqual(self.sample("[a-z]+@[a-z]+", 10, seed=0), first)
        self.assertNotEqual(self.sample("[a-z]+@[a-z]+", 10, seed=1), first)
        self.assertGreater(len({len(word) for word in first}), 1)
        self.assertIn("b" * 30, self.sample("a+|b{30}", 10, seed=0))

    def test_words_are_readable_while_there_is_a_choice(self):
        for options in ({}, {"seed": 1}):
            for word in self.sample(r"(?s)..\W", 500, **options):
                self.assertRegex(word, "^[ -~]{3}$")
        self.assertEqual(len(self.sample(".", 500)), 500)

    def test_large_automata_are_not_expanded(self):
        hard = {"minus": [{"regex": "[ab]{45,}"}, {"regex": "[ab]*a[ab]{40}"}]}
        for options in ({}, {"seed": 1}):
            for word in self.sample(hard, 5, **options):
                self.assertTrue(re.fullmatch("[ab]{4,}b[ab]{40}", word))
        self.assertEqual([len(word) for word in self.sample("a{5000}b*", 2)], [5000, 5001])
        self.assertEqual(len(self.sample(".*a.{300}", 20, seed=1)), 20)
        responses = " & ".join(f"F r{n} & G(r{n} -> X F g{n})" for n in range(20))
        self.assertEqual(len(self.sample({"ltlf": responses}, 5)), 5)

    def test_bad_input(self):
        self.assertEqual(self.sample("a*", 0), [])
        for params, kind in [({}, "syntax"), ({"count": -1}, "syntax"), ({"count": 1.5}, "syntax"),
                             ({"count": 1, "seed": "x"}, "syntax"), ({"count": 10**9}, "limit"),
                             ({"count": 10**6, "limits": {"time_ms": 50}}, "limit")]:
            error = self.client.error_of("sample", language={"regex": "a*"}, **params)
            self.assertEqual(error.kind, kind, params)


class CommandLine(unittest.TestCase):
    def test_only_words_that_could_be_misread_are_quoted(self):
        self.assertEqual(run_upto("sample", r'|a|"b|c\nd|efg ').stdout.splitlines(),
                         ['""', "a", r'"\"b"', r'"c\nd"', '"efg "'])

    def test_count_and_seed(self):
        done = run_upto("sample", "--ltlf", "-n", 3, "--seed", 0, "G a")
        traces = [json.loads(line) for line in done.stdout.splitlines()]
        self.assertEqual(len(traces), 3)
        self.assertTrue(all(step == ["a"] for trace in traces for step in trace))
