"""The command line, in its own process and with --server."""
import json
import os
import pty
import subprocess
import tempfile
import unittest
from pathlib import Path

from support import PATIENCE_S, ROOT, UPTO, Daemon, run_upto

# Its shortest word has ten thousand million letters.
ENDLESS = "".join(f"(?=(?:(?:b*a){{{prime}}})+$)" for prime in (101, 103, 107, 109, 113)) + "[ab]+"
MATA = "@NFA-explicit\n%Initial p\n%Final q\np a q\nq b q\n"
TIMBUK = ("Ops x:0 a:1 b:1\nAutomaton A\nStates p q\nFinal States q\nTransitions\n"
          "x -> p\na(p) -> q\nb(q) -> q\n")


class Case(unittest.TestCase):
    options = ()

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def upto(self, command, *arguments, **options):
        return run_upto(command, *self.options, *arguments, cwd=self.folder, **options)

    def file(self, name, content):
        (self.folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return "@" + name

    def assert_prints(self, run, status, output):
        self.assertEqual((run.returncode, run.stdout, run.stderr), (status, output, ""))

    def assert_holds(self, *arguments, **options):
        self.assert_prints(self.upto(*arguments, **options), 0, "holds\n")

    def assert_refused(self, run, message):
        self.assertEqual((run.returncode, run.stdout), (2, ""))
        self.assertIn(message, run.stderr)


class Questions(Case):
    def test_each_question_holds_and_fails(self):
        for command, holding, failing in [("equal", ["(ab)*a", "a(ba)*"], ["a", "a?"]),
                                          ("subset", ["a+", "a*"], ["a*", "a+"]),
                                          ("disjoint", ["a", "b"], ["a", "."]),
                                          ("empty", [r"a\bb"], [""]),
                                          ("universal", ["(?s).*"], [".*"]),
                                          ("member", ["a*", ""], ["a*", "b"])]:
            self.assert_holds(command, *holding)
            run = self.upto(command, *failing)
            self.assertEqual((run.returncode, run.stdout.split()[0]), (1, "fails"))

    def test_a_failure_shows_the_word_the_pattern_and_the_side(self):
        self.assert_prints(self.upto("equal", "x", r"x|\d{4}\."), 1, """fails
  word:     "0000."
  pattern:  [0-9]{4}\\.
  The right operand accepts it, and the left does not.
""")

    def test_what_would_not_show_is_escaped(self):
        output = self.upto("empty", r' "\\\e\x{202E}é\n ').stdout
        self.assertIn(r'word:     " \"\\\x1B\x{202E}é\n "', output)
        pattern = output.split("pattern:")[1].splitlines()[0].strip()
        self.assert_holds("equal", pattern, r' "\\\e\x{202E}é\n ')

    def test_a_trace_is_a_table(self):
        self.assert_prints(self.upto("empty", "--ltlf", "--shortest", "a & X(b & !a)"), 1, """fails
  trace:    step  1  2
            a     1  0
            b     -  1
  The operand accepts it.
""")

    def test_json(self):
        run = self.upto("subset", "--json", "a|b", "a")
        self.assertEqual((run.returncode, json.loads(run.stdout)["counterexample"]),
                         (1, {"word": "b", "guards": ["b"], "in": "left"}))
        for arguments in [["("], ["@absent"], ["a", "--shortets"], []]:
            run = self.upto("empty", "--json", *arguments)
            self.assertEqual((run.returncode, json.loads(run.stdout)["error"]["data"]["kind"]),
                             (2, "syntax"))

    def test_a_syntax_error_has_a_caret(self):
        self.assert_refused(self.upto("equal", "a", "漢é(b"),
                            "upto: right operand, column 3: expected ) to close this group\n"
                            "  漢é(b\n     ^\n")
        self.assert_refused(self.upto("empty", self.file("f.ltlf", "a &\n& b\n")),
                            "upto: f.ltlf:2:1: ")
        self.assertLess(len(self.upto("empty", "a" * 5000 + ")" + "b" * 5000).stderr), 300)

    def test_errors_name_the_option_at_fault(self):
        for option in ["--engine", "--flags", "--dialect", "--match"]:
            self.assert_refused(self.upto("empty", "a", option, "what"), f"upto: {option}")
        self.assert_refused(self.upto("empty", self.file("l.json", '{"not": {"regex": "("}}')),
                            "upto: l.json, at /not/regex, column 1: ")
        self.assert_refused(self.upto("member", "--ltlf", "a", '["a"]'), "upto: word")

    def test_limits_give_unknown(self):
        self.assert_prints(self.upto("empty", ENDLESS, "--time-ms", 30), 3,
                           "unknown\n  reason:   timeout\n")
        self.assert_prints(self.upto("empty", ENDLESS, "--memory-mb", 4), 3,
                           "unknown\n  reason:   memory\n")
        run = self.upto("reduce", ENDLESS, "--method=minimal", "--time-ms=30")
        self.assertEqual((run.returncode, run.stderr), (3, "upto: the time limit passed\n"))

    def test_warnings_and_stats(self):
        run = self.upto("empty", "--ltlf", "GFa", "--stats", "--engine", "determinize")
        self.assertIn("upto: warning: ", run.stderr)
        self.assertIn("\nstats: engine=determinize ms=", run.stdout)

    def test_progress_shows_on_a_terminal(self):
        reader, terminal = pty.openpty()
        self.addCleanup(os.close, reader)
        with subprocess.Popen([UPTO, "empty", *self.options, ENDLESS], stderr=terminal,
                              env={**os.environ, "TERM": "xterm"}) as process:
            os.close(terminal)
            try:
                self.assertRegex(os.read(reader, 100), rb"working: \d+\.\d s")
            finally:
                process.kill()


class QuestionsToAServer(Questions):
    @classmethod
    def setUpClass(cls):
        cls.daemon = cls.enterClassContext(Daemon())
        cls.options = ("--server", cls.daemon.address)

    def test_named_sessions(self):
        self.daemon.call("session.open", name="s")
        self.assertEqual(self.upto("reduce", "a|a", "--session=s", "--name=x").returncode, 0)
        self.assert_holds("member", "--session=s", "--defined", "x", "a")
        self.assert_refused(self.upto("empty", "--session=s", "--defined", "y"), "unknown name 'y'")
        self.assert_refused(self.upto("empty", "--session=t", "a"), "there is no session 't'")


class Servers(Case):
    def test_a_token_on_a_unix_socket(self):
        self.file("token", "sesame\r\n")
        with Daemon("--token-file", self.folder / "token", listen=f"unix:{self.folder}/socket"):
            question = ("member", "a", "a", "--server", "unix:socket")
            self.assert_holds(*question, "--token-file", "token")
            self.assert_holds(*question, env={"UPTO_TOKEN": "sesame"})
            self.assert_refused(self.upto(*question, env={}), "--token-file")
            self.assert_refused(self.upto(*question, env={"UPTO_TOKEN": "no"}), "token is wrong")

    def test_addresses_that_lead_nowhere(self):
        self.assert_refused(self.upto("empty", "a", "--server", "unix:absent"),
                            "cannot connect to unix:absent")
        for address in ["7423", "127.0.0.1:port", "http://127.0.0.1:1"]:
            self.assert_refused(self.upto("empty", "a", "--server", address), "HOST:PORT")

    def test_the_demo(self):
        run = subprocess.run([ROOT / "scripts/demo", UPTO], cwd=ROOT, capture_output=True,
                             text=True, timeout=PATIENCE_S)
        verdicts = [line for line in run.stdout.splitlines() if line in ("holds", "fails")]
        self.assertEqual((run.returncode, verdicts),
                         (0, ["holds", "fails", "holds", "fails", "holds"]), run.stderr)


class Operands(Case):
    def test_patterns_that_look_like_options_or_files(self):
        self.assert_holds("member", r"-?\d+", "-42")
        self.assert_holds("member", "--", "--json", "--json")
        self.assert_holds("member", "@@home", "@@home")
        self.assert_holds("member", "[a,b]", ",")
        self.assert_holds("equal", "[a,b]", "a|,|b")
        self.assert_refused(self.upto("empty", "@home"), "write @@")

    def test_options_of_regexes(self):
        self.assert_holds("member", "-i", "b", "ABC", "--match=search")
        self.assert_holds("member", "--flags", "s", "--dialect", "python", r"\d.", "٣\n")
        self.assert_holds("equal", "--smt", '(re.+ (str.to_re "a"))', self.file("r.re", "a+\n"))

    def test_files_are_known_by_extension_or_content(self):
        automaton = {"automaton": {"alphabet": {"symbols": ["a", "b"]}, "initial": "p",
                                   "final": ["q"], "transitions": [
                                       {"from": "p", "guard": ["a"], "to": "q"},
                                       {"from": "q", "guard": ["b"], "to": "q"}]}}
        reference = self.file("A.MATA", MATA)
        for content in ["# a comment\n" + MATA, TIMBUK, json.dumps(automaton, indent=2)]:
            self.assert_holds("equal", reference, self.file("unnamed", content))
            self.assert_holds("equal", reference, "@-", stdin=content)
        self.assert_holds("member", reference, '["a", "b"]')
        self.assertIn("word:     a\n", self.upto("empty", reference).stdout)

    def test_files_as_editors_save_them(self):
        for encoding in ["utf-8-sig", "utf-16"]:
            self.assert_holds("member", self.file("r", "é+\r\n".encode(encoding)),
                              self.file("w", "éé\r\n".encode(encoding)))
        self.assert_refused(self.upto("empty", self.file("r", b"caf\xe9\n")), "upto: r:1:4: ")
        self.assert_refused(self.upto("empty", self.file("r", "a\nb\n")), "one pattern")
        self.assert_holds("member", self.file("r", "(?x) a  # first\n b\n"), "ab")

    def test_blanks_around_a_pattern_in_a_file(self):
        self.assert_holds("member", self.file("r", " \n\na b\n\t\n"), "a b")
        self.assert_refused(self.upto("empty", self.file("r", "\n\na(\n")), "upto: r:3:2: ")
        self.assert_refused(self.upto("empty", self.file("r", "\n")), "holds no pattern")
        run = self.upto("member", self.file("r", "a \n"), "a ")
        self.assertEqual(run.stdout, "holds\n")
        self.assertIn("warning: r: the space", run.stderr)

    def test_bytes_that_are_no_text_are_refused(self):
        self.assert_refused(self.upto("member", "a.", os.fsdecode(b"a\xff")), "word, column 2")

    def test_a_million_open_brackets(self):
        for name, bracket in [("deep.re", "("), ("deep.ltlf", "("), ("deep.json", "[")]:
            run = self.upto("empty", self.file(name, bracket * 1_000_000))
            self.assert_refused(run, "upto: " + name)
            self.assertLess(len(run.stderr), 400)


class Usage(Case):
    def test_version_and_help(self):
        self.assertRegex(self.upto("--version").stdout, r"^upto \d+\.\d+\.\d+\n$")
        for arguments in [["--help"], ["help"], ["help", "equal"], ["serve", "-h"]]:
            run = self.upto(*arguments)
            self.assertEqual(run.returncode, 0)
            self.assertIn("Examples:\n  upto ", run.stdout)

    def test_options_may_precede_the_command(self):
        run = self.upto("--time-ms", 60000, "--json", "empty", "a")
        self.assertEqual(json.loads(run.stdout)["verdict"], "fails")

    def test_mistakes(self):
        for arguments, message in [(["eqaul", "a", "b"], "did you mean 'equal'?"),
                                   (["equal", "a"], "expected 2 operands, not 1"),
                                   (["empty", "a", "--shortets"], "did you mean '--shortest'?"),
                                   (["empty", "a", "--engine"], "--engine needs a value"),
                                   (["empty", "a", "--time-ms", "1s"], "positive whole number"),
                                   (["empty", "a", "--match=full", "--match=search"], "twice"),
                                   (["empty", "a", "--ltlf", "--kat"], "exclude each other"),
                                   (["empty", "a", "--ltlf", "-i"], "is for regex operands"),
                                   (["empty", "a", "--session=s"], "needs --server")]:
            self.assert_refused(self.upto(*arguments), message)
        self.assert_refused(run_upto(), "Usage:")

    def test_an_answer_that_cannot_be_written_is_an_error(self):
        with open("/dev/full", "w") as full:
            run = subprocess.run([UPTO, "equal", "a", "a"], stdout=full, stderr=subprocess.PIPE)
        self.assertEqual(run.returncode, 2)


if __name__ == "__main__":
    unittest.main()
