"""Small questions over TCP, beside a z3 process on a one-line string script; and idle memory."""
import subprocess

from daemon_load import (Targets, ask_pipelined, check_answer, median_seconds, small_question,
                         support)

SCRIPT = '(declare-const x String)(assert (str.in_re x (re.+ (re.range "a" "z"))))(check-sat)'


def run_z3(_):
    assert subprocess.check_output(["z3", "-in"], input=SCRIPT, text=True) == "sat\n"


def main():
    z3 = median_seconds(run_z3, range(21))
    print(f"{'a z3 process':<44}{z3 * 1000:.1f} ms")
    with Targets() as targets, support.Daemon("--workers", 2) as daemon:
        idle = daemon.resident_mb()
        targets.report("idle memory, front and workers", f"{idle:.0f} MB", "< 100 MB", idle < 100)
        client = daemon.connect()

        def ask(n):
            client.write(small_question(n))
            check_answer(client.input.readline())

        trip = median_seconds(ask, range(5000))
        targets.report("a round trip, median", f"{trip * 1000:.3f} ms, 1/{z3 / trip:.0f} of z3",
                       "1/100", z3 / trip >= 100)
        rate = ask_pipelined(client, range(5000, 55_000))
        targets.report("pipelined, on one connection",
                       f"{rate:.0f} a second, {rate * z3:.0f} times z3", "700 times",
                       rate * z3 >= 700)


if __name__ == "__main__":
    main()
