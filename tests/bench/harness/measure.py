"""One timed run of upto, or of another program."""
import json
import os
import re
import resource
import signal
import subprocess
import threading
import time
from dataclasses import dataclass
from pathlib import Path

from support import Daemon, request

MEMORY_LIMIT_MB = 4096
GRACE_S = 5


@dataclass
class Run:
    answer: str  # a verdict, "done" where the method gives none, "unknown" or "error"
    seconds: float
    peak_mb: float
    idle_mb: float = 0
    detail: str = ""

    @property
    def solved(self):
        return self.answer not in ("unknown", "error")


def satisfiability_in(output):
    """The answers of a script's checks, joined by commas."""
    answers = re.findall(r"^(sat|unsat|unknown)$", output, re.M)
    if not answers:
        return "error" if "(error" in output else "done"
    return "unknown" if "unknown" in answers else ",".join(answers)


def answer_in(reply):
    if "error" in reply:
        return "error", reply["error"]["message"]
    result = reply["result"]
    if result.get("stats", {}).get("engine") == "z3":
        return "unknown", "handed over to Z3"
    if "output" in result:
        return satisfiability_in(result["output"]), result["output"][:200]
    return result.get("verdict", "done"), result.get("reason", "")


def peak_mb_of(daemon):
    """The sum of the peak resident sizes of its processes."""
    total_kb = 0
    for process in [daemon.process.pid, *daemon.workers()]:
        try:
            status = Path(f"/proc/{process}/status").read_text()
        except OSError:
            continue
        total_kb += sum(map(int, re.findall(r"^VmHWM:\s*(\d+)", status, re.M)))
    return total_kb / 1024


def run_upto(case, limit_s):
    """The round trip to a daemon of its own, so that no case inherits a cache or a peak."""
    limits = {"time_ms": round(limit_s * 1000), "memory_mb": MEMORY_LIMIT_MB}
    line = json.dumps(request(case.method, {**case.params, "limits": limits})).encode() + b"\n"
    with Daemon("--workers", 1, "--max-time-ms", limits["time_ms"],
                "--max-memory-mb", MEMORY_LIMIT_MB) as daemon:
        client = daemon.connect()
        client.socket.settimeout(limit_s + GRACE_S)
        client.call("check.empty", language={"regex": "a"})
        idle_mb = peak_mb_of(daemon)
        start = time.perf_counter()
        client.write(line)
        reply = client.read_line()
        seconds = time.perf_counter() - start
        answer, detail = answer_in(json.loads(reply))
        return Run(answer, seconds, peak_mb_of(daemon), idle_mb, detail)


def limit_address_space():
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_LIMIT_MB << 20, MEMORY_LIMIT_MB << 20))


def run_program(command, stdin, folder, limit_s):
    """(output, seconds, peak MB); the output is None if the program had to be stopped."""
    # A child of this process would count our own pages in its peak; one of GNU time does not.
    process = subprocess.Popen(["time", "--quiet", "--format=%M", "--output=peak", *command],
                               cwd=folder, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                               stderr=subprocess.DEVNULL, text=True, errors="replace",
                               start_new_session=True, preexec_fn=limit_address_space)
    start = time.perf_counter()

    def stop():
        if process.poll() is None:
            os.killpg(process.pid, signal.SIGKILL)

    # Waiting with a timeout would poll, and so round short runs up.
    timer = threading.Timer(limit_s, stop)
    timer.start()
    try:
        output, _ = process.communicate(stdin)
        seconds = time.perf_counter() - start
    finally:
        timer.cancel()
        stop()
    if process.returncode == -signal.SIGKILL:
        return None, limit_s, 0
    return output, seconds, int((folder / "peak").read_text()) / 1024
