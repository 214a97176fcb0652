from harness.cases import Case, family


def automaton(initial, final, moves):
    transitions = [{"from": source, "guard": guard, "to": target}
                   for source, guard, target in moves]
    return {"automaton": {"alphabet": {"smt": {"c": "Int"}}, "initial": initial, "final": final,
                          "transitions": transitions}}


def deadline(name, size):
    """A positive number comes `size` steps after each even one, if the word is that long."""
    moves = [(f"{name}0", "(= (mod c 2) 0)", f"(and {name}0 {name}1)"),
             (f"{name}0", "(= (mod c 2) 1)", f"{name}0"), (f"{name}{size}", "(> c 0)", "true"),
             *((f"{name}{step}", "true", f"{name}{step + 1}") for step in range(1, size))]
    return automaton(f"{name}0", [f"{name}{step}" for step in range(size + 1)], moves)


@family("safa/deadlines", sizes=(4, 8, 16, 64))
def deadlines(size):
    return Case("check.equal", {"left": deadline("p", size), "right": deadline("q", size)}, "holds")


@family("read/automaton", usual=2000)
def read_automaton(size):
    return Case("define", {"name": "read", "language": deadline("p", size)})
