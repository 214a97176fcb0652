"""Learns the minimal automaton of a regex by asking questions, with upto as the teacher.

    python3 learner.py '(0|1(01*0)*1)*'

This is Angluin's L*, with Rivest and Schapire's binary search in counterexamples. The target is
defined in the session once, and is only a name from then on. The learner is not told the
alphabet: each new letter comes from a counterexample, and stands for all that are not yet told
apart from it. So classes such as \\d or [^@] cost only as many letters as they have ranges.
"""
import bisect
import sys

import upto
from upto import calls

LAST_CHARACTER = 0x10FFFF


class Teacher:
    def __init__(self, client: upto.Client, target: upto.LanguageLike) -> None:
        self.client = client
        self.target = client.define("target", target)
        self.answers: dict[str, bool] = {}
        self.hypotheses = 0

    def accepts(self, words: list[str]) -> list[bool]:
        """Membership queries, pipelined."""
        new = list(set(words) - self.answers.keys())
        verdicts = self.client.batch(calls.member(self.target, word) for word in new)
        self.answers.update(zip(new, map(bool, verdicts)))
        return [self.answers[word] for word in words]

    def counterexample(self, hypothesis: upto.Language) -> str | None:
        """An equivalence query."""
        self.hypotheses += 1
        verdict = self.client.equal(hypothesis, self.target, shortest=True)
        if verdict:
            return None
        assert verdict.counterexample and isinstance(verdict.counterexample.word, str)
        return verdict.counterexample.word


class Learner:
    def __init__(self, teacher: Teacher) -> None:
        self.teacher = teacher
        self.states = [""]  # a word that leads to each
        self.suffixes = [""]  # they tell the states apart
        self.letters = ["\0"]  # each stands for the range up to the next
        self.moves: list[list[int]] = []

    def rows(self, prefixes: list[str]) -> list[tuple[bool, ...]]:
        width = len(self.suffixes)
        cells = self.teacher.accepts([word + end for word in prefixes for end in self.suffixes])
        return [tuple(cells[start:start + width]) for start in range(0, len(cells), width)]

    def close_table(self) -> None:
        known = {row: state for state, row in enumerate(self.rows(self.states))}
        self.moves = []
        for word in self.states:  # which grows
            successors = [word + letter for letter in self.letters]
            rows = self.rows(successors)
            for successor, row in zip(successors, rows):
                if known.setdefault(row, len(self.states)) == len(self.states):
                    self.states.append(successor)
            self.moves.append([known[row] for row in rows])

    def state_after(self, word: str) -> str:
        state = 0
        for character in word:
            state = self.moves[state][bisect.bisect(self.letters, character) - 1]
        return self.states[state]

    def hypothesis(self) -> upto.Language:
        starts = [*map(ord, self.letters[1:]), LAST_CHARACTER + 1]
        ends = [0xD7FF if start == 0xE000 else start - 1 for start in starts]  # no surrogates
        guards = [f"[\\x{{{ord(letter):x}}}-\\x{{{end:x}}}]"
                  for letter, end in zip(self.letters, ends)]
        accepting = self.teacher.accepts(self.states)
        return upto.automaton(
            "unicode", "q0", [f"q{state}" for state, final in enumerate(accepting) if final],
            [(f"q{state}", guard, f"q{target}") for state, targets in enumerate(self.moves)
             for guard, target in zip(guards, targets)])

    def refine(self, word: str) -> None:
        """Finds a step at which the hypothesis goes wrong, and adds a suffix or a letter."""
        def outcome(prefix: str, suffix: str) -> bool:
            return self.teacher.accepts([prefix + suffix])[0]

        truth = outcome("", word)
        step = bisect.bisect(range(len(word) + 1), False, key=lambda length: truth != outcome(
            self.state_after(word[:length]), word[length:])) - 1
        state, character, suffix = self.state_after(word[:step]), word[step], word[step + 1:]
        letter = self.letters[bisect.bisect(self.letters, character) - 1]
        if outcome(state + letter, suffix) == truth:
            self.suffixes.append(suffix)
            return
        # The two characters differ, so a range ends somewhere between them.
        between = [code for code in range(ord(letter), ord(character) + 1)
                   if not 0xD800 <= code <= 0xDFFF]
        first = bisect.bisect(between, False,
                              key=lambda code: outcome(state + chr(code), suffix) == truth)
        bisect.insort(self.letters, chr(between[first]))

    def learn(self) -> upto.Language:
        while True:
            self.close_table()
            hypothesis = self.hypothesis()
            word = self.teacher.counterexample(hypothesis)
            if word is None:
                return hypothesis
            self.refine(word)


def main(pattern: str) -> None:
    with upto.start() as client:
        teacher = Teacher(client, pattern)
        learner = Learner(teacher)
        learner.learn()
    print(f"{len(learner.states)} states, reached by {learner.states}")
    print(f"{len(teacher.answers)} membership and {teacher.hypotheses} equivalence queries")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("usage: learner.py REGEX")
    main(sys.argv[1])
