"""Audits Debian's rule sets, and has grep and libpcre2 confirm the findings."""
import json
import os
import re
import subprocess
import tempfile
import unittest
from collections import Counter
from pathlib import Path

import pcre2
from debian_rules import logcheck_folder, logcheck_rules, spamassassin_folder
from support import Daemon, run_upto

SAMPLES = 5
DEFINITION = re.compile(
    r"^[ \t]*(?:body|uri)[ \t]+(\w+)[ \t]+(?:/|m\W)(.*)[^\w\s]([imsx]*)[ \t]*$", re.M | re.A)


def grep_finds(pattern, text):
    status = subprocess.run(["grep", "-Eq", "-e", pattern], input=text + "\n", text=True,
                            env={**os.environ, "LC_ALL": "C"}).returncode
    assert status in (0, 1), f"grep refuses {pattern}"
    return status == 0


def body_and_uri_rules(folder):
    """{name: (line, pattern)} of those that are defined once, and have no tags to expand.

    Each byte is a character. Perl's /aa, which SpamAssassin uses, folds those as Latin-1.
    """
    text = "\n".join(path.read_text("latin-1") for path in sorted(folder.glob("*.cf")))
    text = re.sub(r"(?<!\\)#.*", "", text)
    counts = Counter(re.findall(r"^[ \t]*(?:body|uri|meta)[ \t]+(\w+)", text, re.M))
    tagged = " ".join(re.findall(r"^[ \t]*replace_rules(.*)", text, re.M)).split()
    return {found[1]: (found[0], f"(?{found[3]})" + found[2].replace("\\#", "#"))
            for found in DEFINITION.finditer(text)
            if counts[found[1]] == 1 and found[1] not in tagged and "%{" not in found[2]}


class RealSet(unittest.TestCase):
    def setUp(self):
        self.client = self.enterContext(Daemon()).connect()

    def require(self, folder):
        if folder is None:
            self.skipTest("the package cannot be downloaded")
        return folder

    def covered_rules(self, *arguments):
        """The findings that name a cover, once it is clear that the regular rules were decided."""
        report = json.loads(run_upto("audit", "--json", *map(str, arguments)).stdout)
        kinds = Counter(finding["kind"] for finding in report["findings"])
        self.assertLessEqual(kinds["unknown"], 0.02 * report["stats"]["rules"])
        for finding in report["findings"]:
            if finding["kind"] == "invalid":
                self.assertIn("back-reference", finding["error"]["message"])
        return [finding for finding in report["findings"] if finding["by"]]

    def confirm(self, finding, patterns, finds, dialect):
        rule = patterns[finding["rule"]]
        printable = [{"regex": rule, "dialect": dialect, "match": "search"}, {"regex": "[ -~]*"}]
        samples = self.client.call("sample", language={"and": printable}, count=SAMPLES, seed=1)
        for word in [finding["witness"], *samples["words"]]:
            self.assertTrue(finds(rule, word), (finding, word))
            self.assertTrue(any(finds(patterns[name], word) for name in finding["by"]),
                            (finding, word))


class Logcheck(RealSet):
    def setUp(self):
        super().setUp()
        self.folder = self.require(logcheck_folder())

    def test_grep_confirms_every_cover(self):
        patterns = logcheck_rules(self.folder)
        findings = self.covered_rules("--dialect", "posix", self.folder)
        self.assertGreater(len(findings), 30)
        for finding in findings:
            self.confirm(finding, patterns, grep_finds, "posix")

    def test_the_finding_in_the_readme(self):
        path = self.folder / "snort"
        covers = Counter(tuple(finding["by"])
                         for finding in self.covered_rules("--dialect", "posix", path))
        self.assertEqual(covers, {(f"{path}:11",): 28})
        alert = "Jan  1 00:00:00 gate snort: [1:498:6] ATTACK-RESPONSES id check returned root"
        self.assertTrue(grep_finds(logcheck_rules(self.folder)[f"{path}:11"], alert))


class SpamAssassin(RealSet):
    def setUp(self):
        super().setUp()
        self.folder = self.require(spamassassin_folder())
        self.rules = body_and_uri_rules(self.folder)

    def confirm_all(self, path, least):
        patterns = {name: pattern for name, (_, pattern) in self.rules.items()}
        findings = [finding for finding in self.covered_rules(path)
                    if {finding["rule"], *finding["by"]} <= patterns.keys()]
        self.assertGreater(len(findings), least)
        for finding in findings:
            self.confirm(finding, patterns, pcre2.finds, "pcre")

    def test_pcre2_confirms_the_covers(self):
        self.confirm_all(self.folder, 600)

    def test_pcre2_confirms_the_covers_that_catch_all_rules_hide(self):
        lines = [line for line, pattern in self.rules.values()
                 if not pcre2.finds(pattern, "q7 q7 q7")]
        path = Path(self.enterContext(tempfile.TemporaryDirectory()), "narrow.cf")
        path.write_text("\n".join(lines), "latin-1")
        self.confirm_all(path, 50)


if __name__ == "__main__":
    unittest.main()
