"""SIGKILL at random moments under load loses no acknowledged definition, and bends no verdict."""
import contextlib
import os
import random
import signal
import tempfile
import time
import unittest
from concurrent.futures import ThreadPoolExecutor

from support import Client, Daemon, RpcError, request, wait_until

KILLS = 100
NAMES = "abcdefgh"


class Writer:
    """Redefines the names of one session as ever new words, and knows what each may be."""

    def __init__(self, session):
        self.session = session
        self.random = random.Random(session)
        self.possible = {name: {"0"} for name in NAMES}
        self.acknowledged = 0
        self.attempted = 0

    def open(self, client):
        client.call("session.open", name=self.session)
        for name in NAMES:
            client.call("define", name=name, language={"regex": "0"}, session=self.session)

    def redefine(self, client):
        name = self.random.choice(NAMES)
        self.attempted += 1
        word = str(self.attempted)
        self.possible[name].add(word)
        try:
            # The comment makes the journal grow, so kills meet compactions too.
            client.call("define", name=name, language={"regex": f"{word}(?#{'-' * 4000})"},
                        session=self.session)
        except RpcError as error:
            assert error.data.get("reason") == "crashed", error
            self.possible[name].remove(word)
        else:
            self.possible[name] = {word}
            self.acknowledged += 1

    def verify(self, client):
        """Whether every name got a verdict. Raises if one is wrong."""
        client.send(*(request("check.empty", {"language": name, "session": self.session}, name)
                      for name in NAMES))
        results = {name: reply["result"] for name, reply in client.receive_all(len(NAMES)).items()}
        for name, result in results.items():
            if result.get("reason") != "crashed":
                word = result["counterexample"]["word"]
                assert word in self.possible[name], f"{word} is none of {self.possible[name]}"
                self.possible[name] = {word}
        return all(result["verdict"] == "fails" for result in results.values())

    def run_until_the_front_dies(self, address):
        with contextlib.suppress(ConnectionError), Client(address) as client:
            while True:
                self.verify(client)
                for _ in range(4):
                    self.redefine(client)


class KillsTest(unittest.TestCase):
    def test_a_hundred_kills(self):
        options = ["--workers", 2, "--state-dir", self.enterContext(tempfile.TemporaryDirectory())]
        chance = random.Random(1)
        writers = [Writer("first"), Writer("second")]
        with Daemon(*options) as daemon:
            for writer in writers:
                writer.open(daemon.connect())
        for _ in range(KILLS // 4):
            with ThreadPoolExecutor() as threads, Daemon(*options) as daemon:
                loads = [threads.submit(writer.run_until_the_front_dies, daemon.address)
                         for writer in writers]
                before = sum(writer.acknowledged for writer in writers)
                wait_until(lambda: any(load.done() for load in loads) or
                           sum(writer.acknowledged for writer in writers) > before, "there is load")
                for pid in chance.sample(daemon.workers(), 3):
                    time.sleep(chance.uniform(0, 0.02))
                    os.kill(pid, signal.SIGKILL)
                time.sleep(chance.uniform(0, 0.08))
                daemon.kill()
                for load in loads:
                    load.result()
        with Daemon(*options) as daemon:
            for writer in writers:
                self.assertTrue(writer.verify(daemon.connect()))
