"""Minimal deterministic automata over a, b and c: a slow, exact reference for long words."""
from typing import NamedTuple

LETTERS = "abc"
MOST_STATES = 1500


class TooLarge(Exception):
    pass


class Dfa(NamedTuple):
    """State 0 is initial, and the numbering is canonical, so equal languages compare equal."""
    moves: tuple
    final: tuple

    def accepts(self, word):
        state = 0
        for letter in word:
            state = self.moves[state][LETTERS.index(letter)]
        return self.final[state]

    def is_empty(self):
        return not any(self.final)

    def has_length(self, length):
        layers = [frozenset([0])]
        while len(layers) <= length:
            layer = frozenset(target for state in layers[-1] for target in self.moves[state])
            if layer in layers:
                entry = layers.index(layer)
                length = entry + (length - entry) % (len(layers) - entry)
            else:
                layers.append(layer)
        return any(self.final[state] for state in layers[length])


def explore(start, step, is_final):
    states, numbers, moves = [start], {start: 0}, []
    for state in states:
        targets = [step(state, letter) for letter in range(len(LETTERS))]
        for target in targets:
            if numbers.setdefault(target, len(states)) == len(states):
                states.append(target)
        moves.append(tuple(numbers[target] for target in targets))
        if len(states) > MOST_STATES:
            raise TooLarge
    return Dfa(tuple(moves), tuple(bool(is_final(state)) for state in states))


def minimal(start, step, is_final):
    dfa = explore(start, step, is_final)
    blocks, count = dfa.final, 0
    while len(set(blocks)) > count:
        count, names = len(set(blocks)), {}
        blocks = [names.setdefault((block, *(blocks[target] for target in row)), len(names))
                  for block, row in zip(blocks, dfa.moves)]
    member = {block: state for state, block in enumerate(blocks)}
    return explore(blocks[0], lambda block, letter: blocks[dfa.moves[member[block]][letter]],
                   lambda block: dfa.final[member[block]])


def one_of(letters):
    return minimal(0, lambda state, letter: 1 if state == 0 and LETTERS[letter] in letters else 2,
                   lambda state: state == 1)


def product(left, right, verdict):
    return minimal((0, 0),
                   lambda pair, letter: (left.moves[pair[0]][letter], right.moves[pair[1]][letter]),
                   lambda pair: verdict(left.final[pair[0]], right.final[pair[1]]))


def concat(left, right):
    def entered(state, rest):
        return state, frozenset(rest | {0} if left.final[state] else rest)

    def step(pair, letter):
        return entered(left.moves[pair[0]][letter], {right.moves[old][letter] for old in pair[1]})

    return minimal(entered(0, set()), step, lambda pair: any(right.final[old] for old in pair[1]))


def plus(body):
    def is_final(states):
        return any(body.final[state] for state in states)

    def step(states, letter):
        return frozenset(body.moves[state][letter]
                         for state in (states | {0} if is_final(states) else states))

    return minimal(frozenset([0]), step, is_final)


EMPTY_WORD = minimal(True, lambda *_: False, bool)


def repeat(body, least, most):
    """`most` is None for no bound."""
    optional = product(plus(body) if most is None else body, EMPTY_WORD, max)
    result = EMPTY_WORD
    for part in [body] * least + [optional] * (1 if most is None else most - least):
        result = concat(result, part)
    return result
