import random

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


@family("ltlf/endless", sizes=(2, 10, 40, 160))
def endless_period(size):
    """Written for infinite traces: the period never lets a finite one end."""
    pause = " & ".join("X " * delay + "!tick" for delay in range(1, size))
    return satisfiability(["tick", f"G(tick -> {pause} & {'X ' * size}tick)"], False)


@family("ltlf/process", sizes=(2, 8, 16, 32))
def process_model(size):
    """Declare constraints of `size` stages in a row, each a choice between two activities."""
    pick = random.Random(size)
    stages = [(f"a{number}", f"b{number}") for number in range(size)]
    rules = [f"(F {first} | F {second}) & !(F {first} & F {second})" for first, second in stages]
    for number, stage in enumerate(stages):
        for activity in stage:
            rules.append(f"!F({activity} & X F {activity})")
            earlier = [other for before in stages[:number] for other in before]
            rules += [f"G({activity} -> !F {other})" for other in earlier]
            rules += [f"G({other} -> !X {activity})" for other in earlier[:-2]
                      if pick.random() < 0.5]
    pick.shuffle(rules)
    return satisfiability(rules, True)


@family("read/ltlf", usual=1000)
def read_formula(size):
    return Case("define", {"name": "read", **satisfiability(responses(size), True).params})
