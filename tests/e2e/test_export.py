import json
import random
import re
import subprocess
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

from random_languages import SHORT_WORDS, SYMBOLS, ZOO, automaton, random_language
from support import Daemon, run_upto

HOLDS = {"mata": {"unicode", "symbols", "props"}, "timbuk": {"symbols"},
         "smt": {"unicode"}, "regex": {"unicode"}}


def texts_in(svg):
    texts = ElementTree.fromstring(svg).iterfind(".//{*}text")
    return [text.text for text in texts if text.text.strip()]


def drawn(graph):
    done = subprocess.run(["dot", "-Tsvg"], input=graph.encode(), capture_output=True, check=True)
    return texts_in(done.stdout)


class Protocol(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.client = cls.enterClassContext(Daemon()).connect()

    def export(self, language, format):
        return self.client.call("export", language=language, format=format)["text"]

    def assert_reads_back(self, language, format):
        text = self.export(language, format)
        again = json.loads(text) if format == "json" else {format: text}
        result = self.client.call("check.equal", left=language, right=again)
        self.assertEqual(result["verdict"], "holds", text)
        return text

    def test_random_combinations_read_back(self):
        generator = random.Random(1)
        for number in range(150):
            language, words = random_language(generator, number % 3)
            with self.subTest(language):
                for format in ("json", "mata", "smt"):
                    self.assert_reads_back(language, format)
                pattern = re.compile(self.assert_reads_back(language, "regex"))
                self.assertEqual(set(filter(pattern.fullmatch, SHORT_WORDS)), words)

    def test_each_format_holds_an_alphabet_or_says_that_it_cannot(self):
        for name, language in ZOO.items():
            with self.subTest(name):
                self.assert_reads_back(language, "json")
                self.assertTrue(drawn(self.export(language, "dot")))
                for format, alphabets in HOLDS.items():
                    if name in alphabets:
                        self.assert_reads_back(language, format)
                    else:
                        error = self.client.error_of("export", language=language, format=format)
                        self.assertEqual(error.kind, "unsupported")

    def test_a_trace_is_never_empty_even_as_an_automaton(self):
        again = json.loads(self.export({"ltlf": "G a"}, "json"))
        self.assertEqual(self.client.call("check.member", language=again, word=[])["verdict"],
                         "fails")

    def test_patterns_are_tidy(self):
        def both(*regexes):
            return {"and": [{"regex": regex} for regex in regexes]}
        for language, pattern in [
                (both("[a-z]+", ".{3,5}"), "[a-z]{3,5}"),
                (both("(ab)*", ".+"), "(ab)+"),
                (both("(aa)*", "(aaa)*"), "(a{6})*"),
                (both("a", "b"), r"[^\s\S]"),
                (both("a*", "b*"), "()"),
                ({"regex": "(a*b*)*"}, "[ab]*"),
                ({"regex": "b{1,50000}"}, "b{1,50000}"),
                ({"regex": r"^\d+\.\d+\z"}, r"[0-9]+\.[0-9]+"),
                ({"or": [{"regex": "color"}, {"regex": "colour"}]}, "colou?r"),
                ({"reverse": {"regex": "[ab]{20}a[ab]*"}}, "[ab]*a[ab]{20}"),
                ({"not": {"regex": "a", "match": "search"}}, "[^a]*")]:
            self.assertEqual(self.export(language, "regex"), pattern)

    def test_a_pattern_that_must_be_huge_is_a_limit(self):
        language = {"and": [{"regex": letter, "match": "search"} for letter in "abcdefghij"]}
        self.assertEqual(self.client.error_of("export", language=language, format="regex").kind,
                         "limit")
        self.assertLess(len(self.assert_reads_back(language, "smt")), 1000)

    def test_special_characters_stay_characters(self):
        language = {"regex": re.escape('"\\u{41}|(]^$.\0\n é😀') + r'[\]\\^"-][^"]'}
        for format in ("json", "mata", "smt", "regex"):
            self.assert_reads_back(language, format)
        error = self.client.error_of("export", language={"regex": "\U000E0001"}, format="smt")
        self.assertEqual(error.kind, "unsupported")

    def test_z3_reads_the_smt_format(self):
        term = self.export({"minus": [{"regex": r'["\\][^a]{2,}'}, {"regex": ".*b"}]}, "smt")
        script = "".join(f'(simplify (str.in_re "{word}" {term}))'
                         for word in ('""xy', r"\u{5c}xyz", '""xb', '""x'))
        done = subprocess.run(["z3", "-in"], input=script, capture_output=True, text=True)
        self.assertEqual(done.stdout.split(), ["true", "true", "false", "false"])

    def test_names_stay_text(self):
        symbols = ['"]; x -> y [label="', "a\\", r"\N\G\l", "<b>{c|d}</b>", "&lt;", "é"]
        states = ['s "0"', "(s1)", "<s2>", "true;", "s&amp;", "s 5"]
        language = automaton(
            {"symbols": symbols}, f"|{states[0]}|", states[-1:],
            *[(states[n - 1], [symbols[n]], f"|{states[n]}|") for n in range(6)])
        self.assertCountEqual(drawn(self.export(language, "dot")), symbols + states)
        again = json.loads(self.assert_reads_back(language, "json"))["automaton"]
        self.assertCountEqual([move["from"] for move in again["transitions"]], states)
        self.assert_reads_back(language, "mata")

        barred = {"mata": '@NFA-explicit\n%Initial "a|b"\n%Final "true"\n"a|b" "\x01" "true"\n'}
        self.assertCountEqual(drawn(self.export(barred, "dot")), ["a|b", "true", r"\x{1}"])
        self.assert_reads_back(barred, "json")

    def test_alternation_is_drawn(self):
        self.assertCountEqual(drawn(self.export(SYMBOLS, "dot")),
                              ["p", "q", "r", "and", "and", "true", "go, stop", "go", "go", "stop"])


class CommandLine(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def test_the_name_of_the_output_gives_the_format(self):
        for name in ("a.json", "a.mata", "a.smt2", "a.RE"):
            self.assertEqual(run_upto("export", "-o", self.folder / name, "(ab|c)+").returncode, 0)
            self.assertEqual(run_upto("equal", f"@{self.folder / name}", "(c|ab)+").stdout,
                             "holds\n")

    def test_a_picture(self):
        picture = self.folder / "$(it's) a.svg"
        self.assertEqual(run_upto("export", "-o", picture, "[a-z]+").returncode, 0)
        self.assertIn("[a-z]", texts_in(picture.read_bytes()))

    def test_a_failure_leaves_the_old_file(self):
        picture = self.folder / "old.svg"
        picture.write_text("old")
        for arguments, options, cause in [(["("], {}, "operand"),
                                          (["--format", "json", "a"], {}, "format dot"),
                                          (["a"], {"env": {"PATH": str(self.folder)}}, "graphviz")]:
            done = run_upto("export", "-o", picture, *arguments, **options)
            self.assertEqual((done.returncode, picture.read_text()), (2, "old"))
            self.assertIn(cause, done.stderr)
        self.assertIn("--format", run_upto("export", "-o", self.folder / "a.txt", "a").stderr)
        self.assertIn("cannot write", run_upto("export", "-o", self.folder / "no/a.re", "a").stderr)
