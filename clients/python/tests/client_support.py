"""What the tests of both Python clients share."""
import contextlib
import os
import tempfile
import warnings
from unittest import mock

import upto
from support import Daemon, wait_until

# Its shortest word has ten thousand million letters.
ENDLESS = upto.intersection(*(f"(?:(?:b*a){{{prime}}})+" for prime in (101, 103, 107, 109, 113)))


def isolate(test):
    """Keeps the user's variables out, and makes a stray warning an error."""
    kept = {name: value for name, value in os.environ.items()
            if name == "UPTO_BINARY" or not name.startswith("UPTO_")}
    test.enterContext(mock.patch.dict(os.environ, kept, clear=True))
    test.enterContext(warnings.catch_warnings())
    warnings.simplefilter("error")


def wait_for_busy_workers(daemon, count):
    wait_until(lambda: daemon.metric("upto_workers_busy") == count, f"{count} workers are busy")


class RestartingDaemon(contextlib.AbstractContextManager):
    """A daemon with durable sessions that can be killed, and started again at its address."""

    def __init__(self):
        self.state = tempfile.TemporaryDirectory()
        self.options = ("--state-dir", self.state.name, "--drain-ms", 0)
        self.daemon = Daemon(*self.options)
        self.address = self.daemon.address

    def __exit__(self, *_):
        self.daemon.kill()
        self.state.cleanup()

    def restart(self):
        self.daemon.kill()
        self.daemon = Daemon(*self.options, listen=self.address)

    def restart_when_busy(self):
        wait_for_busy_workers(self.daemon, 1)
        self.restart()
