"""What end-to-end tests and benchmarks share: the program, a daemon, and clients for it."""
import contextlib
import http.client
import json
import os
import re
import signal
import socket
import subprocess
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
UPTO = os.environ.get("UPTO_BINARY", str(ROOT / "build" / "upto"))
FIXTURES = ROOT / "tests" / "fixtures"

# Only a hang should reach this, however loaded the machine is.
PATIENCE_S = 60

# Multiplies the number of seeded inputs, for a longer run.
ROUNDS = int(os.environ.get("UPTO_TEST_ROUNDS", 1))

ENGINES = ["auto", "congruence", "congruence-bdd", "antichain", "antichain-simulation", "pairs",
           "union-find", "reverse", "determinize", "pdr"]

# Parameters of `check.equal`: one that holds at once, and one that needs 2^40 states.
EASY = {"left": {"regex": "(ab)*a"}, "right": {"regex": "a(ba)*"}}
EXPLOSIVE = {"left": {"regex": "[ab]*a[ab]{40}"}, "engine": "determinize",
             "right": {"and": [{"regex": "[abc]*a[abc]{40}"}, {"regex": "[abd]*"}]}}

# Parameters of `check.empty`, with a guard that asks for the factors of a 128-bit number.
UNSETTLED = {"language": {"automaton": {
    "alphabet": {"smt": {"x": "(_ BitVec 64)", "y": "(_ BitVec 64)"}},
    "initial": "p", "final": ["q"],
    "transitions": [{"from": "p", "to": "q", "guard": (
        "(= (bvmul ((_ zero_extend 64) x) ((_ zero_extend 64) y)) "
        f"(_ bv{13835058055282163729 * 11529215046068469851} 128))")}]}}}


def run_upto(*arguments, stdin="", **options):
    """Runs the command line, and returns its CompletedProcess, with text output."""
    return subprocess.run([UPTO, *map(str, arguments)], input=stdin, capture_output=True,
                          text=True, timeout=PATIENCE_S, **options)


def wait_until(condition, what):
    """Returns the first true value of `condition()`."""
    deadline = time.monotonic() + PATIENCE_S
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise AssertionError(f"gave up waiting until {what}")
        time.sleep(0.01)
    return value


def process_status(pid):
    """The fields of /proc/PID/stat from the state on, or None if the process has ended."""
    try:
        fields = Path(f"/proc/{pid}/stat").read_text().rsplit(")", 1)[1].split()
    except (OSError, IndexError):
        return None
    return None if fields[0] in "ZX" else fields


def children_of(parent):
    pids = (int(name) for name in os.listdir("/proc") if name.isdigit())
    return [pid for pid in pids if (fields := process_status(pid)) and int(fields[1]) == parent]


def resident_mb(pid):
    fields = process_status(pid)
    return int(fields[21]) * os.sysconf("SC_PAGESIZE") / 2**20 if fields else 0


def request(method, params=None, id=1):
    """A JSON-RPC request; a notification if `id` is None."""
    message = {"jsonrpc": "2.0", "method": method, "params": params or {}}
    return message if id is None else {**message, "id": id}


class RpcError(Exception):
    def __init__(self, error):
        super().__init__(error["message"])
        self.code, self.data, self.kind = error["code"], error["data"], error["data"]["kind"]


class Client:
    """One connection. `call` speaks JSON-RPC; `write` and `read_line` speak anything."""

    def __init__(self, address):
        if address.startswith("unix:"):
            self.socket = socket.socket(socket.AF_UNIX)
            self.socket.settimeout(PATIENCE_S)
            self.socket.connect(address.removeprefix("unix:"))
        else:
            host, port = address.rsplit(":", 1)
            self.socket = socket.create_connection((host.strip("[]"), int(port)), PATIENCE_S)
            self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.input = self.socket.makefile("rb")

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    def close(self):
        self.input.close()
        self.socket.close()

    def write(self, data):
        self.socket.sendall(data.encode() if isinstance(data, str) else data)

    def read_line(self):
        """The next line with its newline, or "" once the server has closed."""
        return self.input.readline().decode()

    def send(self, *messages):
        self.write("".join(json.dumps(message) + "\n" for message in messages))

    def receive(self):
        line = self.read_line()
        if not line.endswith("\n"):
            raise ConnectionError("the server closed the connection")
        return json.loads(line)

    def receive_all(self, count):
        """The next `count` replies, by id."""
        return {reply["id"]: reply for reply in (self.receive() for _ in range(count))}

    def call(self, method, /, **params):
        """The method's result. Raises RpcError."""
        self.send(request(method, params))
        reply = self.receive()
        if "error" in reply:
            raise RpcError(reply["error"])
        return reply["result"]

    def error_of(self, method, /, **params):
        """The RpcError of a call that must fail."""
        try:
            result = self.call(method, **params)
        except RpcError as error:
            return error
        raise AssertionError(f"{method} did not fail, but gave {result}")


class Daemon:
    """`upto serve` on a free port. Leaving a `with` block stops it, and checks its exit."""

    def __init__(self, *options, listen="127.0.0.1:0", program=(UPTO,), **popen_options):
        self._log = tempfile.TemporaryFile("a+")
        self._clients = []
        self.process = subprocess.Popen([*program, "serve", "--listen", listen, *map(str, options)],
                                        stdout=subprocess.PIPE, stderr=self._log, text=True,
                                        **popen_options)
        self.first_line = self.process.stdout.readline()
        if not self.first_line.startswith("listening on "):
            log = self.log()
            self.kill()
            raise AssertionError(f"the daemon did not start: {log}")
        self.address = self.first_line.removeprefix("listening on ").strip()
        self.address = self.address.replace("0.0.0.0:", "127.0.0.1:")

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()

    def connect(self):
        """A Client, which is closed with the daemon at the latest."""
        self._clients.append(Client(self.address))
        return self._clients[-1]

    def call(self, method, /, **params):
        """One call, on a connection of its own."""
        with Client(self.address) as client:
            return client.call(method, **params)

    def http(self, method, path, body=None, headers=None):
        """(status, headers, text). A body that is no text is sent as JSON."""
        if not isinstance(body, (str, bytes, type(None))):
            body = json.dumps(body)
            headers = {"Content-Type": "application/json", **(headers or {})}
        connection = http.client.HTTPConnection(self.address, timeout=PATIENCE_S)
        try:
            connection.request(method, path, body, headers or {})
            response = connection.getresponse()
            return response.status, response.headers, response.read().decode()
        finally:
            connection.close()

    def metric(self, series):
        """The value of a series of /metrics, such as 'upto_verdicts_total{verdict="holds"}'."""
        found = re.search(rf"^{re.escape(series)} (\S+)$", self.http("GET", "/metrics")[2], re.M)
        return float(found[1]) if found else 0

    def workers(self):
        """The process ids of its living workers."""
        return children_of(self.process.pid)

    def signal_workers(self, number):
        for pid in self.workers():
            with contextlib.suppress(ProcessLookupError):
                os.kill(pid, number)

    @contextlib.contextmanager
    def frozen_workers(self):
        """Meanwhile the present workers hang, as in a solver that never returns."""
        self.signal_workers(signal.SIGSTOP)
        threads = [task.name for pid in self.workers()
                   for task in Path(f"/proc/{pid}/task").glob("*")]
        wait_until(lambda: all((process_status(thread) or "T")[0] == "T" for thread in threads),
                   "the workers have stopped")
        try:
            yield
        finally:
            self.signal_workers(signal.SIGCONT)

    def await_metric(self, series, value):
        wait_until(lambda: self.metric(series) == value, f"{series} is {value}")

    def resident_mb(self):
        """The memory of the front and the workers, where pages that they share count each time."""
        return sum(map(resident_mb, [self.process.pid, *self.workers()]))

    def log(self):
        self._log.seek(0)
        return self._log.read()

    def stop(self):
        """Asks it to end, and raises unless it ends well. Does nothing after `kill`."""
        if self._log.closed:
            return
        for client in self._clients:
            client.close()
        self.process.terminate()
        try:
            status = self.process.wait(PATIENCE_S)
            log = self.log()
        finally:
            self.kill()
        if status != 0:
            raise AssertionError(f"the daemon exited with {status}: {log}")

    def kill(self):
        self.process.kill()
        self.process.wait()
        self.process.stdout.close()
        self._log.close()
        for client in self._clients:
            client.close()
