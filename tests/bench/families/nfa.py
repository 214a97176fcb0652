import random
from dataclasses import dataclass, replace

from harness.cases import Case, family


@dataclass
class Nfa:
    size: int
    initial: list
    final: list
    moves: list  # of (source, letter, target)

    def mata(self, bits=0):
        def label(letter):
            literals = (f"{'' if letter >> bit & 1 else '!'}a{bit}" for bit in range(bits))
            return f"({' & '.join(literals)})" if bits else f"a{letter}"

        labels = {letter: label(letter) for letter in self.letters()}
        header = "@NFA-bits" if bits else "@NFA-explicit\n%Alphabet-auto"
        moves = "".join(f"q{p} {labels[letter]} q{q}\n" for p, letter, q in self.moves)
        return {"mata": f"{header}\n%Initial {names(self.initial)}\n%Final {names(self.final)}\n"
                        f"{moves}"}

    def timbuk(self):
        symbols = " ".join(f"a{letter}:1" for letter in self.letters())
        rules = [*(f"x -> q{state}" for state in self.initial),
                 *(f"a{letter}(q{p}) -> q{q}" for p, letter, q in self.moves)]
        return {"timbuk": "\n".join([f"Ops {symbols} x:0", "Automaton A",
                                     f"States {names(range(self.size))}",
                                     f"Final States {names(self.final)}", "Transitions", *rules])}

    def letters(self):
        return sorted({letter for _, letter, _ in self.moves})


def names(states):
    return " ".join(f"q{state}" for state in states)


def layered(size):
    """Like a model checker's set of configurations: many letters, few moves, mostly forwards."""
    generator = random.Random(size)
    moves = {(state, generator.randrange(24), min(size - 1, state + generator.randrange(40)))
             for state in range(size) for _ in range(6)}
    return Nfa(size, [0, 1, 2], [size - 1], sorted(moves))


def widened(nfa):
    """A renumbered copy with a few more moves, as the next step of a fixpoint would be."""
    generator = random.Random(nfa.size)
    number = generator.sample(range(nfa.size), nfa.size)
    added = [(p, generator.randrange(24), q)
             for p, _, q in generator.sample(nfa.moves, len(nfa.moves) // 50)]
    return Nfa(nfa.size, [number[state] for state in nfa.initial],
               [number[state] for state in nfa.final],
               sorted((number[p], letter, number[q]) for p, letter, q in nfa.moves + added))


@family("nfa/fixpoint-step", sizes=(100, 1000, 4000, 16_000), usual=4000)
def fixpoint_step(size):
    before = layered(size)
    return Case("check.subset", {"left": before.mata(), "right": widened(before).mata()}, "holds")


@family("nfa/fixpoint-step-bits", sizes=(100, 1000, 4000), usual=2000)
def fixpoint_step_over_bits(size):
    before = layered(size)
    return Case("check.subset", {"left": widened(before).mata(5), "right": before.mata(5)})


@family("nfa/word-list", sizes=(100, 1000, 5000), usual=2000)
def word_list(size):
    """One state starts every word, and so has a move for each."""
    generator = random.Random(size)
    moves = [(6 * word + step + 1 if step else 0, generator.randrange(20),
              6 * word + step + 2 if step < 6 else 1) for word in range(size) for step in range(7)]
    words = Nfa(6 * size + 2, [0], [1], moves)
    return Case("check.equal", {"left": words.mata(), "right": words.mata()}, "holds")


def tabakov_vardi(size, density):
    """Two sets of initial states of one random automaton, all of whose states accept."""
    generator = random.Random(size)
    moves = sorted((pair // size, letter, pair % size) for letter in range(2)
                   for pair in generator.sample(range(size * size), int(density * size)))
    left = Nfa(size, generator.sample(range(size), size // 20), list(range(size)), moves)
    right = replace(left, initial=generator.sample(range(size), size // 20))
    return Case("check.equal", {"left": left.mata(), "right": right.mata()})


@family("nfa/random-sparse", sizes=(40, 80, 160, 320))
def random_sparse(size):
    return tabakov_vardi(size, 1.25)


@family("nfa/random-dense", sizes=(40, 80, 160, 320))
def random_dense(size):
    return tabakov_vardi(size, 2)


@family("nfa/reduce", usual=4000)
def reduce_layered(size):
    return Case("reduce", {"language": layered(size).mata(), "method": "greedy"})


@family("read/mata-explicit", usual=10_000)
def read_explicit(size):
    return Case("define", {"name": "read", "language": layered(size).mata()})


@family("read/mata-bits", usual=4000)
def read_bits(size):
    return Case("define", {"name": "read", "language": layered(size).mata(5)})


@family("read/mata-afa", usual=4000)
def read_alternating(size):
    lines = (f"q{state} (a{state % 7} & q{state + 1} & q{state // 2}) | (!a0 & q{state})"
             for state in range(size))
    text = "\n".join(["@AFA-bits", "%Initial q0", "%Final !q0", *lines])
    return Case("define", {"name": "read", "language": {"mata": text}})


@family("read/timbuk", usual=10_000)
def read_timbuk(size):
    return Case("define", {"name": "read", "language": layered(size).timbuk()})
