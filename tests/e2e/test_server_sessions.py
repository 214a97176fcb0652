"""Named sessions: sharing, order, quotas, and the state folder."""
import resource
import shutil
import signal
import tempfile
import unittest
import zlib
from pathlib import Path

from support import EXPLOSIVE, FIXTURES, Client, Daemon, request, wait_until


def define(client, name, word, session="s"):
    client.call("define", name=name, language={"regex": word}, session=session)


def word_of(client, name, session="s"):
    return client.call("check.empty", language=name, session=session)["counterexample"]["word"]


def names_of_sessions(client):
    return [session["name"] for session in client.call("session.list")["sessions"]]


def padded(word, size):
    """A regex for `word` that is `size` bytes longer."""
    return f"{word}(?#{'-' * size})"


class SessionsTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.daemon = cls.enterClassContext(Daemon(
            "--workers", 2, "--max-sessions", 3, "--max-session-mb", 1, "--max-stored-mb", 2))

    def setUp(self):
        self.client = self.enterContext(Client(self.daemon.address))
        for name in names_of_sessions(self.client):
            self.client.call("session.close", name=name)
        self.client.call("session.open", name="s")

    def test_a_named_session_is_shared_and_a_connection_s_own_is_not(self):
        define(self.client, "a", "shared")
        define(self.client, "a", "own", session=None)
        with Client(self.daemon.address) as other:
            self.assertFalse(other.call("session.open", name="s")["created"])
            self.assertEqual(word_of(other, "a"), "shared")
            self.assertEqual(other.error_of("check.empty", language="a").kind, "unknown_name")
        self.assertEqual(word_of(self.client, "a", session=None), "own")

    def test_a_closed_session_is_unknown_and_opens_empty(self):
        define(self.client, "a", "a")
        self.client.call("session.close", name="s")
        self.assertEqual(self.client.error_of("session.close", name="s").kind, "unknown_session")
        self.assertTrue(self.client.call("session.open", name="s")["created"])
        self.assertEqual(self.client.error_of("drop", name="a", session="s").kind, "unknown_name")

    def test_pipelined_requests_take_effect_in_order(self):
        for n in range(500):
            params = {"name": "a", "language": {"regex": str(n)}, "session": "s"}
            self.client.send(request("define", params, None),
                             request("check.empty", {"language": "a", "session": "s"}, n))
        words = {n: reply["result"]["counterexample"]["word"]
                 for n, reply in self.client.receive_all(500).items()}
        self.assertEqual(words, {n: str(n) for n in range(500)})

    def test_a_long_question_does_not_hold_up_its_session(self):
        self.client.send(request("check.equal", {**EXPLOSIVE, "session": "s"}, "long"))
        define(self.client, "a", "quick")
        self.assertEqual(word_of(self.client, "a"), "quick")

    def test_quotas_refuse_a_change_and_lose_nothing(self):
        large = {"regex": padded("large", 800_000)}
        self.client.call("define", name="a", language=large, session="s")
        self.client.call("define", name="a", language=large, session="s")  # in place of the first
        error = self.client.error_of("define", name="b", language=large, session="s")
        self.assertEqual((error.kind, word_of(self.client, "a")), ("limit", "large"))
        self.assertEqual(self.client.error_of("drop", name="b", session="s").kind, "unknown_name")
        for name in "tu":
            self.client.call("session.open", name=name)
        self.assertEqual(self.client.error_of("session.open", name="v").kind, "limit")
        self.client.call("define", name="a", language=large, session="t")
        self.assertIn("together", str(self.client.error_of("define", name="a", language=large)))
        self.client.call("drop", name="a", session="s")
        self.client.call("define", name="a", language=large, session="u")

    def test_an_export_holds_what_is_in_force_and_what_that_was_made_from(self):
        define(self.client, "gone", "forgotten")
        define(self.client, "part", "old")
        self.client.call("define", name="whole", language={"concat": ["part", "part"]}, session="s")
        define(self.client, "part", "new")
        self.client.call("drop", name="gone", session="s")
        journal = self.client.call("session.export", name="s")["journal"]
        self.assertNotIn("forgotten", journal)
        self.assertEqual(self.client.call("session.import", name="t", journal=journal),
                         {"name": "t", "definitions": 2})
        self.assertEqual([word_of(self.client, name, "t") for name in ["whole", "part"]],
                         ["oldold", "new"])
        self.assertIn("not empty",
                      str(self.client.error_of("session.import", name="t", journal=journal)))

    def test_a_damaged_journal_is_not_imported(self):
        define(self.client, "a", "word")
        journal = self.client.call("session.export", name="s")["journal"]
        *head, record = journal.splitlines(keepends=True)
        unparsable = record[9:-1].replace("word", "(")
        cases = [("", "expected a journal"), (journal[:-5], "cut short"),
                 (journal.replace("word", "ward") + record, "checksum"),
                 (journal.replace("journal 1", "journal 2"), "format '2'"),
                 ("".join(head) + f"{zlib.crc32(unparsable.encode()):08x} {unparsable}\n",
                  "replay")]
        for text, cause in cases:
            with self.subTest(cause):
                self.assertIn(cause, str(self.client.error_of("session.import", name="t",
                                                              journal=text)))
        self.assertEqual(names_of_sessions(self.client), ["s"])

    def test_a_solver_s_state_survives_its_worker(self):
        def run(script):
            return self.client.call("smt.run", script=script, session="s")["output"]

        run('(declare-const x String)(assert (= x "a"))(push 1)(assert (= x "b"))')
        self.daemon.signal_workers(signal.SIGKILL)
        self.daemon.await_metric('upto_worker_restarts_total{reason="crashed"}', 3)
        self.assertEqual(run("(check-sat)(pop 1)(check-sat)"), "unsat\nsat\n")


class StateFolderTest(unittest.TestCase):
    def setUp(self):
        self.parent = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.folder = self.parent / "state"

    def start(self, *options):
        self.daemon = self.enterContext(
            Daemon("--workers", 1, "--state-dir", self.folder, *options))
        return self.daemon.connect()

    def restart(self):
        self.daemon.kill()
        return self.start()

    def start_with_definitions(self):
        client = self.start()
        client.call("session.open", name="s")
        define(client, "a", "first")
        define(client, "b", "second")
        self.journal, = self.folder.glob("*.journal")
        return client

    def test_sessions_of_any_name_survive_a_kill_and_closed_ones_stay_closed(self):
        names = ["../outside", "/absolute", "lock", "two\nlines", "nul\0", "é" * 128]
        client = self.start()
        for n, name in enumerate(["closed", *names]):
            client.call("session.open", name=name)
            define(client, "a", str(n), name)
        client.call("session.close", name="closed")
        client = self.restart()
        self.assertCountEqual(names_of_sessions(client), names)
        self.assertEqual([word_of(client, "a", name) for name in names], list("123456"))
        for path in self.parent.rglob("*"):
            self.assertRegex(str(path.relative_to(self.parent)), r"^state(/lock|/\d\.journal)?$")

    def test_a_second_daemon_is_locked_out(self):
        self.start()
        with self.assertRaisesRegex(AssertionError, "locked by another daemon"):
            self.start()

    def test_a_torn_last_record_is_dropped(self):
        self.start_with_definitions()
        self.journal.write_bytes(self.journal.read_bytes()[:-10])
        client = self.restart()
        self.assertIn("torn", self.daemon.log())
        self.assertEqual(client.error_of("drop", name="b", session="s").kind, "unknown_name")
        define(client, "c", "third")
        client = self.restart()
        self.assertEqual([word_of(client, name) for name in "ac"], ["first", "third"])

    def test_other_damage_stops_the_start_and_is_left_as_it_is(self):
        self.start_with_definitions()
        damaged = self.journal.read_text().replace("first", "worst")
        self.journal.write_text(damaged)
        with self.assertRaisesRegex(AssertionError, r"1\.journal, line 3: .*checksum"):
            self.restart()
        self.assertEqual(self.journal.read_text(), damaged)

    def test_the_journal_is_compacted(self):
        client = self.start_with_definitions()
        for n in range(40):
            define(client, "b", padded(n, 20_000))
        self.assertLess(self.journal.stat().st_size, 200_000)
        client = self.restart()
        self.assertEqual([word_of(client, name) for name in "ab"], ["first", "39"])

    def test_a_full_disk_is_an_error_that_loses_nothing(self):
        client = self.start_with_definitions()
        pid = self.daemon.process.pid
        usual = resource.prlimit(pid, resource.RLIMIT_FSIZE)
        resource.prlimit(pid, resource.RLIMIT_FSIZE, (4096, usual[1]))
        error = client.error_of("define", name="a", language={"regex": padded("lost", 8192)},
                                session="s")
        self.assertEqual((error.kind, word_of(client, "a")), ("limit", "first"))
        resource.prlimit(pid, resource.RLIMIT_FSIZE, usual)
        define(client, "c", "third")
        client = self.restart()
        self.assertEqual([word_of(client, name) for name in "abc"], ["first", "second", "third"])

    def test_an_idle_session_expires(self):
        client = self.start("--session-idle-s", 1)
        client.call("session.open", name="s")
        wait_until(lambda: not names_of_sessions(client), "it has expired")
        self.assertEqual(list(self.folder.glob("*.journal")), [])

    def test_format_1_is_opened_and_imported(self):
        """Every later release must pass this, with the fixture as it is."""
        shutil.copytree(FIXTURES / "state-format-1", self.folder)
        client = self.start()
        client.call("session.import", name="copy", journal=(self.folder / "1.journal").read_text())
        for session in ["sample é", "copy"]:
            words = {name: word_of(client, name, session)
                     for name in ["part", "whole", "trace", "machine", "small"]}
            self.assertEqual(words, {"part": "new", "whole": "old-old", "trace": [["p"]],
                                     "machine": ["go"], "small": "ab"})
            self.assertEqual(client.error_of("drop", name="gone", session=session).kind,
                             "unknown_name")
            result = client.call("smt.run", script="(check-sat)(pop 1)(check-sat)", session=session)
            self.assertEqual(result["output"], "unsat\nsat\n")
