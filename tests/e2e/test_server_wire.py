"""The daemon's JSON-RPC lines and SMT-LIB streams: framing, bad input, and many clients."""
import json
import os
import resource
import socket
import tempfile
import time
import unittest

from support import EASY, Client, Daemon, request


class JsonLinesTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.daemon = cls.enterClassContext(Daemon("--max-request-mb", 4))

    def setUp(self):
        self.client = self.enterContext(Client(self.daemon.address))

    def assert_carries_on(self):
        self.assertEqual(self.client.call("check.equal", **EASY)["verdict"], "holds")

    def test_the_first_line_names_the_port(self):
        self.assertRegex(self.daemon.first_line, r"^listening on 127\.0\.0\.1:[1-9]\d*\n$")

    def test_a_failure_has_its_counterexample(self):
        result = self.client.call("check.subset", left={"regex": "a+"}, right={"regex": "a|aaa+"})
        self.assertEqual(result["verdict"], "fails")
        self.assertEqual(result["counterexample"]["word"], "aa")

    def test_pipelined_requests_each_get_their_own_answer(self):
        count = 5000  # more than a connection may have in flight
        self.client.send(*(request("check.member", {"language": {"regex": r"\d*[05]"},
                                                    "word": str(n)}, n) for n in range(count)))
        verdicts = {n: reply["result"]["verdict"]
                    for n, reply in self.client.receive_all(count).items()}
        self.assertEqual(verdicts, {n: "fails" if n % 5 else "holds" for n in range(count)})

    def test_a_batch_keeps_its_order_and_leaves_out_notifications(self):
        self.client.send([request("define", {"name": "a", "language": {"regex": "a"}}, None),
                          request("check.empty", {"language": "a"}, "first"), 7,
                          request("nothing", id=3)])
        first, second, third = self.client.receive()
        self.assertEqual((first["id"], first["result"]["verdict"]), ("first", "fails"))
        self.assertEqual((second["id"], second["error"]["code"]), (None, -32600))
        self.assertEqual((third["id"], third["error"]["code"]), (3, -32601))

    def test_notifications_get_no_reply(self):
        self.client.send(request("nothing", id=None), [request("check.equal", EASY, None)])
        self.assert_carries_on()

    def test_a_request_may_come_byte_by_byte(self):
        for byte in b"\xef\xbb\xbf\r\n" + json.dumps(request("server.info")).encode() + b"\r\n":
            self.client.write(bytes([byte]))
            time.sleep(0.001)
        self.assertEqual(self.client.receive()["result"]["name"], "upto")

    def test_a_client_that_closes_its_sending_side_is_answered(self):
        self.client.write(json.dumps(request("check.equal", EASY)))  # without a newline
        self.client.socket.shutdown(socket.SHUT_WR)
        self.assertEqual(self.client.receive()["result"]["verdict"], "holds")
        self.assertEqual(self.client.read_line(), "")

    def test_bad_input_gets_an_error_and_the_connection_goes_on(self):
        def line(method, **params):
            return json.dumps(request(method, params)).encode()

        cases = [(b'{"jsonrpc": ', "syntax"), (b'{"a": "\xff"}', "syntax"), (b"\0", "syntax"),
                 (b"[]", "syntax"), (b"[" * 10**6, "limit"), (b'"' + b"x" * 2**23, "limit"),
                 (line("check.equals"), "unsupported"),
                 (line("check.empty", langauge="a"), "syntax"),
                 (line("server.info", verbose=True), "syntax"),
                 (line("session.open", name="a", durable=True), "syntax"),
                 (line("cancel", id=[1]), "syntax"),
                 (line("check.equal", **EASY, limits={"time": 1}), "syntax")]
        for text, kind in cases:
            with self.subTest(text[:80]):
                self.client.write(text + b"\n")
                self.assertEqual(self.client.receive()["error"]["data"]["kind"], kind)
                self.assert_carries_on()

    def test_a_million_open_brackets_end_no_worker(self):
        for language in [{form: "(" * 10**6} for form in ["regex", "ltlf", "smt", "kat"]]:
            error = self.client.error_of("check.empty", language=language)
            self.assertIn(error.kind, ["limit", "syntax", "unsupported"])
        self.assertEqual(self.daemon.metric('upto_worker_restarts_total{reason="crashed"}'), 0)

    def test_a_thousand_connections_are_served_at_once(self):
        _, most = resource.getrlimit(resource.RLIMIT_NOFILE)
        resource.setrlimit(resource.RLIMIT_NOFILE, (most, most))
        clients = [self.enterContext(Client(self.daemon.address)) for _ in range(1000)]
        for n, client in enumerate(clients):
            client.send(request("define", {"name": "mine", "language": {"regex": str(n)}}, None),
                        request("check.empty", {"language": "mine"}))
        words = [client.receive()["result"]["counterexample"]["word"] for client in clients]
        self.assertEqual(words, [str(n) for n in range(1000)])
        self.assertGreater(self.daemon.metric("upto_connections"), 1000)

    def test_server_info_gives_the_limits(self):
        info = self.client.call("server.info")
        self.assertGreaterEqual(info["workers"], 2)
        self.assertEqual(info["limits"]["request_mb"], 4)

    def test_discovery_lists_the_real_methods_and_their_parameters(self):
        methods = {method["name"]: method for method in self.client.call("rpc.discover")["methods"]}
        self.assertLessEqual({"check.equal", "define", "smt.run", "session.import", "auth",
                              "cancel", "server.info"}, methods.keys())
        for name, method in methods.items():
            with self.subTest(name):
                absent = {parameter["name"]: None for parameter in method["params"]}
                self.client.send(request(name, absent))
                error = self.client.receive().get("error")
                required = [f"/{parameter['name']}" for parameter in method["params"]
                            if parameter.get("required")]
                self.assertIn(error and error["data"].get("pointer"), required or [None])
                self.assertIn("no_such", str(self.client.error_of(name, **absent, no_such=1)))

    def test_smt_lib_is_answered_as_it_arrives(self):
        self.client.write('; a comment\n(declare-const x String)\n'
                          '(assert (str.in_re x (re.+ (str.to_re "ab"))))(push 1)\n(assert (str.in')
        self.client.write('_re x (str.to_re "a")))(check-sat)')
        self.assertEqual(self.client.read_line(), "unsat\n")
        self.client.write('(pop 1)(assert (= (str.len x) 4))(check-sat)(get-value (x))\n')
        self.assertEqual(self.client.read_line(), "sat\n")
        self.assertEqual(self.client.read_line(), '((x "abab"))\n')
        self.client.write('(assert y)(exit)(echo "too late")')
        self.assertRegex(self.client.read_line(), r'^\(error "line 5 .*y')
        self.assertEqual(self.client.read_line(), "")


class UnixSocketTest(unittest.TestCase):
    def test_the_socket_of_a_killed_daemon_is_taken_over_but_a_living_one_is_not(self):
        address = f"unix:{self.enterContext(tempfile.TemporaryDirectory())}/upto.sock"
        Daemon(listen=address).kill()
        with Daemon(listen=address) as daemon:
            with self.assertRaisesRegex(AssertionError, "already in use"):
                Daemon(listen=address)
            self.assertEqual(daemon.first_line, f"listening on {address}\n")
            self.assertEqual(daemon.call("check.equal", **EASY)["verdict"], "holds")
        self.assertFalse(os.path.exists(address.removeprefix("unix:")))
