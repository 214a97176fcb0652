"""The dialects python, ecma and posix, compared with the real matchers on random patterns."""
import itertools
import json
import os
import random
import re
import subprocess
import tempfile
import unittest
import warnings

from support import PATIENCE_S, Daemon, request

# UPTO_ROUNDS multiplies the number of patterns, for a longer run.
ROUNDS = int(os.environ.get("UPTO_ROUNDS", 1))

SHARED_PIECES = (r"a a b A 1 - é [ [ [^ ] ] ( ( ) ) | * + ? { } {2} {1,} {,2} {0} , . ^ $ : \ "
                 r"\b \B \w \W \s \S \- \] \. a-b").split() + [" "]
PERL_PIECES = r"(?: (?= (?! (?<= (?<! \d \D \x61 \u00e9 \0 \141 \12 \8 \n \v".split() + ["\n"]

NODE_SCRIPT = """
const {cases, words} = JSON.parse(require("fs").readFileSync(0, "utf8"));
console.log(JSON.stringify(cases.map(({regex, flags, match}) => {
  try {
    new RegExp(regex, flags);
  } catch {
    return null;
  }
  const source = match === "full" ? `(?<![\\\\s\\\\S])(?:${regex})(?![\\\\s\\\\S])` : regex;
  return words.filter((word) => new RegExp(source, flags).test(word));
})));
"""


def all_words(letters, longest):
    return ["".join(word) for length in range(longest + 1)
            for word in itertools.product(letters, repeat=length)]


class Grammar:
    """Well-formed patterns, rich in assertions."""

    def __init__(self, seed, anchors, groups, suffixes):
        self.random = random.Random(seed)
        self.anchors, self.groups, self.suffixes = anchors, groups, suffixes

    def choice(self, depth):
        return "|".join(self.sequence(depth) for _ in range(self.random.choice([1, 1, 1, 2])))

    def sequence(self, depth):
        return "".join(self.piece(depth) for _ in range(self.random.randint(1, 3)))

    def piece(self, depth):
        pick = self.random.choice
        if self.random.random() < 0.2:
            return pick(self.anchors)
        text = pick(["a", "a", "b", " ", ".", "[ab]", "[^a]", r"\w", r"\s", "B"])
        if depth > 0 and self.random.random() < 0.35:
            opening = pick(self.groups)
            text = opening + self.choice(depth - 1) + ")"
            if opening[-1] in "=!":
                return text
        if self.random.random() < 0.35:
            text += pick(["*", "+", "?", "{2}", "{0,2}", "{2,}"]) + pick(self.suffixes)
        return text


def cases_of(dialect, patterns, flags):
    pick = random.Random(1).choice
    return [{"regex": pattern, "dialect": dialect, "flags": pick(flags),
             "match": pick(["full", "search"])} for pattern in patterns]


def soups(pieces, count):
    """Pieces of syntax in any order, for the corners of the grammar."""
    generator = random.Random(2)
    return ["".join(generator.choices(pieces, k=generator.randint(1, 6))) for _ in range(count)]


def python_matches(cases, words):
    for case in cases:
        flags = sum(re.RegexFlag[flag.upper()] for flag in case["flags"])
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                compiled = re.compile(case["regex"], flags)
            matches = compiled.fullmatch if case["match"] == "full" else compiled.search
            yield [word for word in words if matches(word)]
        except (re.error, ValueError, SystemError):
            yield None


def node_matches(cases, words):
    return json.loads(subprocess.run(
        ["node", "-e", NODE_SCRIPT], input=json.dumps({"cases": cases, "words": words}),
        capture_output=True, text=True, check=True, timeout=PATIENCE_S * ROUNDS).stdout)


def grep_matches(cases, words):
    with tempfile.NamedTemporaryFile("w") as lines:
        print(*words, sep="\n", file=lines, flush=True)
        for case in cases:
            options = "-E" + case["flags"] + ("x" if case["match"] == "full" else "")
            run = subprocess.run(["grep", options, "-e", case["regex"], lines.name], text=True,
                                 capture_output=True, env={**os.environ, "LC_ALL": "C"})
            # What grep warns of, POSIX leaves undefined.
            is_defined = run.returncode < 2 and "at start of expression" not in run.stderr
            yield run.stdout.split("\n")[:-1] if is_defined else None


def one_of(words):
    escaped = ("".join(f"\\x{{{ord(letter):X}}}" for letter in word) for word in words)
    return {"regex": "|".join(["(?!)", *escaped])}


class DialectTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.client = cls.enterClassContext(Daemon()).connect()

    def compare(self, cases, words, matcher, least_share):
        """Of `words`, each pattern must accept just those that the real matcher does."""
        self.client.call("define", name="words", language=one_of(words))
        compared, faults = 0, []
        for case, matched in zip(cases, matcher(cases, words)):
            if matched is None:
                continue
            self.client.send(request("check.equal", {"left": {"and": [case, "words"]},
                                                     "right": one_of(matched)}))
            reply = self.client.receive()
            if "result" in reply:
                compared += 1
                if reply["result"]["verdict"] != "holds":
                    faults.append((case, reply["result"].get("counterexample")))
            elif reply["error"]["data"]["kind"] != "unsupported":
                faults.append((case, reply["error"]["message"]))
        self.assertFalse(faults, "\n" + "\n".join(map(str, faults[:30])))
        self.assertGreater(compared, least_share * len(cases))

    def test_python_assertions(self):
        grammar = Grammar(0, r"^ $ \b \B \A \Z (?<=a) (?<!\s) (?<=\b.) (?<!a$)".split(),
                          "( (?: (?= (?! (?> (?s: (?m:".split(), ["", "", "?", "+"])
        patterns = [grammar.choice(2) for _ in range(250 * ROUNDS)]
        self.compare(cases_of("python", patterns, ["", "", "m", "s", "i"]),
                     all_words("ab \n", 3), python_matches, 0.8)

    def test_python_syntax(self):
        pieces = SHARED_PIECES + PERL_PIECES + r"(?i) (?x) (?a: (?-i: (?P<n> (?#a) # \Z".split()
        self.compare(cases_of("python", soups(pieces, 1500 * ROUNDS), ["", "", "i", "x", "a"]),
                     all_words("abA1 -]{éÉ\n", 2), python_matches, 0.2)

    def test_ecma_assertions(self):
        grammar = Grammar(0, r"^ $ \b \B".split(), "( (?: (?= (?! (?<= (?<!".split(), ["", "?"])
        patterns = [grammar.choice(2) for _ in range(250 * ROUNDS)]
        self.compare(cases_of("ecma", patterns, ["", "u", "m", "s", "i", "y"]),
                     all_words("ab \n", 3), node_matches, 0.95)

    def test_ecma_syntax(self):
        pieces = SHARED_PIECES + PERL_PIECES + r"(?<n> \k \c \cJ \u{61} \p{Lu} \P{Ll} /".split()
        self.compare(cases_of("ecma", soups(pieces, 1500 * ROUNDS), ["", "", "i", "u", "iu"]),
                     all_words("abA1 -]{éÉ\n\\", 2), node_matches, 0.2)

    def test_posix_assertions(self):
        grammar = Grammar(0, r"^ $ \b \B \< \>".split(), ["("], ["", "", "?"])
        patterns = [grammar.choice(2) for _ in range(150 * ROUNDS)]
        self.compare(cases_of("posix", patterns, ["", "", "i"]),
                     all_words("ab ", 4), grep_matches, 0.95)

    def test_posix_syntax(self):
        pieces = [piece for piece in SHARED_PIECES if piece.isascii()]
        pieces += r"[:alpha:] [:upper:] [.a.] [=b=] \< \> \` \d".split()
        # grep -x wraps the pattern in brackets, which a stray one would close.
        cases = [{**case, "match": "search"}
                 for case in cases_of("posix", soups(pieces, 400 * ROUNDS), ["", "", "i"])]
        self.compare(cases, all_words("abA1 -]{)\\", 2), grep_matches, 0.3)

    def test_classes_and_case_across_unicode(self):
        characters = [chr(code) for code in (*range(0x250), *range(0x370, 0x530), 0x1680, 0x180E,
                                             0x1E9E, 0x1FBE, 0x2028, 0x2126, 0x212A, 0xFEFF)]
        patterns = [r"\w", r"\W", r"\s", r"\d", ".", "[a-z]", "[^k]", "i", "ß", "ſ", "µ", "[À-ÿ]",
                    "[α-ω]", "ǅ", "İ", "ı", r"[^\W]"]
        for dialect, matcher, all_flags in (("python", python_matches, ["", "i", "ai"]),
                                            ("ecma", node_matches, ["", "i", "iu"])):
            cases = [{"regex": pattern, "dialect": dialect, "flags": flags, "match": "full"}
                     for pattern in patterns for flags in all_flags]
            with self.subTest(dialect):
                self.compare(cases, characters, matcher, 0.99)

    def test_printed_guards_read_alike_everywhere(self):
        characters = [*map(chr, range(0x100)), "Ж", "😀", "\u2028"]
        generator = random.Random(3)
        guards, expected = [], []
        for _ in range(150):
            members = generator.sample(r"\^-[]&~|.$*/ az" + "\n\0\x7fé😀", generator.randint(1, 5))
            negated = generator.random() < 0.3
            escaped = one_of(["".join(members)])["regex"][5:]
            language = {"regex": "[" + "^" * negated + escaped + "]"}
            answer = self.client.call("check.empty", language=language)
            guards += answer["counterexample"]["guards"]
            expected.append([one for one in characters if (one in members) != negated])
        for flags, matcher in (("", python_matches), ("u", node_matches)):
            cases = [{"regex": guard, "flags": flags, "match": "full"} for guard in guards]
            self.assertEqual(list(matcher(cases, characters)), expected)
