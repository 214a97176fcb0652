"""Seeded random languages over a, b and c, each with a slow membership test, and a fixed zoo."""
import itertools
import re

SHORT_WORDS = ["".join(word) for n in range(6) for word in itertools.product("abc", repeat=n)]


def random_regex(random, size):
    if size == 0:
        return random.choice(["a", "b", "c", "[ab]", "[bc]", "ab", "()"])
    left = random.randrange(size)
    first, second = random_regex(random, left), random_regex(random, size - 1 - left)
    return random.choice([f"{first}{second}", f"{first}{second}", f"({first}|{second})",
                          f"({first})*{second}", f"({first})?{second}",
                          f"({first}){{2,3}}{second}"])


def random_language(random, depth):
    """A language, and its words among SHORT_WORDS."""
    if depth == 0:
        regex = random_regex(random, random.randrange(5))
        if random.random() < 0.15:
            regex = f"(?!{random_regex(random, 1)}){regex}"
        return {"regex": regex}, {word for word in SHORT_WORDS if re.fullmatch(regex, word)}
    left, kept = random_language(random, depth - 1)
    right, other = random_language(random, random.randrange(depth))
    return random.choice([
        ({"and": [left, right]}, kept & other),
        ({"or": [left, right]}, kept | other),
        ({"minus": [left, right]}, kept - other),
        ({"and": [{"regex": "[abc]*"}, {"not": left}]}, set(SHORT_WORDS) - kept),
        ({"reverse": left}, {word[::-1] for word in kept}),
        ({"concat": [left, right]},
         {word for word in SHORT_WORDS
          if any(word[:n] in kept and word[n:] in other for n in range(len(word) + 1))})])


def automaton(alphabet, initial, final, *moves):
    return {"automaton": {
        "alphabet": alphabet, "initial": initial, "final": final,
        "transitions": [{"from": source, "guard": guard, "to": to} for source, guard, to in moves]}}


def list_of(alphabet, guard):
    """Any number of letters of `guard`."""
    return automaton(alphabet, "more", ["more"], ("more", guard, "more"))


NUMBERS = list_of({"words": "unicode"}, {"regex": "[0-9]+"})
SYMBOLS = automaton({"symbols": ["go", "stop", "idle"]}, "(and p q)", ["p", "r"],
                    ("p", ["go", "stop"], "p"), ("q", ["go"], "(or q (and p r))"),
                    ("r", ["stop"], "true"))
INTEGERS = {"ltlf": "G({(> x 0)} -> F {(= (mod x 2) 0)})", "alphabet": {"smt": {"x": "Int"}}}
PROGRAM = {"kat": "while b do {p; if c then q}", "tests": ["b", "c"]}

# An infinite language over each kind of alphabet.
ZOO = {
    "unicode": {"minus": [{"regex": r"\w+@é[^\n]*"}, {"regex": "foo", "match": "search"}]},
    "symbols": SYMBOLS,
    "props": {"ltlf": "G(request -> F grant) & (busy U !busy)"},
    "smt": INTEGERS,
    "kat": PROGRAM,
    "not kat": {"not": PROGRAM},
    "words": NUMBERS,
    "words of symbols": list_of({"words": {"symbols": []}}, SYMBOLS),
    "words of traces": list_of({"words": {"props": []}}, {"ltlf": "G a"}),
    "words of integers": list_of({"words": {"smt": {"x": "Int"}}}, INTEGERS),
    "words of runs": list_of({"words": {"kat": {}}}, {"not": PROGRAM}),
    "words of words": list_of({"words": {"words": "unicode"}}, NUMBERS),
}
