"""Shows how an audit's time grows with the number of rules, on Debian's real rule sets."""
import json
import os
import random
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "e2e"))
from debian_rules import logcheck_folder, logcheck_rules, spamassassin_folder  # noqa: E402
from support import UPTO  # noqa: E402

COLUMNS = "{:14} {:>6} {:>8} {:>8} {:>6} {:>9}  {}"


def audit(label, *arguments):
    """Prints a row, and returns the seconds of CPU."""
    start = time.perf_counter()
    process = subprocess.Popen([UPTO, "audit", "--json", *arguments], stdout=subprocess.PIPE)
    result = json.load(process.stdout)
    usage = os.wait4(process.pid, 0)[2]
    seconds, cpu = time.perf_counter() - start, usage.ru_utime + usage.ru_stime
    kinds = Counter(finding["kind"] for finding in result["findings"])
    print(COLUMNS.format(label, result["stats"]["rules"], f"{seconds:.2f}", f"{cpu:.2f}",
                         usage.ru_maxrss // 1024, result["stats"]["searches"],
                         ", ".join(f"{count} {kind}" for kind, count in sorted(kinds.items()))),
          flush=True)
    return cpu


def main():
    logcheck, spamassassin = logcheck_folder(), spamassassin_folder()
    if logcheck is None or spamassassin is None:
        sys.exit("the packages logcheck-database and spamassassin cannot be downloaded")
    rules = list(logcheck_rules(logcheck).values())
    print(COLUMNS.format("set", "rules", "seconds", "CPU", "MB", "searches", "findings"))
    times = {}
    for count in (140, 350, 700, 1400):
        chosen = sorted(random.Random(1).sample(range(len(rules)), min(count, len(rules))))
        with tempfile.NamedTemporaryFile("w") as file:
            print(*(rules[index] for index in chosen), sep="\n", file=file, flush=True)
            times[count] = audit("logcheck", "--dialect", "posix", file.name)
    audit("logcheck, all", "--dialect", "posix", logcheck)
    audit("spamassassin", spamassassin)
    print(f"ten times the rules take {times[1400] / times[140]:.1f} times the CPU")


if __name__ == "__main__":
    main()
