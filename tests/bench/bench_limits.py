"""How promptly hopeless questions end, and how others are served meanwhile."""
import contextlib
import select
import time

from daemon_load import Targets, seconds_of, support

LIMIT_MS = 1000
SLACK_MS = 250


def measure(daemon, method, params, hangs):
    """In ms: the overrun, and the slowest health check and small question meanwhile."""
    clients = [daemon.connect() for _ in range(2)]
    health, small = [], []
    with daemon.frozen_workers() if hangs else contextlib.nullcontext():
        start = time.perf_counter()
        for client in clients:
            client.send(support.request(method, {**params, "limits": {"time_ms": LIMIT_MS}}))
        while len(select.select([client.socket for client in clients], [], [], 0)[0]) < 2:
            health.append(seconds_of(daemon.http, "GET", "/healthz"))
            if not hangs:
                small.append(seconds_of(lambda: daemon.call("check.equal", **support.EASY)))
            time.sleep(0.005)
        overrun = (time.perf_counter() - start) * 1000 - LIMIT_MS
    for client in clients:
        assert client.receive()["result"]["reason"] == "timeout"
    return {"past its limit": overrun, "/healthz": max(health) * 1000,
            **({"a small question": max(small) * 1000} if small else {})}


def main():
    cases = [("an unsettled guard", "check.empty", support.UNSETTLED, False),
             ("a regex that explodes", "check.equal", support.EXPLOSIVE, False),
             ("a worker that hangs", "check.equal", support.EASY, True)]
    with Targets() as targets:
        for name, *question in cases:
            with support.Daemon("--workers", 2) as daemon:
                for what, ms in measure(daemon, *question).items():
                    targets.report(f"{name}: {what}", f"{ms:.1f} ms", f"{SLACK_MS} ms",
                                   ms <= SLACK_MS)


if __name__ == "__main__":
    main()
