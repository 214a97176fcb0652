import random
import string

from harness.cases import Case, family
from harness.patterns import between, either, question, sequence, star, times, word

A_OR_B = between("a", "b")
LETTER = between("a", "z")


def words(count):
    generator = random.Random(count)
    return ["".join(generator.choices(string.ascii_lowercase, k=8)) for _ in range(count)]


def from_the_end(letter, distance):
    return sequence(star(A_OR_B), word(letter), times(A_OR_B, distance))


@family("regex/from-the-end-equal", sizes=(4, 8, 16, 64, 256))
def from_the_end_equal(size):
    """The deterministic automata have 2^size states."""
    blocks = star(sequence(star(word("a")), star(word("b"))))
    other = sequence(blocks, word("a"), times(A_OR_B, size))
    return question("equal", [from_the_end("a", size), other], "holds")


@family("regex/from-the-end-clash", sizes=(4, 8, 16, 64, 256))
def from_the_end_clash(size):
    return question("empty", [from_the_end("a", size), from_the_end("b", size)], "holds")


@family("regex/all-keywords", sizes=(2, 3, 4, 6, 8))
def all_keywords(size):
    """A word must hold each keyword, in any order."""
    return question("empty", [sequence(star(LETTER), word(keyword), star(LETTER))
                              for keyword in words(size)], "fails")


@family("regex/word-list", sizes=(10, 100, 1000, 5000), usual=1000)
def word_list(size):
    return question("subset", [either(*map(word, words(size))), times(LETTER, 8)], "holds")


@family("regex/counter", sizes=(10, 100, 1000, 5000), usual=1000)
def counter(size):
    return question("subset", [times(word("ab"), 2 * size), star(word("abab"))], "holds")


@family("read/regex", usual=2000)
def read_regex(size):
    pattern = "|".join(rf"{keyword}\d+(?:\.[a-f]{{2,4}})?" for keyword in words(size))
    return Case("define", {"name": "read", "language": {"regex": pattern}})
