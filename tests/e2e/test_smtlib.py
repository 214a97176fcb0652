"""SMT-LIB by pipe, by socket and through smt.run."""
import json
import os
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path

from support import PATIENCE_S, UPTO, Daemon, run_upto, wait_until

DIALOGUE = [
    ("(set-option :print-success true)", "success"),
    ("(set-logic QF_SLIA)", "success"),
    ("(declare-const x String)", "success"),
    ('(assert (str.in_re x (re.+ (str.to_re "é;)"))))', "success"),
    ("(push 1)", "success"),
    ("(assert (= (str.len x) 1000))", "success"),
    ("(check-sat)", "unsat"),
    ("(pop 1)", "success"),
    ("\r\n; a comment (\r\n(assert y)", "(error \"line 3 column 9: unknown constant 'y'\")"),
    ("(check-sat-assuming ((= (str.len x) 3)))", "sat"),
    ("(get-value (x))", r'((x "\u{e9};)"))'),
    ("(reset)", "success"),
    ("(declare-const x Int)", "success"),
    ("(exit)", "success"),
]
SIMPLE = '(declare-const x String)(assert (str.prefixof "a" x))(check-sat)'
EQUATION = '(declare-const x String)(assert (= (str.++ x "a") (str.++ "a" x)))(check-sat)'
# Its shortest model has about 10^12 letters.
ENDLESS = '(declare-const h String)(assert (distinct h ""))' + "".join(
    f"(assert (str.in_re h (re.* ((_ re.^ {prime}) re.allchar))))"
    for prime in (101, 103, 107, 109, 113, 127))


class Conversation:
    def converse(self, write, read_line):
        """Sends each command a byte at a time, with no newline, and waits for its response."""
        for command, response in DIALOGUE:
            for byte in command.encode():
                write(bytes([byte]))
            self.assertEqual(read_line(), response + "\n", command)
        self.assertEqual(read_line(), "")


class CommandLine(unittest.TestCase, Conversation):
    def test_each_command_is_answered_as_its_bracket_closes(self):
        with subprocess.Popen([UPTO, "solve"], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                              bufsize=0) as solver:
            signal.alarm(PATIENCE_S)
            self.addCleanup(signal.alarm, 0)
            self.converse(solver.stdin.write, lambda: solver.stdout.readline().decode())
        self.assertEqual(solver.returncode, 1)

    def test_the_flags_of_other_solvers(self):
        for flags in ["-in", "-smt2 -in -T:60 -t:60000 smt.random_seed=1", "solve -",
                      "--lang smt2 --incremental --produce-models --tlimit 60000",
                      "--lang=smt2.6 -i --tlimit-per=60000 --strings-exp"]:
            done = run_upto(*flags.split(), stdin=SIMPLE)
            self.assertEqual((done.stdout, done.returncode), ("sat\n", 0), flags)
        self.assertIn('x () String "a"', run_upto("-in", "-model", stdin=SIMPLE).stdout)
        self.assertEqual(run_upto("-in", stdin='(echo "done")').stdout, "done\n")

    def test_mistakes_in_the_arguments(self):
        for arguments, message in [("solve --bogus", "--bogus"), ("-in -T:soon", "whole number"),
                                   ("--lang sygus", "another language"),
                                   ("missing.smt2", "cannot read missing.smt2")]:
            done = run_upto(*arguments.split())
            self.assertEqual((done.stdout, done.returncode), ("", 2))
            self.assertIn(message, done.stderr)

    def test_files_as_editors_save_them(self):
        text = "; café\r\n" + SIMPLE
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "script.smt2")
            for encoding in ["utf-8", "utf-8-sig", "utf-16", "latin-1"]:
                path.write_bytes(text.encode(encoding))
                self.assertEqual(run_upto(path).stdout, "sat\n", encoding)

    def test_time_limits(self):
        script = f"(push){ENDLESS}(check-sat)(pop)(check-sat)"
        self.assertEqual(run_upto("-in", "-t:100", stdin=script).stdout.split()[0], "unknown")
        done = run_upto("solve", "--tlimit=100", stdin=script)
        self.assertIn(done.stdout.split()[0], ["unknown", "timeout"])
        self.assertEqual(done.returncode, 3)

    def test_handing_over_can_be_refused(self):
        result = json.loads(run_upto("solve", "--json", stdin=EQUATION).stdout)
        self.assertEqual((result["output"], result["stats"]["engine"]), ("sat\n", "z3"))
        self.assertEqual(run_upto("solve", "--no-fallback", stdin=EQUATION).stdout, "unknown\n")


class Server(unittest.TestCase, Conversation):
    @classmethod
    def setUpClass(cls):
        cls.daemon = cls.enterClassContext(Daemon())

    def test_each_command_is_answered_as_its_bracket_closes(self):
        with self.daemon.connect() as client:
            self.converse(client.write, client.read_line)

    def test_solve_can_ask_a_server(self):
        done = run_upto("solve", "--server", self.daemon.address, stdin=SIMPLE + "(eval x)")
        self.assertEqual((done.stdout, done.returncode), ('sat\n"a"\n', 0))

    def test_no_option_writes_a_file(self):
        with tempfile.TemporaryDirectory() as folder:
            script = "".join(f'(set-option :{option} "{folder}/out")' for option in [
                "regular-output-channel", "diagnostic-output-channel", "solver.smtlib2_log"])
            output = self.daemon.call("smt.run", script=script + EQUATION)["output"]
            self.assertTrue(output.endswith("\nsat\n"))
            self.assertEqual(os.listdir(folder), [])

    def test_a_stopped_check_is_unknown_and_keeps_the_assertions(self):
        with self.daemon.connect() as client:
            client.call("smt.run", script=ENDLESS)
            result = client.call("smt.run", script="(check-sat)", limits={"time_ms": 200})
            self.assertEqual((result["output"], result["reason"]), ("unknown\n", "timeout"))
            result = client.call("smt.run", script='(assert (= h "a"))(check-sat)')
            self.assertEqual(result["output"], "unsat\n")

    def test_the_model_outlives_its_worker_and_the_journal_holds_no_token(self):
        with Daemon() as daemon, daemon.connect() as client:
            def run(script):
                return client.call("smt.run", session="s", script=script)["output"]

            def journal():
                return json.dumps(client.call("session.export", name="s")["journal"])

            client.call("session.open", name="s")
            run('(declare-const earlier Int)(set-option :token "secret")')
            self.assertIn("earlier", journal())
            self.assertNotIn("secret", journal())
            self.assertEqual(run("(reset)" + SIMPLE), "sat\n")
            self.assertNotIn("earlier", journal())
            workers = set(daemon.workers())
            for worker in workers:
                os.kill(worker, signal.SIGKILL)
            wait_until(lambda: (now := set(daemon.workers())) and not now & workers,
                       "the workers are replaced")
            self.assertEqual(run("(get-value (x))"), '((x "a"))\n')
