"""Tokens, TLS, cancelling, private daemons, and daemons that die."""
import json
import os
import signal
import socket
import ssl
import subprocess
import sys
import tempfile
import threading
import unittest
from concurrent.futures import ThreadPoolExecutor
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import upto
from client_support import ENDLESS, RestartingDaemon, isolate, wait_for_busy_workers
from support import PATIENCE_S, Daemon, wait_until

SCHEMES = ("", "http://")


class Case(unittest.TestCase):
    def setUp(self):
        isolate(self)
        self.threads = self.enterContext(ThreadPoolExecutor())
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))


class Access(Case):
    def test_tokens(self):
        (self.folder / "token").write_text("sesame\n")
        daemon = self.enterContext(Daemon("--token-file", self.folder / "token"))
        for scheme in SCHEMES:
            self.assertRaises(upto.Unauthorized, upto.connect, scheme + daemon.address)
            self.assertRaises(upto.Unauthorized, upto.connect, scheme + daemon.address, token="no")
            with upto.connect(scheme + daemon.address, token="sesame") as client:
                self.assertTrue(client.member("a", "a"))
        os.environ.update(UPTO_ADDRESS=daemon.address, UPTO_TOKEN_FILE=str(self.folder / "token"))
        with upto.connect() as client:
            self.assertTrue(client.member("a", "a"))

    def test_bad_addresses(self):
        for address in ["", "7423", "127.0.0.1:port", "ftp://127.0.0.1", "127.0.0.1:1/rpc"]:
            self.assertRaisesRegex(ValueError, "HOST:PORT", upto.connect, address)
        self.assertRaisesRegex(upto.ConnectionLost, "cannot connect to unix:", upto.connect,
                               f"unix:{self.folder}/absent", retries=0)

    def test_a_silent_or_foreign_server(self):
        listener = self.enterContext(socket.create_server(("127.0.0.1", 0)))
        address = f"127.0.0.1:{listener.getsockname()[1]}"
        attempt = self.threads.submit(upto.connect, address)
        self.enterContext(listener.accept()[0]).sendall(b"220 mail is ready\r\n")
        self.assertRaisesRegex(upto.UptoError, "no upto server", attempt.result)
        for scheme in SCHEMES:
            self.assertRaisesRegex(upto.ConnectionLost, "timed out", upto.connect, scheme + address,
                                   timeout=0.02, retries=0)


class BusyServer(Case):
    def test_a_change_is_repeated_only_if_it_was_certainly_the_one_refused(self):
        busy = {"id": None, "error": {"code": -32000, "message": "full", "data": {"kind": "busy"}}}
        daemon = self.enterContext(Daemon())
        upstream = daemon.connect()
        upstream.call("session.open", name="s")
        listener = self.enterContext(socket.create_server(("127.0.0.1", 0)))
        refused = []

        def relay():
            with listener.accept()[0] as link, link.makefile("rb") as lines:
                for line in lines:
                    if b"large" in line and line not in refused:
                        refused.append(line)
                        link.sendall(json.dumps(busy).encode() + b"\n")
                    else:
                        upstream.write(line)
                        link.sendall(upstream.read_line().encode())

        self.threads.submit(relay)
        with upto.connect(f"127.0.0.1:{listener.getsockname()[1]}") as client:
            shared = client.using(session="s")
            self.assertTrue(shared.member(shared.define("large", "a"), "a"))
            self.assertRaisesRegex(upto.ConnectionLost, "full", shared.batch,
                                   [upto.calls.drop("large"), upto.calls.define("small", "a")])


class BehindAProxy(Case):
    def setUp(self):
        super().setUp()
        daemon = self.enterContext(Daemon())
        paths = self.paths = []
        statuses = self.statuses = []

        class Proxy(BaseHTTPRequestHandler):
            def do_POST(self):
                body = self.rfile.read(int(self.headers["Content-Length"]))
                paths.append(self.path)
                if statuses:
                    return self.send_error(statuses.pop())
                status, _, text = daemon.http("POST", self.path.removeprefix("/upto"), body,
                                              {"Content-Type": "application/json"})
                self.send_response(status)
                self.end_headers()
                self.wfile.write(text.encode())

            def log_message(self, *_):
                pass

        key, certificate = self.folder / "key", self.folder / "certificate"
        subprocess.run(["openssl", "req", "-x509", "-newkey", "ed25519", "-nodes", "-keyout", key,
                        "-out", certificate, "-subj", "/CN=upto", "-addext",
                        "subjectAltName=IP:127.0.0.1"], check=True, capture_output=True)
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.load_cert_chain(certificate, key)
        proxy = self.enterContext(ThreadingHTTPServer(("127.0.0.1", 0), Proxy))
        proxy.socket = context.wrap_socket(proxy.socket, server_side=True)
        self.threads.submit(proxy.serve_forever, 0.01)
        self.addCleanup(proxy.shutdown)
        self.address = f"https://127.0.0.1:{proxy.server_port}/upto"
        self.client = self.enterContext(
            upto.connect(self.address, tls=ssl.create_default_context(cafile=certificate)))
        paths.clear()

    def test_an_unknown_certificate_is_refused(self):
        self.assertRaisesRegex(upto.ConnectionLost, "CERTIFICATE_VERIFY_FAILED", upto.connect,
                               self.address, retries=0)

    def test_only_what_needs_the_session_goes_to_it(self):
        self.assertTrue(self.client.equal(self.client.define("a", "a"), "a"))
        self.assertTrue(self.client.equal("a", "a"))
        self.assertRegex(" ".join(self.paths), r"^(/upto/sessions/client-\w+/rpc )\1\1/upto/rpc$")

    def test_only_questions_are_repeated_after_a_bad_gateway(self):
        self.client.define("a", "a")
        self.statuses += [502, 503]
        self.assertTrue(self.client.member(upto.named("a"), "a"))
        self.paths.clear()
        self.statuses.append(502)
        self.assertRaisesRegex(upto.ConnectionLost, "502", self.client.define, "a", "b")
        self.assertEqual(len(self.paths), 1)


class Cancelling(Case):
    def setUp(self):
        super().setUp()
        self.daemon = self.enterContext(Daemon())
        self.client = self.enterContext(upto.connect(self.daemon.address))
        self.kept = self.client.define("kept", "a")

    def test_from_another_thread(self):
        question = self.threads.submit(self.client.empty, ENDLESS)
        wait_for_busy_workers(self.daemon, 1)
        self.client.cancel()
        self.assertEqual(question.result().reason, "cancelled")

    def test_over_http(self):
        client = self.enterContext(upto.connect("http://" + self.daemon.address))
        question = self.threads.submit(client.empty, ENDLESS)
        wait_for_busy_workers(self.daemon, 1)
        client.cancel()
        self.assertRaisesRegex(upto.ConnectionLost, "cancelled", question.result)
        wait_for_busy_workers(self.daemon, 0)

    def test_ctrl_c_stops_the_work_and_keeps_the_session(self):
        def interrupt():
            wait_for_busy_workers(self.daemon, 1)
            signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

        self.addCleanup(signal.signal, signal.SIGINT,
                        signal.signal(signal.SIGINT, signal.default_int_handler))
        self.threads.submit(interrupt)
        self.assertRaises(KeyboardInterrupt, self.client.empty, ENDLESS)
        wait_for_busy_workers(self.daemon, 0)
        self.assertTrue(self.client.member(self.kept, "a"))

    def test_a_progress_callback_that_raises(self):
        def give_up(progress):
            raise TimeoutError(progress)

        with self.assertRaises(TimeoutError) as raised:
            self.client.using(on_progress=give_up).empty(ENDLESS)
        self.assertGreater(raised.exception.args[0].ms, 0)
        self.assertTrue(self.client.member(self.kept, "a"))

    def test_threads_share_a_client(self):
        answers = self.threads.map(lambda word: self.client.member(self.kept, word), "ab" * 50)
        self.assertEqual(list(map(bool, answers)), [True, False] * 50)


class DaemonThatDies(Case):
    def setUp(self):
        super().setUp()
        self.server = self.enterContext(RestartingDaemon())

    def connect(self, scheme=""):
        return self.enterContext(upto.connect(scheme + self.server.address, retries=10))

    def test_a_question_is_asked_again(self):
        for scheme in SCHEMES:
            client = self.connect(scheme)
            question = self.threads.submit(client.empty, ENDLESS)
            self.server.restart_when_busy()
            wait_for_busy_workers(self.server.daemon, 1)
            self.server.daemon.process.terminate()  # so that it answers what it has
            self.assertEqual(question.result().reason, "cancelled")
            self.server.restart()

    def test_a_change_is_not_sent_again(self):
        for scheme in SCHEMES:
            client = self.connect(scheme).using(session="shared")
            client.open_session("shared")
            kept = client.define("kept", "a")
            change = self.threads.submit(client.reduce, ENDLESS, "minimal", name="small")
            self.server.restart_when_busy()
            self.assertRaises(upto.ConnectionLost, change.result)
            self.assertTrue(client.member(kept, "a"))

    def test_a_restart_between_calls_goes_unnoticed(self):
        for scheme in SCHEMES:
            client = self.connect(scheme).using(session="shared")
            client.open_session("shared")
            self.server.restart()
            self.assertTrue(client.member(client.define("new", "a"), "a"))

    def test_a_lost_own_session_is_never_replaced_by_an_empty_one(self):
        client = self.connect()
        kept = client.define("kept", "a")
        self.server.restart()
        self.assertRaisesRegex(upto.ConnectionLost, "ended with", client.empty, kept)
        self.assertRaisesRegex(upto.ConnectionLost, "ended with", client.run_smt, "(check-sat)")
        self.assertTrue(client.member("a", "a"))


class Forking(Case):
    def test_children_never_take_each_others_answers(self):
        daemon = self.enterContext(Daemon())
        script = """if True:
            import os, sys, upto
            with upto.connect(sys.argv[1]) as client:
                kept = client.define("kept", "a")
                child = os.fork()
                for _ in range(100):
                    assert client.member("a", "a" if child else "b").holds == bool(child)
                if child:
                    assert os.wait()[1] == 0 and client.member(kept, "a")"""
        for scheme in SCHEMES:
            subprocess.run([sys.executable, "-c", script, scheme + daemon.address], check=True,
                           timeout=PATIENCE_S)


class PrivateDaemon(Case):
    def test_it_lasts_for_the_block_and_ignores_a_shared_daemons_variables(self):
        os.environ.update(UPTO_STATE_DIR=str(self.folder), UPTO_TOKEN="unused")
        with upto.start("--workers", "3") as client:
            self.assertEqual((client.info().workers, client.info().durable), (3, False))
        self.assertFalse(Path(client.address.removeprefix("unix:")).parent.exists())

    def test_a_failure_to_start_names_its_cause(self):
        self.assertRaisesRegex(upto.UptoError, "UPTO_BINARY", self.enterContext,
                               upto.start(program=self.folder / "absent"))
        self.assertRaisesRegex(upto.UptoError, "--wrong", self.enterContext, upto.start("--wrong"))

    def test_it_ends_with_a_program_that_is_killed(self):
        script = ("import os, upto\nwith upto.start() as client:\n"
                  "    print(client.address, flush=True)\n    os.kill(os.getpid(), 9)")
        address = subprocess.run([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True,
                                 env={**os.environ, "TMPDIR": str(self.folder)},
                                 timeout=PATIENCE_S).stdout.strip()
        self.assertTrue(address.startswith(f"unix:{self.folder}"))
        wait_until(lambda: not os.path.exists(address.removeprefix("unix:")), "its socket is gone")
