"""Counters and lengths, whose faults show only on words too long for brute force."""
import functools
import random
import unittest

import dfa
from support import ENGINES, ROUNDS, Daemon

CLASSES = ["a", "a", "b", "c", "ab", "bc", "abc", "abc"]
VERDICTS = {"union": max, "inter": min, "diff": lambda kept, removed: kept and not removed}


def random_tree(generator, depth, operators):
    if depth == 0:
        return "class", generator.choice(CLASSES)
    operator = generator.choice(["loop", "loop", "loop", "++", "++", "++", "union", *operators])
    first = random_tree(generator, depth - 1, operators)
    if operator != "loop":
        return operator, first, random_tree(generator, generator.randrange(depth), operators)
    least = generator.choice([0, 0, 0, 1, 1, 2, 3, 5, 7])
    return "loop", first, least, generator.choice([None, least, least + generator.randrange(8)])


def near_copy(generator, tree):
    """The same language in other words, or one that differs only at the edge of a counter."""
    match tree:
        case "class", _:
            return tree if generator.randrange(12) else ("class", generator.choice(CLASSES))
        case "loop", body, least, most:
            return generator.choice(near_loops(generator, near_copy(generator, body), least, most))
    return tree[0], near_copy(generator, tree[1]), near_copy(generator, tree[2])


def near_loops(generator, body, least, most):
    def loop(low, high, inner=body):
        return "loop", inner, low, high

    cut = generator.randint(0, least)
    rest = loop(least - cut, most and most - cut)
    return [loop(least, most), loop(least, most), loop(cut, most), loop(least, most and most + 1),
            ("++", loop(cut, cut), rest), ("++", rest, loop(cut, cut)),
            ("union", loop(least, least), loop(least + 1, most and max(most, least + 1) or None)),
            loop(least // 2, most and most // 2, loop(2, generator.choice([2, 3])))]


@functools.lru_cache(maxsize=1000)
def reference(tree):
    match tree:
        case "class", letters:
            return dfa.one_of(letters)
        case "loop", body, least, most:
            return dfa.repeat(reference(body), least, most)
        case "++", first, second:
            return dfa.concat(reference(first), reference(second))
    return dfa.product(reference(tree[1]), reference(tree[2]), VERDICTS[tree[0]])


def as_regex(tree):
    match tree:
        case "class", letters:
            return f"[{letters}]"
        case "loop", body, least, most:
            return f"(?:{as_regex(body)}){{{least},{'' if most is None else most}}}"
        case "++", first, second:
            return as_regex(first) + as_regex(second)
    return f"(?:{as_regex(tree[1])}|{as_regex(tree[2])})"


def as_term(tree):
    match tree:
        case "class", letters:
            return f'(re.range "{letters[0]}" "{letters[-1]}")'
        case "loop", body, least, None:
            return f"(re.++ ((_ re.^ {least}) {as_term(body)}) (re.* {as_term(body)}))"
        case "loop", body, least, most:
            return f"((_ re.loop {least} {most}) {as_term(body)})"
    return f"(re.{tree[0]} {as_term(tree[1])} {as_term(tree[2])})"


def near_pairs(seed, count, operators):
    """Yields two trees, the words that only the first has, and a generator."""
    generator = random.Random(seed)
    for _ in range(count * ROUNDS):
        left = random_tree(generator, generator.choice([2, 3, 3, 4]), operators)
        pair = generator.sample([left, near_copy(generator, left)], 2)
        try:
            yield *pair, reference(("diff", *pair)), generator
        except dfa.TooLarge:
            continue


def random_bounds(generator):
    """A constraint on the length of x, and the lengths that it allows."""
    low = generator.choice([0, 0, 120, 1000, 1_000_000]) + generator.randrange(40)
    high = low + generator.choice([0, 1, 2, 3, 300])
    size, factor = "(str.len x)", generator.choice([2, 3])
    return generator.choice([
        (f"(= {size} {low})", [low]),
        (f"(< {low} {size} {high})", range(low + 1, high)),
        (f"(and (>= {high} {size} {low}) (distinct {size} {low + 1}))",
         [length for length in range(low, high + 1) if length != low + 1]),
        (f"(<= {low} (* {factor} {size}) {high})", range(-(-low // factor), high // factor + 1)),
        (f"(and (not (< (- {high} {size}) 0)) (not (<= {size} {low})))", range(low + 1, high + 1)),
        (f"(or (= {size} {low}) (= {size} {high}))", [low, high])])


class Counters(unittest.TestCase):
    def setUp(self):
        self.client = self.enterContext(Daemon()).connect()

    def compare_inclusions(self, pairs, as_language):
        verdicts = []
        for left, right, difference, generator in pairs:
            for engine in ["auto", "antichain", generator.choice(ENGINES)]:
                question = {"left": as_language(left), "right": as_language(right),
                            "engine": engine, "limits": {"time_ms": 500}}
                result = self.client.call("check.subset", **question)
                verdicts.append(result["verdict"])
                if result["verdict"] == "holds":
                    self.assertTrue(difference.is_empty(), question)
                elif result["verdict"] == "fails":
                    self.assertTrue(difference.accepts(result["counterexample"]["word"]), question)
        self.assertGreater(min(map(verdicts.count, ["holds", "fails"])), len(verdicts) / 8)

    def test_regexes(self):
        self.compare_inclusions(near_pairs(1, 100, []), lambda tree: {"regex": as_regex(tree)})

    def test_boolean_operations_inside_counters(self):
        self.compare_inclusions(near_pairs(2, 100, ["inter", "diff"]),
                                lambda tree: {"smt": as_term(tree)})

    def test_lengths(self):
        answers = []
        for left, right, _, generator in near_pairs(3, 100, ["inter", "diff"]):
            tree = generator.choice([left, ("diff", left, right), ("loop", left, 0, None)])
            bounds, lengths = random_bounds(generator)
            try:
                expected = "sat" if any(map(reference(tree).has_length, lengths)) else "unsat"
            except dfa.TooLarge:
                continue
            script = (f"(reset)(declare-const x String)(assert (str.in_re x {as_term(tree)}))"
                      f"(assert {bounds})(check-sat)")
            result = self.client.call("smt.run", script=script, limits={"time_ms": 2000})
            answers.append(result["output"].strip())
            self.assertIn(answers[-1], [expected, "unknown"], script)
        self.assertGreater(min(map(answers.count, ["sat", "unsat"])), len(answers) / 8)


if __name__ == "__main__":
    unittest.main()
