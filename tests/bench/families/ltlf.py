from harness.cases import Case, family


def satisfiability(conjuncts, is_satisfiable):
    formula = " & ".join(f"({conjunct})" for conjunct in conjuncts)
    return Case("check.empty", {"language": {"ltlf": formula}},
                "fails" if is_satisfiable else "holds")


def responses(size):
    return [f"G(p{number} -> F p{number + 1})" for number in range(size)]


@family("ltlf/responses", sizes=(5, 20, 80, 320), usual=100)
def chain_of_responses(size):
    return satisfiability(["p0", *responses(size)], True)


@family("ltlf/broken-responses", sizes=(5, 20, 80, 320))
def broken_chain_of_responses(size):
    return satisfiability(["p0", *responses(size), f"G !p{size}"], False)


@family("ltlf/counter", sizes=(2, 4, 6, 8))
def binary_counter(size):
    """The shortest trace has 2^size steps."""
    bits = [f"b{number}" for number in range(size)]
    carries = [" & ".join(["true", *bits[:number]]) for number in range(size)]
    steps = [f"G(X true -> (X {bit} <-> ({bit} <-> !({carry}))))"
             for bit, carry in zip(bits, carries)]
    return satisfiability([*(f"!{bit}" for bit in bits), *steps, f"F({' & '.join(bits)})"], True)


@family("read/ltlf", usual=1000)
def read_formula(size):
    return Case("define", {"name": "read", **satisfiability(responses(size), True).params})
