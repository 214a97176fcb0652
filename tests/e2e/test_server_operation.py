"""Tokens, logs, options, and stopping."""
import json
import os
import signal
import tempfile
import unittest
from pathlib import Path

from support import EASY, EXPLOSIVE, PATIENCE_S, Daemon, request, run_upto, wait_until

TOKEN = "s3cret-t0ken"


class TokenTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        path = Path(cls.enterClassContext(tempfile.TemporaryDirectory())) / "token"
        path.write_text(f"{TOKEN}\r\n", encoding="utf-8-sig")
        cls.daemon = cls.enterClassContext(
            Daemon("--token-file", path, "--log-level", "debug", "--log-requests"))

    def tearDown(self):
        self.assertNotIn(TOKEN, self.daemon.log())

    def test_json_rpc_needs_it_for_every_method(self):
        client = self.daemon.connect()
        client.call("auth", token=TOKEN)
        methods = [method["name"] for method in client.call("rpc.discover")["methods"]]
        stranger = self.daemon.connect()
        for wrong in ["", TOKEN[:-1], TOKEN * 2, TOKEN.upper()]:
            self.assertEqual(stranger.error_of("auth", token=wrong).kind, "unauthorized")
        for method in set(methods) - {"auth"}:
            self.assertEqual(stranger.error_of(method).kind, "unauthorized", method)
        stranger.send(request("auth", {"token": TOKEN}, None), request("check.equal", EASY))
        self.assertEqual(stranger.receive()["result"]["verdict"], "holds")

    def test_http_needs_it_for_all_but_the_health_check(self):
        for method, path, body in [("POST", "/rpc", request("server.info")),
                                   ("GET", "/metrics", None),
                                   ("POST", "/sessions/s/rpc", request("session.open"))]:
            statuses = [self.daemon.http(method, path, body, headers)[0] for headers in
                        [{}, {"Authorization": "Bearer wrong"},
                         {"Authorization": f"bearer {TOKEN}"}]]
            self.assertEqual(statuses, [401, 401, 200], path)
        self.assertEqual(self.daemon.http("GET", "/healthz")[0], 200)

    def test_each_request_of_an_http_connection_needs_it(self):
        client = self.daemon.connect()
        client.write(f"HEAD /metrics HTTP/1.1\r\nAuthorization: Bearer {TOKEN}\r\n\r\n"
                     "HEAD /metrics HTTP/1.1\r\n\r\n")
        lines = client.input.read().decode().splitlines()
        self.assertEqual([line.split()[1] for line in lines if line.startswith("HTTP")],
                         ["200", "401"])

    def test_smt_lib_needs_it(self):
        client = self.daemon.connect()
        client.write(f'(check-sat)(set-option :token "{TOKEN}")(check-sat)')
        self.assertIn("unauthorized", client.read_line())
        self.assertEqual(client.read_line(), "sat\n")
        client = self.daemon.connect()
        client.write('(set-option :token "wrong")(check-sat)')
        self.assertIn("unauthorized", client.read_line())
        self.assertEqual(client.read_line(), "")

    def test_a_stranger_cannot_send_much(self):
        client = self.daemon.connect()
        client.write("[" + " " * 10**5)
        self.assertEqual(client.receive()["error"]["data"]["kind"], "unauthorized")

    def test_beyond_loopback_a_token_is_made_and_printed_once(self):
        with Daemon("--workers", 1, listen="0.0.0.0:0") as daemon:
            token = daemon.process.stdout.readline().removeprefix("token: ").strip()
            self.assertRegex(token, "^[0-9a-f]{48}$")
            client = daemon.connect()
            self.assertEqual(client.error_of("server.info").kind, "unauthorized")
            client.call("auth", token=token)
            self.assertEqual(client.call("server.info")["name"], "upto")
            self.assertNotIn(token, daemon.log())

    def test_no_auth_needs_none_and_warns(self):
        with Daemon("--workers", 1, "--no-auth", listen="0.0.0.0:0") as daemon:
            self.assertEqual(daemon.call("server.info")["name"], "upto")
            self.assertIn("anyone", daemon.log())


class OperationTest(unittest.TestCase):
    def test_sigterm_lets_open_requests_finish(self):
        with Daemon("--drain-ms", 600_000) as daemon:
            client, idle = daemon.connect(), daemon.connect()
            idle.call("server.info")
            with daemon.frozen_workers():
                client.send(request("check.equal", EASY))
                daemon.await_metric("upto_workers_busy", 1)
                daemon.process.terminate()
                self.assertEqual(idle.read_line(), "")
            self.assertEqual(client.receive()["result"]["verdict"], "holds")
            self.assertEqual(daemon.process.wait(PATIENCE_S), 0)

    def test_what_outlasts_the_drain_or_a_second_signal_is_cancelled(self):
        for drain_ms in [50, 600_000]:
            with Daemon("--drain-ms", drain_ms) as daemon:
                client = daemon.connect()
                client.send(request("check.equal", EXPLOSIVE))
                daemon.await_metric("upto_workers_busy", 1)
                daemon.process.send_signal(signal.SIGINT)
                if drain_ms > 50:
                    wait_until(lambda: "draining" in daemon.log(), "it drains")
                    daemon.process.terminate()
                self.assertEqual(client.receive()["result"]["reason"], "cancelled")
                self.assertEqual(daemon.process.wait(PATIENCE_S), 0)

    def test_json_logs_hold_no_patterns_unless_asked_to(self):
        for options, is_shown in [([], False), (["--log-requests"], True)]:
            with Daemon("--log-format", "json", "--log-level", "debug", *options) as daemon:
                daemon.call("check.empty", language={"regex": 'private"\n'})
                daemon.connect().error_of("check.empty", language="private")
                entries = [json.loads(line) for line in daemon.log().splitlines()]
                self.assertEqual([entry["outcome"] for entry in entries if "outcome" in entry],
                                 ["fails", "unknown_name"])
                self.assertEqual("private" in daemon.log(), is_shown)

    def test_options_have_variables_and_prevail_over_them(self):
        variables = {"UPTO_MAX_TIME_MS": "1234", "UPTO_WORKERS": "5", "UPTO_LOG_LEVEL": "error"}
        with Daemon("--workers", 1, env={**os.environ, **variables}) as daemon:
            info = daemon.call("server.info")
            self.assertEqual((info["workers"], info["limits"]["time_ms"]), (1, 1234))
            self.assertEqual(daemon.log(), "")

    def test_a_bad_setting_is_named(self):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (folder / "empty").write_text("\n")
        cases = [(["--listen", "7423"], {}, "HOST:PORT"), (["--workers", "0"], {}, "--workers"),
                 ([], {"UPTO_MAX_TIME_MS": "soon"}, "soon"),
                 (["--token-file", folder / "missing"], {}, "missing"),
                 (["--token-file", folder / "empty"], {}, "one line"),
                 (["--state-dir", folder / "empty"], {}, "state folder")]
        for options, variables, cause in cases:
            with self.subTest(cause):
                ended = run_upto("serve", *options,
                                 env={**os.environ, "UPTO_LISTEN": "127.0.0.1:0", **variables})
                self.assertEqual((ended.returncode, ended.stdout), (2, ""))
                self.assertIn(cause, ended.stderr)
