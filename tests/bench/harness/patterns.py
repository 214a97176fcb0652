"""Regular expressions over small letters, which each tool gets in its own notation."""
from dataclasses import dataclass
from typing import Callable

from harness.cases import Case


class Positions:
    """A position automaton under construction."""

    def __init__(self):
        self.letters = [""]  # position 0 is the start
        self.follows = set()

    def join(self, left, right):
        """Both are (accepts the empty word, first positions, last positions)."""
        self.follows.update((last, first) for last in left[2] for first in right[1])
        return (left[0] and right[0], left[1] + right[1] if left[0] else left[1],
                left[2] + right[2] if right[0] else right[2])


@dataclass
class Pattern:
    regex: str
    term: str
    place: Callable[[Positions], tuple]

    def automaton(self):
        positions = Positions()
        _, _, lasts = positions.join((False, [0], [0]), self.place(positions))
        moves = "".join(f"q{source} {letter} q{target}\n"
                        for source, target in sorted(positions.follows)
                        for letter in positions.letters[target])
        final = " ".join(f"q{last}" for last in lasts)
        return f"@NFA-explicit\n%Alphabet-auto\n%Initial q0\n%Final {final}\n{moves}"


def between(first, last):
    def place(positions):
        positions.letters.append("".join(map(chr, range(ord(first), ord(last) + 1))))
        return False, [len(positions.letters) - 1], [len(positions.letters) - 1]
    return Pattern(f"[{first}-{last}]", f'(re.range "{first}" "{last}")', place)


def sequence(*parts):
    def place(positions):
        whole = (True, [], [])
        for part in parts:
            whole = positions.join(whole, part.place(positions))
        return whole
    return Pattern("".join(part.regex for part in parts),
                   f"(re.++ {' '.join(part.term for part in parts)})", place)


def word(text):
    def place(positions):
        return sequence(*(between(letter, letter) for letter in text)).place(positions)
    return Pattern(text, f'(str.to_re "{text}")', place)


def either(*parts):
    def place(positions):
        empties, firsts, lasts = zip(*(part.place(positions) for part in parts))
        return (any(empties), [first for some in firsts for first in some],
                [last for some in lasts for last in some])
    return Pattern(f"(?:{'|'.join(part.regex for part in parts)})",
                   f"(re.union {' '.join(part.term for part in parts)})", place)


def star(body):
    def place(positions):
        inner = body.place(positions)
        positions.join(inner, inner)
        return True, inner[1], inner[2]
    return Pattern(f"(?:{body.regex})*", f"(re.* {body.term})", place)


def times(body, count):
    return Pattern(f"(?:{body.regex}){{{count}}}", f"((_ re.loop {count} {count}) {body.term})",
                   sequence(*[body] * count).place)


def question(kind, patterns, expect):
    """`equal` or `subset` of two patterns, or `empty` of the intersection of any number."""
    languages = [{"regex": pattern.regex} for pattern in patterns]
    members = [f"(str.in_re w {pattern.term})" for pattern in patterns]
    if kind == "empty":
        params, refutation = {"language": {"and": languages}}, f"(and {' '.join(members)})"
    else:
        params = {"left": languages[0], "right": languages[1]}
        refutation = f"(not ({'=' if kind == 'equal' else '=>'} {' '.join(members)}))"
    script = f"(set-logic QF_S)\n(declare-const w String)\n(assert {refutation})\n(check-sat)\n"
    return Case(f"check.{kind}", params, expect, script,
                [pattern.automaton() for pattern in patterns])
