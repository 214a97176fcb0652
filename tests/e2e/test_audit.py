"""`upto audit` and `upto diff`, and the methods behind them."""
import json
import os
import pty
import subprocess
import tempfile
import unittest
from pathlib import Path

from support import PATIENCE_S, UPTO, Daemon, request, run_upto

RULES = """\
# what the filter blocks
pill(s|z)?
cheap pills

colou?r
color|colour
a^b
\\bwin\\b
win[0-4]
win[5-9]
win\\d\\d
été
l'été
"""
FINDINGS = [("redundant", 3, [2]), ("duplicate", 6, [5]), ("empty", 7, []),
            ("redundant", 11, [9, 10]), ("redundant", 13, [12])]

# Its shortest word has some 10^10 letters.
HARD = "^(?=(a{1009})+$)(?=(a{1013})+$)(?=(a{1019})+$)(a{7})+$"


def line_of(name):
    return int(name.rsplit(":", 1)[1])


class FileTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return name

    def upto(self, *arguments, **options):
        return run_upto(*arguments, cwd=self.folder, **options)

    def findings(self, *arguments, command="audit"):
        run = self.upto(command, "--json", *arguments)
        self.assertNotEqual(run.returncode, 2, run.stderr)
        return json.loads(run.stdout)["findings"]

    def by_line(self, content, *options):
        return [(found["kind"], found["line"], list(map(line_of, found["by"])))
                for found in self.findings(self.write("rules", content), *options)]

    def by_name(self, *arguments):
        return {found["rule"]: (found["kind"], found["by"], found["removable"])
                for found in self.findings(*arguments)}


class LineFileTest(FileTest):
    def test_findings_have_their_lines_and_minimal_covers(self):
        self.assertEqual(self.by_line(RULES), FINDINGS)

    def test_files_as_people_save_them(self):
        windows = RULES.replace("\n", "\r\n")
        for content in (windows, RULES.replace("\n", "\r"), RULES.rstrip(), "\ufeff" + RULES,
                        windows.encode("utf-16"), RULES.encode("utf-16-be"),
                        RULES.replace("\n\n", "\n  # é (\n")):
            self.assertEqual(self.by_line(content), FINDINGS)
        run = self.upto("audit", self.write("old", RULES.encode("latin-1")))
        self.assertEqual(run.returncode, 2)
        self.assertRegex(run.stderr, "old:12:1: .*Latin-1")

    def test_rules_that_cover_each_other_do_not_all_go(self):
        [(kind, line, cover)] = self.by_line("[ab]\n[bc]\n[ac]\n")
        self.assertEqual((kind, sorted([line, *cover])), ("redundant", [1, 2, 3]))

    def test_where_order_matters_only_earlier_rules_cover(self):
        self.assertEqual(self.by_line("abc\nab\nabd\n.*\n", "--ordered"),
                         [("shadowed", 3, [2]), ("universal", 4, [])])

    def test_options_change_how_patterns_are_read(self):
        self.assertEqual(self.by_line("ab\nabc\n", "--match", "full"), [])
        self.assertEqual(self.by_line("\\d\nd\n", "--dialect", "posix"), [("duplicate", 2, [1])])
        self.assertEqual(self.by_line("a\nA\n", "-i"), [("duplicate", 2, [1])])

    def test_rules_are_tried_on_lines_unless_told_otherwise(self):
        self.assertEqual(self.by_line("a.b\na\\sb\n"), [("redundant", 2, [1])])
        self.assertEqual(self.by_line("a.b\na\\sb\n", "--within", "(?s).*"), [])

    def test_overlaps_come_with_a_word_of_both(self):
        rules = self.write("rules", "a+\nb+\n[ac]{3}\n")
        [found] = self.findings(rules, "--overlaps", "--match", "full")
        self.assertEqual((found["kind"], found["rule"], found["by"], found["witness"]),
                         ("overlap", "rules:3", ["rules:1"], "aaa"))

    def test_a_bad_or_hard_rule_never_stops_the_rest(self):
        content = f"(x\n(x)\\1\n{HARD}\nxy\nxyz\n"
        expected = [("invalid", 1, []), ("invalid", 2, []), ("unknown", 3, []),
                    ("redundant", 5, [4])]
        self.assertEqual(self.by_line(content, "--rule-time-ms", 500), expected)
        limits = ("--time-ms", 2000, "--rule-time-ms", 10**6)
        self.assertEqual(self.by_line(content, *limits), expected)
        self.assertIn("rules:1: invalid: this rule cannot be read: expected ) to close this group\n"
                      "  (x\n  ^\n", self.upto("audit", self.write("rules", "(x")).stdout)

    def test_exit_status(self):
        statuses = {"a\nb\n": 0, "": 0, "a\nab\n": 1, "(\n": 1, "(a)\\1\n": 3}
        for content, status in statuses.items():
            for output in ("text", "json", "sarif"):
                run = self.upto("audit", "--format", output, "-", stdin=content)
                self.assertEqual(run.returncode, status, (content, output))
        for arguments in (["missing"], [], ["-", "--dialect", "perl"], ["-", "--within", "("]):
            self.assertEqual(self.upto("audit", *arguments).returncode, 2)

    def test_files_and_folders_are_one_set(self):
        self.write("set/b", "ab\n")
        self.write("set/a", "a\n")
        self.write("set/a~", "a\n")
        self.assertEqual(self.by_name("set", "./set/a", self.write("more", "abc\n")),
                         {"set/b:1": ("redundant", ["set/a:1"], True),
                          "more:1": ("redundant", ["set/a:1"], True)})

    def test_a_terminal_gets_a_progress_bar(self):
        screen, terminal = pty.openpty()
        self.write("rules", f"a\n{HARD}\n")
        process = subprocess.Popen([UPTO, "audit", "rules", "--rule-time-ms", "50000"],
                                   cwd=self.folder, stderr=terminal, stdout=subprocess.DEVNULL,
                                   env={**os.environ, "TERM": "xterm"})
        os.close(terminal)
        try:
            self.assertRegex(os.read(screen, 1000).decode(), r"\[[#.]{40}\] +\d+%")
        finally:
            process.kill()
            process.wait(PATIENCE_S)
            os.close(screen)


class JsonFileTest(FileTest):
    def test_rules_are_patterns_or_any_language(self):
        rules = ["ab", {"name": "both", "language": {"and": [{"regex": "a.*"}, {"regex": ".bc"}]}},
                 {"name": "typo", "langauge": {"regex": "a"}}, {"name": "both", "language": "x"}]
        found = self.findings(self.write("rules.json", json.dumps(rules, indent=0)))
        self.assertEqual([(one["kind"], one["rule"], one["line"]) for one in found],
                         [("redundant", "both", 3), ("invalid", "rules.json:16", 16),
                          ("invalid", "both", 22)])
        self.assertIn("language", found[1]["error"]["message"])

    def test_broken_json_is_an_error_with_its_place(self):
        run = self.upto("audit", self.write("rules.json", '["a",\n "b" "c"]'))
        self.assertEqual(run.returncode, 2)
        self.assertRegex(run.stderr, "rules.json.*2")

    def test_names_stay_text(self):
        name = 'x"](http://e) {0} | \x1b[2J'
        rules = [{"name": name, "language": {"regex": "a+"}},
                 {"name": "late", "language": {"regex": "a"}}]
        path = self.write("my rules#1.json", json.dumps({"ordered": True, "rules": rules}))
        self.assertNotIn("\x1b", self.upto("audit", path).stdout)
        log = json.loads(self.upto("audit", path, "--format", "sarif").stdout)
        [result] = log["runs"][0]["results"]
        self.assertEqual((log["version"], result["ruleId"]), ("2.1.0", "shadowed"))
        self.assertIn(r'x"\](http://e) {{0}} |', result["message"]["text"])
        self.assertEqual(result["relatedLocations"][0]["physicalLocation"],
                         {"artifactLocation": {"uri": "my%20rules%231.json"},
                          "region": {"startLine": 1}})


class SpamAssassinTest(FileTest):
    def audit(self, content):
        return self.by_name(self.write("rules.cf", content))

    def test_rules_are_compared_with_their_own_kind(self):
        self.assertEqual(self.audit("""
            body    PILLS   /pills/i  # any case
            body    CHEAP   m{cheap\\#pills}
            uri     LINK    m;/pills;
            rawbody RAW     /pills/
            body    TEXT    /more pills/
            tflags  TEXT    nosubject
            header  FROM    From =~ /pills/
            header  SUBJECT Subject =~ /pills/
            header  URGENT  subject=~/pills!/
            header  UNSET   Subject =~ /pills!/ [if-unset: pills!]
            header  NO_A    To !~ /a/
            header  NO_AB   To !~ /[ab]/
            header  OTHER   eval:check_something()
            header  THERE   exists:From
            """), {"CHEAP": ("redundant", ["PILLS"], True),
                   "URGENT": ("redundant", ["SUBJECT"], True),
                   "NO_AB": ("redundant", ["NO_A"], True)})

    def test_what_other_rules_use_has_to_stay(self):
        self.write("set/20.cf", "if !plugin(X)\nmeta M (USED+1) > rules_matching(PART_*)\nendif\n")
        self.write("set/10.cf", "body A /a/\nbody USED /ab/\nbody PART_1 /ac/\nbody FREE /ad/\n"
                                "body TWIN /x/\nbody PART_2 /x+/\nbody CAPTURES /a(?<TAG>e)/\n")
        self.assertEqual(self.by_name("set"), {
            "USED": ("redundant", ["A"], False), "PART_1": ("redundant", ["A"], False),
            "CAPTURES": ("redundant", ["A"], False), "FREE": ("redundant", ["A"], True),
            "TWIN": ("duplicate", ["PART_2"], True)})

    def test_a_rule_without_a_score_makes_none_removable(self):
        content = "body __ANY /a/\nbody OFF /b/\nscore OFF 0\nbody A /ax/\nbody B /bx/\n"
        self.assertEqual(self.audit(content), {"A": ("redundant", ["__ANY"], False),
                                               "B": ("redundant", ["OFF"], False)})
        self.assertEqual(self.upto("audit", "rules.cf").returncode, 0)

    def test_branches_includes_and_later_definitions(self):
        self.write("more.inc", "body AGAIN /z/\ninclude rules.cf\n")
        self.assertEqual(self.audit("""
            body A /a/
            body AGAIN /ab/
            if version < 3.004 || !(can(Some::feature))
              body OLD /ac/
            else
              body NEW /ad/
            endif
            include more.inc
            """), {"NEW": ("redundant", ["A"], True)})

    def test_tags_are_replaced(self):
        self.assertEqual(self.audit("""
            replace_tag   I (?:i|<ONE>)
            replace_tag   ONE 1
            replace_tag   P p
            replace_inter GAP \\W?
            replace_post  TWICE {1,2}
            replace_rules FUZZY
            body FUZZY /<inter GAP><post TWICE>(?<!x)<P><I>ll/
            body SPELT /(?<!x)p{1,2}\\W?[i1]{1,2}ll/
            body PLAIN /<P><I>ll/
            """), {"SPELT": ("duplicate", ["FUZZY"], True)})

    def test_patterns_match_bytes_in_any_encoding(self):
        content = "body A /\\xc3\\xa9t/\nbody B /\\xe9t/\nbody C /été/\n"
        for encoding, cover in (("utf-8", "A"), ("utf-16", "A"), ("latin-1", "B")):
            self.assertEqual(self.audit(content.encode(encoding)),
                             {"C": ("redundant", [cover], True)})

    def test_a_broken_line_is_a_finding(self):
        found = self.audit("body A /a#b/\nbody B b\nheader C /c/\nbody D /%{TAG}/\nbody E /e/\n")
        self.assertEqual(found, {name: ("invalid", [], False) for name in "ABCD"})


class DiffTest(FileTest):
    def diff(self, old, new, ending=""):
        paths = self.write("old" + ending, old), self.write("new" + ending, new)
        return [(found["kind"], found["rule"], found.get("witness"))
                for found in self.findings(*paths, command="diff")]

    def test_gains_and_losses_have_examples(self):
        self.assertEqual(self.diff("same\n^cats?$\n^dog$\n", "^dogs?$\nsame\n^cat$\n"),
                         [("lost", "old:2", "cats"), ("gained", "new:1", "dogs")])
        self.assertEqual(self.upto("diff", "old", "new").returncode, 1)

    def test_a_rewritten_set_has_no_difference(self):
        self.assertEqual(self.diff("a[0-4]\na[5-9]\nb\n", "a\\d|b\n"), [])
        run = self.upto("diff", "old", "new")
        self.assertEqual((run.returncode, run.stdout), (0, "Both sets match the same.\n"))

    def test_an_unchanged_rule_needs_no_deciding(self):
        self.assertEqual(self.diff(f"{HARD}\n", f"# moved\n{HARD}\n"), [])

    def test_a_broad_part_of_a_meta_rule_hides_no_change(self):
        self.assertEqual(self.diff("body __ANY /./\nbody A /^a\\z/\nbody __B /^b\\z/\n",
                                   "body __ANY /./\nuri A /^a\\z/\nbody __B /^bb?\\z/\n", ".cf"),
                         [("lost", "A", "a"), ("gained", "A", "a"), ("gained", "__B", "bb")])


class MethodTest(FileTest):
    @classmethod
    def setUpClass(cls):
        cls.daemon = cls.enterClassContext(Daemon())

    def test_the_daemon_finds_the_same(self):
        self.assertEqual(self.by_line(RULES, "--server", self.daemon.address), FINDINGS)

    def test_rules_of_any_alphabet(self):
        client = self.daemon.connect()
        client.call("define", name="always", language={"ltlf": "G a"})
        numbers = {"smt": {"x": "Int"}}
        languages = {"always": "always", "sometime": {"ltlf": "F a | F b"}, "text": {"regex": "a"},
                     "trivial": {"ltlf": "c | !c"}}
        rules = [{"name": name, "language": language} for name, language in languages.items()]
        rules += [{"name": f"above {bound}", "group": "numbers",
                   "language": {"ltlf": f"F {{(> x {bound})}}", "alphabet": numbers}}
                  for bound in (1, 5)]
        found = client.call("audit", rules=rules[1::-1] + rules[2:], ordered=True)["findings"]
        self.assertEqual([(one["kind"], one["rule"], one["by"]) for one in found],
                         [("shadowed", "always", ["sometime"]), ("invalid", "text", []),
                          ("universal", "trivial", []), ("shadowed", "above 5", ["above 1"])])

    def test_a_malformed_request_is_an_error(self):
        client = self.daemon.connect()
        error = client.error_of("audit", rules=[{"name": "a", "language": "x", "kep": True}])
        self.assertEqual((error.kind, error.data["pointer"]), ("syntax", "/rules/0/kep"))
        rules = [{"name": "a", "language": {"regex": "a("}}]
        [found] = client.call("audit", rules=rules)["findings"]
        self.assertEqual((found["error"]["data"]["pointer"], found["error"]["data"]["column"]),
                         ("/rules/0/language/regex", 2))

    def test_it_reports_progress_and_can_be_cancelled(self):
        client = self.daemon.connect()
        rules = [{"name": "hard", "language": {"regex": HARD}}]
        client.send(request("audit", {"rules": rules, "rule_time_ms": 50000, "progress": True}))
        while "percent" not in client.receive()["params"]:
            pass
        client.send(request("cancel", {"id": 1}, id=None))
        while "id" not in (reply := client.receive()):
            pass
        self.assertEqual(reply["error"]["data"]["reason"], "cancelled")
