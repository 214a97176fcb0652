"""What the daemon's benchmarks share."""
import statistics
import sys
import threading
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "e2e"))
import support  # noqa: E402, F401


def small_question(n):
    """A line that asks what no other `n` asks. It holds if `n` is even."""
    right = "[a-z0-9]+" if n % 2 == 0 else "[a-m0-9]+"
    return (f'{{"jsonrpc":"2.0","id":{n},"method":"check.subset","params":'
            f'{{"left":{{"regex":"id{n}[a-z]+@(com|org)"}},'
            f'"right":{{"regex":"{right}@[a-z]{{2,3}}"}}}}}}\n').encode()


def check_answer(line):
    n = int(line[line.index(b'"id":') + 5:line.index(b',"result"')])
    assert (b'"verdict":"fails"' if n % 2 else b'"verdict":"holds"') in line, line


def ask_pipelined(client, numbers):
    """Returns the questions answered in a second."""
    text = b"".join(map(small_question, numbers))
    sender = threading.Thread(target=client.write, args=[text])
    start = time.perf_counter()
    sender.start()
    lines = [client.input.readline() for _ in numbers]
    seconds = time.perf_counter() - start
    sender.join()
    for line in lines:
        check_answer(line)
    return len(numbers) / seconds


def seconds_of(action, *arguments):
    start = time.perf_counter()
    action(*arguments)
    return time.perf_counter() - start


def median_seconds(action, arguments):
    return statistics.median(seconds_of(action, argument) for argument in arguments)


class Targets:
    """Prints figures beside their targets, and exits with 1 if one was missed."""

    def __enter__(self):
        self.all_met = True
        return self

    def report(self, name, figure, target, is_met):
        print(f"{name:<44}{figure:<36}target {target}: {'met' if is_met else 'MISSED'}", flush=True)
        self.all_met &= is_met

    def __exit__(self, kind, *_):
        if kind is None and not self.all_met:
            sys.exit(1)
