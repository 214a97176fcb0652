"""Shows each reader and each easy family at its usual size, and at ten times that."""
import argparse
import json
import sys

from harness.cases import families_matching
from harness.measure import run_upto

COLUMNS = "{:28} {:>8} {:>9} {:>6} {:>9} {:>9} {:>6} {:>7} {:>7}"


def measure(case, options):
    """(kilobytes of input, the quickest run); None after a complaint."""
    runs = []
    for _ in range(options.repeat):
        runs.append(run_upto(case, options.limit))
        if not runs[-1].solved or case.expect not in (None, runs[-1].answer):
            print(f"FAULT: {runs[-1].answer}: {runs[-1].detail}")
            return None
    return len(json.dumps(case.params)) / 1000, min(runs, key=lambda run: run.seconds)


def print_growth(family, options):
    """Says whether both sizes got the right answer."""
    measured = [measure(family.make(size), options) for size in (family.usual, 10 * family.usual)]
    if None in measured:
        print(f"{family.name}: not measured")
        return False
    (small_kb, small), (large_kb, large) = measured
    print(COLUMNS.format(family.name, family.usual, f"{small_kb:.1f}", f"{large_kb / small_kb:.1f}",
                         f"{small.seconds * 1000:.2f}", f"{large.seconds * 1000:.2f}",
                         f"{large.seconds / small.seconds:.1f}",
                         f"{small.peak_mb - small.idle_mb:.1f}",
                         f"{large.peak_mb - large.idle_mb:.1f}"), flush=True)
    return True


def main():
    parser = argparse.ArgumentParser(prog="./dev bench growth", description=__doc__)
    parser.add_argument("--only", default="", metavar="REGEX", help="the families to run")
    parser.add_argument("--limit", type=float, default=20, metavar="SECONDS", help="for each case")
    parser.add_argument("--repeat", type=int, default=3, metavar="N", help="the quickest counts")
    options = parser.parse_args()
    print("round trips at size n and at 10n; memory is the peak above the idle daemon's")
    print(COLUMNS.format("family", "n", "input kB", "grows", "ms", "ms at 10n", "grows", "MB",
                         "at 10n"))
    outcomes = [print_growth(family, options)
                for family in families_matching(options.only) if family.usual]
    return 0 if outcomes and all(outcomes) else 1


if __name__ == "__main__":
    sys.exit(main())
