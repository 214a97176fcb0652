"""docker/haproxy.cfg, run by HAProxy in front of three daemons on loopback."""
import contextlib
import http.client
import json
import os
import socket
import ssl
import subprocess
import sys
import tempfile
import threading
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from support import EXPLOSIVE, PATIENCE_S, ROOT, Daemon, request, wait_until

sys.path.append(str(ROOT / "clients" / "python"))
import upto  # noqa: E402

TOKEN = "token-of-all-replicas"


def definition(word):
    return request("define", {"name": "a", "language": {"regex": word}})


class ScaleOutTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (self.folder / "token").write_text(TOKEN)
        # A loopback address of this test's own, so nobody takes the port of a killed replica.
        host = f"127.77.{os.getpid() // 250 % 250}.{os.getpid() % 250 + 1}"
        self.replicas = [self.start_replica(number, f"{host}:0") for number in range(3)]
        self.start_proxy()

    def start_replica(self, number, address):
        return self.enterContext(Daemon(
            "--workers", 1, "--state-dir", self.folder / str(number), "--max-time-ms", 600_000,
            "--token-file", self.folder / "token", listen=address))

    def start_proxy(self):
        pem = self.folder / "certificate.pem"
        subprocess.run(["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt",
                        "ec_paramgen_curve:P-256", "-noenc", "-subj", "/CN=upto", "-addext",
                        "subjectAltName=IP:127.0.0.1", "-keyout", pem, "-out", pem],
                       check=True, capture_output=True)
        self.tls = ssl.create_default_context(cafile=pem)
        with socket.create_server(("127.0.0.1", 0)) as listener:
            self.port = listener.getsockname()[1]
            variables = {f"UPTO_{n}": replica.address for n, replica in enumerate(self.replicas, 1)}
            proxy = subprocess.Popen(
                ["haproxy", "-q", "-db", "-n", "100", "-f", ROOT / "docker" / "haproxy.cfg"],
                env={"PATH": os.environ["PATH"] + ":/usr/sbin", "UPTO_CERTIFICATE": pem,
                     "UPTO_BIND": f"fd@{listener.fileno()}", **variables},
                pass_fds=[listener.fileno()], stderr=self.enterContext(tempfile.TemporaryFile()))
        self.addCleanup(proxy.wait)
        self.addCleanup(proxy.kill)

    def connect(self):
        return contextlib.closing(http.client.HTTPSConnection(
            "127.0.0.1", self.port, timeout=PATIENCE_S, context=self.tls))

    def send(self, connection, path, message):
        connection.request("POST", path, json.dumps(message), {
            "Content-Type": "application/json", "Authorization": f"Bearer {TOKEN}"})

    def post(self, message, session=None, connection=None):
        with contextlib.nullcontext(connection) if connection else self.connect() as connection:
            self.send(connection, f"/sessions/{session}/rpc" if session else "/rpc", message)
            response = connection.getresponse()
            self.assertEqual(response.status, 200)
            return json.load(response)

    def word_in(self, session):
        """The word that the session's definition has, or the kind of the error."""
        reply = self.post(request("check.empty", {"language": "a"}), session)
        return reply["error"]["data"]["kind"] if "error" in reply else (
            reply["result"]["counterexample"]["word"])

    def sessions_on(self, number):
        client = self.replicas[number].connect()
        client.call("auth", token=TOKEN)
        return {session["name"] for session in client.call("session.list")["sessions"]}

    def revive(self, number):
        self.replicas[number] = self.start_replica(number, self.replicas[number].address)

    def busy_workers(self):
        texts = [replica.http("GET", "/metrics", None, {"Authorization": f"Bearer {TOKEN}"})[2]
                 for replica in self.replicas]
        return ["\nupto_workers_busy 0\n" not in text for text in texts]

    def ask_questions(self, answered, enough):
        with self.connect() as connection:
            while not enough.is_set():
                word = str(len(answered))
                reply = self.post(request("check.empty", {"language": {"regex": word}}),
                                  connection=connection)
                self.assertEqual(reply["result"]["counterexample"]["word"], word)
                answered.append(word)

    def kill_under_load(self, number):
        answered, enough = [], threading.Event()
        with ThreadPoolExecutor(6) as threads:
            loads = [threads.submit(self.ask_questions, answered, enough) for _ in range(6)]

            def await_answers():
                goal = len(answered) + 200
                wait_until(lambda: len(answered) > goal or any(load.done() for load in loads),
                           "questions are answered")

            try:
                await_answers()
                self.replicas[number].kill()
                await_answers()
            finally:
                enough.set()
        for load in loads:
            load.result()

    def test_a_replica_dies_under_load_and_returns(self):
        names = [f"s{n}" for n in range(30)]
        for name in names:
            self.post([request("session.open"), definition(name)], name)
        homes = [self.sessions_on(number) for number in range(3)]
        self.assertCountEqual([name for home in homes for name in home], names)
        self.assertTrue(all(homes))
        moved, *waiting = homes[0]
        journal = self.post(request("session.export"), moved)["result"]["journal"]

        self.kill_under_load(0)
        for name in names:
            self.assertEqual(self.word_in(name), "unknown_session" if name in homes[0] else name)
        self.post(request("session.import", {"journal": journal}), moved)
        self.assertEqual(self.word_in(moved), moved)
        self.post(definition("changed"), moved)

        self.revive(0)
        wait_until(lambda: all(self.word_in(name) == name for name in waiting), "it is back")
        self.assertEqual(self.word_in(moved), "changed")

        # The old copy is now the only one within reach, and must not answer.
        holder, = (number for number in [1, 2] if moved in self.sessions_on(number))
        self.replicas[holder].kill()
        self.assertEqual(self.word_in(moved), "unknown_session")
        self.revive(holder)
        wait_until(lambda: self.word_in(moved) == "changed", "the newer copy is back")

    def test_a_client_library_keeps_its_state_until_that_replica_dies(self):
        with upto.connect(f"https://127.0.0.1:{self.port}", token=TOKEN, tls=self.tls) as client:
            client.run_smt("(assert false)")
            for _ in range(6):
                self.assertEqual(client.run_smt("(check-sat)").output, "unsat\n")
            holder, = (number for number in range(3) if self.sessions_on(number))
            self.replicas[holder].kill()
            for _ in range(6):
                self.assertTrue(client.equal("a+", "aa*"))
                self.assertRaises((upto.UnknownSession, upto.ConnectionLost), client.run_smt,
                                  "(check-sat)")

    def test_questions_go_to_the_least_busy_and_end_with_their_clients(self):
        with contextlib.ExitStack() as connections:
            for count in [1, 2, 3]:
                self.send(connections.enter_context(self.connect()), "/rpc",
                          request("check.equal", EXPLOSIVE))
                wait_until(lambda: sum(self.busy_workers()) == count, "another replica is busy")
        wait_until(lambda: not any(self.busy_workers()), "the work has stopped")
        with self.connect() as connection:
            self.post(definition("a"), connection=connection)
            for _ in range(6):
                reply = self.post(request("check.empty", {"language": "a"}), connection=connection)
                self.assertEqual(reply["error"]["data"]["kind"], "unknown_name")
