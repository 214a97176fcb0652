"""Races upto against the peers that are installed, on generated families or on files."""
import argparse
import itertools
import re
import sys
from pathlib import Path

from harness import report
from harness.cases import families_matching
from harness.folders import SUFFIXES, cases_in
from harness.measure import Run, run_upto
from harness.peers import PEERS, installed_peers


def parse_options():
    parser = argparse.ArgumentParser(prog="./dev bench race", description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, metavar="PATH",
                        help=f"files ({', '.join(SUFFIXES)}) or folders, in place of the families; "
                             "NAME-lhs.mata beside NAME-rhs.mata is an inclusion")
    parser.add_argument("--only", default="", metavar="REGEX", help="the families to run")
    parser.add_argument("--sizes", type=int, metavar="N", help="only the N smallest of each")
    parser.add_argument("--limit", type=float, default=5, metavar="SECONDS", help="for each case")
    parser.add_argument("--peers", nargs="*", choices=[peer.name for peer in PEERS],
                        help="default: all that are installed")
    parser.add_argument("--out", type=Path, default=Path("build/bench"), metavar="FOLDER",
                        help="where race.tsv and cactus.svg go")
    options = parser.parse_args()
    for path in options.paths:
        if not path.exists():
            parser.error(f"{path} is neither a benchmark, a file nor a folder")
    installed = {peer.name: peer for peer in installed_peers()}
    for name in options.peers or []:
        if name not in installed:
            parser.error(f"the peer {name} is not installed")
    options.peers = [installed[name] for name in
                     (installed if options.peers is None else options.peers)]
    return options


def cases_to_run(options):
    """Yields (family, name, case)."""
    for root in options.paths:
        yield from (entry for entry in cases_in(root) if re.search(options.only, entry[0]))
    for family in [] if options.paths else families_matching(options.only):
        for size in family.sizes[:options.sizes]:
            yield family.name, str(size), family.make(size)


def race_family(entries, options):
    rows = []
    outgrown = set()  # the peers that timed out at a smaller size
    for family, name, case in entries:
        runs = {"upto": run_upto(case, options.limit)}
        for peer in options.peers:
            if peer.name in outgrown:
                runs[peer.name] = Run("unknown", options.limit, 0)
            elif run := peer.run(case, options.limit):
                runs[peer.name] = run
                if run.detail == "timeout" and not options.paths:
                    outgrown.add(peer.name)
        rows.append(report.Row(family, name, case.expect, runs))
    return rows


def print_faults(rows):
    """Says whether any of them may be upto's."""
    is_at_fault = False
    for row in rows:
        faults = row.complaints()
        if row.runs["upto"].answer == "error":
            faults.append(("upto", row.runs["upto"].detail))
        for tool, fault in faults:
            print(f"FAULT {row.family}/{row.name}: {tool}: {fault}")
            is_at_fault |= tool == "upto"
    return is_at_fault


def main():
    options = parse_options()
    print(f"peers: {', '.join(peer.name for peer in options.peers) or 'none'}; "
          f"{options.limit:g} s a case; upto's time is a round trip to its daemon, and a peer's "
          "is its process less its start-up")
    report.print_heading()
    rows = []
    for family, entries in itertools.groupby(cases_to_run(options), key=lambda entry: entry[0]):
        raced = race_family(entries, options)
        report.print_family(family, raced, options.limit)
        rows += raced
    if not rows:
        sys.exit("there is no case to run")
    report.print_family("all", rows, options.limit)
    options.out.mkdir(parents=True, exist_ok=True)
    report.write_table(rows, options.out / "race.tsv")
    report.draw_cactus(rows, options.out / "cactus.svg")
    print(f"wrote race.tsv and cactus.svg in {options.out}")
    return 1 if print_faults(rows) else 0


if __name__ == "__main__":
    sys.exit(main())
