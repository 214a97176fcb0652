"""Hard limits, cancelling, and fairness. tests/bench/bench_limits.py shows how prompt they are."""
import contextlib
import json
import re
import signal
import socket
import struct
import unittest
from pathlib import Path

from support import (EASY, EXPLOSIVE, UNSETTLED, Client, Daemon, process_status, request,
                     wait_until)

BUSY = "upto_workers_busy"
# Longer than a test's patience, so only a stop can end such a question in time.
NO_TIME_LIMIT = ["--max-time-ms", 600_000]


def restarts(reason):
    return f'upto_worker_restarts_total{{reason="{reason}"}}'


def ending(result):
    return result["verdict"], result.get("reason")


class LimitsTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.daemon = cls.enterClassContext(Daemon("--workers", 2, *NO_TIME_LIMIT))

    def setUp(self):
        self.daemon.await_metric(BUSY, 0)
        self.daemon.await_metric("upto_workers", 3)
        self.client = self.enterContext(Client(self.daemon.address))

    def start_long_questions(self, client, ids):
        client.send(*(request("check.equal", EXPLOSIVE, id) for id in ids))
        wait_until(lambda: self.daemon.metric(BUSY) >= min(len(ids), 2), "they run")

    def test_a_regex_that_explodes_meets_its_limits(self):
        for limits, reason in [({"time_ms": 50}, "timeout"), ({"memory_mb": 4}, "memory")]:
            result = self.client.call("check.equal", **EXPLOSIVE, limits=limits)
            self.assertEqual(ending(result), ("unknown", reason))

    def test_a_guard_that_z3_cannot_settle_meets_its_limit(self):
        result = self.client.call("check.empty", **UNSETTLED, limits={"time_ms": 300})
        self.assertEqual(ending(result), ("unknown", "timeout"))

    def test_a_worker_that_hangs_is_killed_and_replaced(self):
        before = self.daemon.metric(restarts("timeout"))
        with self.daemon.frozen_workers():
            result = self.client.call("check.equal", **EASY, limits={"time_ms": 20})
            self.assertEqual(self.daemon.http("GET", "/healthz")[0], 200)
        self.assertEqual(ending(result), ("unknown", "timeout"))
        self.assertEqual(self.daemon.metric(restarts("timeout")), before + 1)
        self.daemon.await_metric("upto_workers", 3)

    def test_a_definition_that_is_stopped_changes_nothing(self):
        self.client.call("define", name="a", language={"regex": "old"})
        with self.daemon.frozen_workers():
            error = self.client.error_of("define", name="a", language={"regex": "new"},
                                         limits={"time_ms": 20})
        self.assertEqual((error.kind, error.data["reason"]), ("limit", "timeout"))
        result = self.client.call("check.empty", language="a")
        self.assertEqual(result["counterexample"]["word"], "old")

    def test_a_crash_costs_one_answer_and_no_definition(self):
        self.client.call("define", name="a", language={"regex": "kept"})
        self.start_long_questions(self.client, [1])
        self.daemon.signal_workers(signal.SIGKILL)
        self.assertEqual(ending(self.client.receive()["result"]), ("unknown", "crashed"))
        self.daemon.await_metric(restarts("crashed"), 3)
        result = self.client.call("check.empty", language="a")
        self.assertEqual(result["counterexample"]["word"], "kept")

    def test_cancel_stops_running_and_waiting_requests_of_its_own_connection(self):
        ids = [1, "two", 3]
        self.start_long_questions(self.client, ids)
        self.assertEqual(self.daemon.call("cancel", id=1), {"cancelled": False})
        self.client.send(*(request("cancel", {"id": id}, f"cancel {id}") for id in ids[::-1]))
        replies = self.client.receive_all(6)
        for id in ids:
            self.assertEqual(replies[f"cancel {id}"]["result"], {"cancelled": True})
            self.assertEqual(ending(replies[id]["result"]), ("unknown", "cancelled"))

    def test_the_work_of_a_client_that_has_gone_is_stopped(self):
        for resets in [True, False]:
            with Client(self.daemon.address) as client:
                self.start_long_questions(client, range(5))
                client.socket.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER,
                                         struct.pack("ii", resets, 0))
            self.daemon.await_metric(BUSY, 0)
            self.assertEqual(self.daemon.metric("upto_queue_depth"), 0)

    def test_a_client_that_only_stops_sending_gets_spaces_and_then_its_answer(self):
        self.client.send(request("check.equal", {**EXPLOSIVE, "limits": {"time_ms": 700}}))
        self.client.socket.shutdown(socket.SHUT_WR)
        line = self.client.read_line()
        self.assertRegex(line, r"^ +\{")
        self.assertEqual(ending(json.loads(line)["result"]), ("unknown", "timeout"))

    def test_progress_goes_to_a_client_that_asks_for_it(self):
        self.client.send(request("check.equal", EXPLOSIVE, "silent"),
                         request("check.equal", {**EXPLOSIVE, "progress": True}, "told"))
        first, second = self.client.receive(), self.client.receive()
        for note in [first, second]:
            self.assertEqual((note["method"], note["params"]["id"]), ("progress", "told"))
        self.assertGreater(second["params"]["ms"], first["params"]["ms"])

    def test_long_questions_of_many_clients_do_not_hold_up_a_small_one(self):
        for _ in range(4):
            self.start_long_questions(self.enterContext(Client(self.daemon.address)), range(20))
        self.assertEqual(self.client.call("check.equal", **EASY)["verdict"], "holds")

    def test_in_a_backlog_each_question_keeps_its_own_limits(self):
        """Small questions travel to a worker together, and long ones may hide among them."""
        long = {**EXPLOSIVE, "limits": {"time_ms": 60}}
        self.client.send(*(request("check.equal", long if n % 50 == 49 else EASY, n)
                           for n in range(200)))
        for n, reply in self.client.receive_all(200).items():
            if n % 50 == 49:
                self.assertEqual(ending(reply["result"]), ("unknown", "timeout"))
                self.assertGreaterEqual(reply["result"]["stats"]["ms"], 60)
            else:
                self.assertEqual(reply["result"]["verdict"], "holds")

    def test_a_backlog_is_answered_though_its_workers_hang(self):
        hasty = {**EASY, "limits": {"time_ms": 1}}
        with self.daemon.frozen_workers():
            self.client.send([request("check.equal", hasty if n < 2 else EASY, n)
                              for n in range(200)])
            replies = self.client.receive()
        self.assertEqual([reply["result"]["verdict"] for reply in replies],
                         ["unknown"] * 2 + ["holds"] * 198)

    def test_a_question_that_gave_way_is_still_answered(self):
        question = request("check.equal", {**EXPLOSIVE, "limits": {"time_ms": 400}})
        before = self.daemon.metric("upto_postponed_total")
        clients = [self.enterContext(Client(self.daemon.address)) for _ in range(3)]
        for client in clients:
            client.send(question)
        for client in clients:
            self.assertEqual(ending(client.receive()["result"]), ("unknown", "timeout"))
        self.assertGreater(self.daemon.metric("upto_postponed_total"), before)


class BoundsTest(unittest.TestCase):
    def test_the_server_caps_a_request_s_limits(self):
        with Daemon("--max-time-ms", 50) as daemon:
            result = daemon.call("check.equal", **EXPLOSIVE, limits={"time_ms": 10**9})
            self.assertEqual(ending(result), ("unknown", "timeout"))

    def test_a_flood_gets_busy_and_another_client_does_not(self):
        with Daemon("--workers", 1, "--max-queue", 10, *NO_TIME_LIMIT) as daemon:
            flood = daemon.connect()
            flood.send(*(request("check.equal", EXPLOSIVE, id) for id in range(30)))
            replies = flood.receive_all(20)
            kinds = {id: reply["error"]["data"]["kind"] for id, reply in replies.items()}
            self.assertEqual(kinds, dict.fromkeys(range(10, 30), "busy"))
            self.assertEqual(daemon.call("check.equal", **EASY)["verdict"], "holds")

    def test_one_connection_too_many_gets_busy(self):
        with Daemon("--max-connections", 2) as daemon:
            first, second = daemon.connect(), daemon.connect()
            self.assertEqual(daemon.connect().receive()["error"]["data"]["kind"], "busy")
            self.assertEqual(first.call("server.info")["name"], second.call("server.info")["name"])

    def test_a_client_that_never_reads_holds_bounded_memory_and_is_dropped(self):
        with Daemon("--stall-s", 1) as daemon:
            client = daemon.connect()
            count = 200 * 2**20 // len(json.dumps(client.call("rpc.discover")))
            with contextlib.suppress(ConnectionError):
                client.send(*[request("rpc.discover")] * count)
            daemon.await_metric("upto_connections", 1)  # the one that asks
            status = Path(f"/proc/{daemon.process.pid}/status").read_text()
            self.assertLess(int(re.search(r"VmHWM:\s*(\d+) kB", status)[1]), 60 * 1024)
            self.assertLess(daemon.metric("upto_buffered_bytes"), 2**16)

    def test_clients_that_stall_in_a_message_are_dropped_and_idle_ones_are_not(self):
        with Daemon("--stall-s", 1) as daemon:
            idle = daemon.connect()
            idle.call("server.info")
            stalled = [daemon.connect() for _ in range(3)]
            for client, text in zip(stalled, ["[" + " " * 10**5, "(" * 10**5, "GET /hea"]):
                client.write(text)
            self.assertEqual([client.read_line() for client in stalled], [""] * 3)
            self.assertEqual(idle.call("server.info")["name"], "upto")

    def test_large_messages_together_keep_to_the_server_s_room(self):
        with Daemon("--max-buffered-mb", 1) as daemon:
            first, second = daemon.connect(), daemon.connect()
            first.write("[" + " " * 900_000)
            wait_until(lambda: daemon.metric("upto_buffered_bytes") > 900_000, "it has arrived")
            second.write("[" + " " * 3_000_000 + "]\n")
            self.assertEqual(second.receive()["error"]["data"]["kind"], "busy")
            self.assertEqual(second.call("check.equal", **EASY)["verdict"], "holds")

    def test_workers_are_warm_at_the_start_and_end_with_a_killed_front(self):
        with Daemon("--workers", 2, *NO_TIME_LIMIT) as daemon:
            self.assertEqual(daemon.metric("upto_workers"), 3)
            workers = daemon.workers()
            daemon.connect().send(request("check.equal", EXPLOSIVE))
            daemon.await_metric(BUSY, 1)
            daemon.kill()
        self.assertEqual(len(workers), 3)
        wait_until(lambda: not any(map(process_status, workers)), "the workers have ended")
