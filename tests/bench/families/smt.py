from harness.cases import Case, family
from harness.patterns import between, sequence, star, times, word


def script(commands, expect):
    text = "\n".join(["(set-logic QF_SLIA)", *commands, "(check-sat)\n" if expect else ""])
    return Case("smt.run", {"script": text}, expect)


def fields(size):
    for number in range(size):
        shape = sequence(word(f"id{number}"), times(between("0", "9"), 4), star(between("a", "f")))
        yield f"(declare-const field{number} String)"
        yield f"(assert (str.in_re field{number} {shape.term}))"
        yield f"(assert (> (str.len field{number}) 12))"


@family("smt/fields", sizes=(3, 10, 30, 100, 300), usual=300)
def independent_fields(size):
    return script(fields(size), "sat")


@family("smt/length-parity", sizes=(10, 100, 1000, 10_000), usual=1000)
def length_parity(size):
    return script(["(declare-const w String)", f"(assert (str.in_re w {star(word('ab')).term}))",
                   f"(assert (= (str.len w) {2 * size + 1}))"], "unsat")


@family("smt/forbidden-factors", sizes=(2, 4, 8, 16, 32))
def forbidden_factors(size):
    """A run of `size` letters a holds each shorter run."""
    anything = star(between("a", "c"))
    runs = [sequence(anything, times(word("a"), length), anything).term
            for length in range(1, size + 1)]
    lacks_one = " ".join(f"(not (str.in_re w {run}))" for run in runs)
    return script(["(declare-const w String)", f"(assert (str.in_re w {runs[-1]}))",
                   f"(assert (or {lacks_one}))"], "unsat")


@family("read/smt", usual=1000)
def read_script(size):
    return script(fields(size), None)
