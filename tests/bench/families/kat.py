from harness.cases import Case, family


def program(statements, size):
    return {"kat": ";".join(f"({statement})" for statement in statements),
            "tests": [f"b{number}" for number in range(size)]}


def loops(size):
    return program((f"while b{number} do p{number}" for number in range(size)), size)


@family("kat/unrolled-loops", sizes=(2, 8, 32, 128))
def unrolled_loops(size):
    unrolled = (f"if b{number} then {{p{number}; while b{number} do p{number}}} else 1"
                for number in range(size))
    return Case("check.equal", {"left": loops(size), "right": program(unrolled, size)}, "holds")


@family("kat/swapped-branches", sizes=(4, 40, 400), usual=100)
def swapped_branches(size):
    left = program((f"if b{number} then p else q" for number in range(size)), size)
    right = program((f"if !b{number} then q else p" for number in range(size)), size)
    return Case("check.equal", {"left": left, "right": right}, "holds")


@family("read/kat", usual=500)
def read_program(size):
    return Case("define", {"name": "read", "language": loops(size)})
