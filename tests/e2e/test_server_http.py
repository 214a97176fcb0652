"""HTTP on the daemon's port."""
import http.client
import json
import re
import socket
import unittest

from support import EASY, EXPLOSIVE, Client, Daemon, request

JSON = {"Content-Type": "application/json"}
DEFINE = request("define", {"name": "a", "language": {"regex": "a"}})
ASK = request("check.empty", {"language": "a"})


def posted(message, headers=""):
    body = json.dumps(message)
    return (f"POST /rpc HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\n"
            f"Content-Length: {len(body)}\r\n{headers}\r\n{body}")


def read_response(client):
    """(status line, decoded body)"""
    status = client.read_line()
    headers = http.client.parse_headers(client.input)
    return status.strip(), json.loads(client.input.read(int(headers["Content-Length"])))


class HttpTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.daemon = cls.enterClassContext(
            Daemon("--max-request-mb", 1, "--allow-host", "upto.test"))

    def post(self, path, message, headers=None):
        status, _, text = self.daemon.http("POST", path, message, headers)
        self.assertEqual(status, 200, text)
        return json.loads(text)

    def test_a_request_a_batch_and_a_notification(self):
        self.assertEqual(self.post("/rpc", request("check.equal", EASY))["result"]["verdict"],
                         "holds")
        self.assertEqual(self.post("/rpc", [DEFINE, ASK])[1]["result"]["verdict"], "fails")
        self.assertEqual(self.daemon.http("POST", "/rpc", request("server.info", id=None))[0], 204)

    def test_the_url_names_the_session(self):
        path = "/sessions/a%2Fb%20%C3%A9/rpc"
        self.assertEqual(self.post(path, ASK)["error"]["data"]["kind"], "unknown_session")
        self.post(path, [request("session.open"), DEFINE])
        self.assertEqual(self.daemon.call("check.empty", language="a", session="a/b é")["verdict"],
                         "fails")
        for other in [request("server.info", {"session": "b"}),
                      request("session.open", {"name": "b"})]:
            self.assertIn("another session", self.post(path, other)["error"]["message"])

    def test_a_copy_that_a_proxy_knows_to_be_replaced_counts_as_absent(self):
        def post(message, generation):
            _, headers, text = self.daemon.http("POST", "/sessions/moved/rpc", message,
                                                {"Upto-Generation": generation})
            return headers["Upto-Generation"], json.loads(text)

        self.assertEqual(post([request("session.open"), DEFINE], "0")[0], "1")
        self.assertIn("result", post(ASK, "1")[1])
        generation, reply = post(ASK, "2")
        self.assertEqual((generation, reply["error"]["data"]["kind"]), (None, "unknown_session"))
        generation, replies = post([request("session.open"), ASK], "2")
        self.assertEqual((generation, replies[1]["error"]["data"]["kind"]), ("3", "unknown_name"))
        self.assertEqual(post(ASK, "-1")[1]["error"]["data"]["kind"], "syntax")

    def test_a_connection_keeps_its_own_session_unless_a_proxy_may_share_it(self):
        with Client(self.daemon.address) as client:
            client.write(posted(DEFINE) + posted(ASK) + posted(ASK, "X-Forwarded-For: ::1\r\n"))
            _, kept, shared = (read_response(client)[1] for _ in range(3))
        self.assertEqual(kept["result"]["verdict"], "fails")
        self.assertEqual(shared["error"]["data"]["kind"], "unknown_name")

    def test_a_chunked_body_after_100_continue(self):
        body = json.dumps(request("check.equal", EASY))
        with Client(self.daemon.address) as client:
            client.write("POST /rpc HTTP/1.1\r\nContent-Type: application/json; charset=utf-8\r\n"
                         "Transfer-Encoding: chunked\r\nExpect: 100-continue\r\n\r\n")
            self.assertEqual(client.read_line() + client.read_line(),
                             "HTTP/1.1 100 Continue\r\n\r\n")
            for chunk in [body[:9], body[9:], ""]:
                client.write(f"{len(chunk):x}\r\n{chunk}\r\n")
            self.assertEqual(read_response(client)[1]["result"]["verdict"], "holds")

    def test_a_client_that_closes_its_sending_side_gets_a_whole_response(self):
        with Client(self.daemon.address) as client:
            client.write(posted(request("check.equal", {**EXPLOSIVE, "limits": {"time_ms": 500}})))
            client.socket.shutdown(socket.SHUT_WR)
            status, reply = read_response(client)
        self.assertEqual((status, reply["result"]["reason"]), ("HTTP/1.1 200 OK", "timeout"))

    def test_web_pages_are_kept_out(self):
        body = json.dumps(request("session.open", {"name": "page"}))
        cases = [({**JSON, "Origin": "https://page.test"}, 403), ({**JSON, "Origin": "null"}, 403),
                 ({**JSON, "Origin": "http://localhost:3000"}, 403),
                 ({**JSON, "Host": "page.test"}, 403),
                 ({**JSON, "Host": "localhost.page.test"}, 403),
                 ({"Content-Type": "text/plain"}, 415), ({}, 415),
                 ({"Content-Type": "text/plain; application/json"}, 415)]
        for headers, status in cases:
            with self.subTest(headers):
                answer = self.daemon.http("POST", "/rpc", f"\n{body}\n", headers)
                self.assertEqual(answer[0], status)
        self.assertNotIn("page", str(self.daemon.call("session.list")))
        self.assertEqual(self.daemon.http("GET", "/metrics", None, {"Host": "page.test"})[0], 403)
        for host in ["localhost:1", "[::1]:1", "UPTO.test"]:
            self.assertIn("result", self.post("/rpc", request("server.info"), {"Host": host}))

    def test_mistakes_get_their_status_and_a_json_error(self):
        cases = [("GET", "/rpc", None, 405), ("POST", "/healthz", "", 405), ("GET", "/", None, 404),
                 ("POST", "/sessions//rpc", "{}", 404), ("POST", "/sessions/%zz/rpc", "{}", 400),
                 ("POST", "/sessions/%ff/rpc", "{}", 400), ("POST", "/rpc", " " * 2**21, 413)]
        for method, path, body, expected in cases:
            with self.subTest(path):
                status, _, text = self.daemon.http(method, path, body, JSON)
                self.assertEqual(status, expected)
                self.assertIn("kind", json.loads(text)["error"]["data"])
        for text in ["GET /healthz\r\n\r\n", f"GET / HTTP/1.1\r\nA: {'a' * 10**5}\r\n\r\n"]:
            with Client(self.daemon.address) as client:
                client.write(text)
                self.assertEqual(read_response(client)[0], "HTTP/1.1 400 Bad Request")

    def test_health(self):
        self.assertEqual(self.daemon.http("GET", "/healthz")[::2], (200, "ok\n"))
        self.assertEqual(self.daemon.http("HEAD", "/healthz?probe=1")[::2], (200, ""))

    def test_metrics_count_requests_and_hold_no_text_of_clients(self):
        series = ['upto_requests_total{method="check.equal"}',
                  'upto_verdicts_total{verdict="holds"}',
                  'upto_engine_answers_total{engine="determinize"}',
                  'upto_errors_total{kind="unsupported"}', "upto_request_duration_seconds_count"]
        before = [self.daemon.metric(name) for name in series]
        self.post("/rpc", [request("check.equal", {**EASY, "engine": "determinize"}),
                           request('mine"}\n')])
        growth = [self.daemon.metric(name) - old for name, old in zip(series, before)]
        self.assertEqual(growth, [1, 1, 1, 1, 2])
        text = self.daemon.http("GET", "/metrics")[2]
        self.assertNotIn("mine", text)
        for line in text.splitlines():
            self.assertRegex(line,
                             r'^# (HELP|TYPE) upto_\w+ .+$|^upto_\w+(\{\w+="[^"]+"\})? [\d.]+$')
        buckets = [int(count) for count in re.findall(r"_bucket\S+ (\d+)", text)]
        self.assertEqual(buckets, sorted(buckets))
