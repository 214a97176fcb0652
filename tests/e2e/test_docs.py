"""Runs the examples of README.md and docs/*.md. Each page has a daemon and a folder of its own.

```console   `$ command` lines, each followed by its output, where `...` matches anything.
             A command goes on after a backslash, and in lines that start with `> `.
             `$ cat FILE` creates FILE from the text under it, unless it exists.
```jsonrpc   `-->` requests and `<--` replies on one connection. Indented lines continue them.
```LANGUAGE file=NAME   is saved as NAME.

The folder starts as a copy of docs/examples/. The default address stands for the page's daemon,
which `$ upto serve &` stands for too. JavaScript needs the client that `./dev test-clients` builds.
"""
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from support import PATIENCE_S, ROOT, UPTO, Daemon

PAGES = [page for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))] if page.exists()]
FENCE = re.compile(r"^```(\w*)(?: file=(\S+))?\n(.*?)^```$", re.M | re.S)
DEFAULT_ADDRESS = re.compile(r"(?:127\.0\.0\.1|localhost)([: ])7423")


def fits(expected, actual):
    """Whether `actual` is `expected`, with any text in place of each `...`."""
    first, *pieces = expected.split("...")
    if not pieces:
        return actual == first
    if not actual.startswith(first):
        return False
    position = len(first)
    for piece in pieces[:-1]:
        position = actual.find(piece, position)
        if position < 0:
            return False
        position += len(piece)
    return actual[position:].endswith(pieces[-1])


def output_fits(expected, actual):
    def tidy(text):
        return "".join(line.rstrip() + "\n" for line in text.rstrip().splitlines())

    # A line of nothing but dots may stand for no line at all.
    return fits(re.sub(r"^ *\.\.\.\n", "...", tidy(expected), flags=re.M), tidy(actual))


def without_spaces(json_text):
    return re.sub(r'("(?:[^"\\]|\\.)*")|\s+', lambda found: found[1] or "", json_text)


def commands_of(block):
    """(command, output) pairs."""
    for entry in re.split(r"^\$ ", block, flags=re.M)[1:]:
        command, *lines = entry.splitlines(keepends=True)
        while lines and (command.endswith("\\\n") or re.match(r">( |$)", lines[0])):
            command += re.sub(r"^> ?", "", lines.pop(0))
        yield command.strip(), "".join(lines)


class Reader:
    """Someone who types in a page's examples, in order."""

    def __init__(self, test):
        self.test = test
        self.daemon = test.enterContext(Daemon())
        self.connection = self.daemon.connect()
        self.folder = Path(test.enterContext(tempfile.TemporaryDirectory()))
        self.status = 0
        if (ROOT / "docs/examples").exists():
            shutil.copytree(ROOT / "docs/examples", self.folder, dirs_exist_ok=True)
        for link, target in [("build/upto", Path(UPTO).resolve()),
                             ("node_modules/upto", ROOT / "clients/typescript"),
                             ("clients", ROOT / "clients")]:
            (self.folder / link).parent.mkdir(exist_ok=True)
            (self.folder / link).symlink_to(target)
        self.environment = {**os.environ, "PATH": f"{self.folder}/build:{os.environ['PATH']}",
                            "UPTO_ADDRESS": self.daemon.address,
                            "PYTHONPATH": str(ROOT / "clients/python")}

    def localise(self, text):
        host, port = self.daemon.address.split(":")
        return DEFAULT_ADDRESS.sub(lambda found: host + found[1] + port, text)

    def save(self, name, text):
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_text(self.localise(text))

    def output_of(self, command):
        if re.fullmatch(r"(build/)?upto serve &", command):
            return self.daemon.first_line
        run = subprocess.run(["bash", "-c", f"(exit {self.status}); {self.localise(command)}"],
                             cwd=self.folder, env=self.environment, stdin=subprocess.DEVNULL,
                             stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
                             timeout=PATIENCE_S)
        self.status = run.returncode
        return run.stdout

    def follow_console(self, block):
        self.test.assertTrue(block.startswith("$ "), "a console block starts with a command")
        for command, expected in commands_of(block):
            shown = re.fullmatch(r"cat ([\w./-]+)", command)
            if shown and not (self.folder / shown[1]).exists():
                self.save(shown[1], expected)
                continue
            actual = self.output_of(command)
            if not output_fits(self.localise(expected), actual):
                self.test.fail(f"$ {command}\nshould print\n{expected}but printed\n{actual}")

    def follow_jsonrpc(self, block):
        for line in re.sub(r"\n +", " ", block).splitlines():
            if line.startswith("--> "):
                self.connection.write(line[4:] + "\n")
            elif line.strip():
                self.test.assertTrue(line.startswith("<-- "), line)
                actual = self.connection.read_line()
                if not fits(without_spaces(line[4:]), without_spaces(actual)):
                    self.test.fail(f"expected\n{line}\nbut got\n<-- {actual}")


class Examples(unittest.TestCase):
    """Gets a test for each page, such as test_command_line."""

    def follow(self, page):
        text = page.read_text()
        reader = Reader(self)
        for fence in FENCE.finditer(text):
            language, name, block = fence.groups()
            with self.subTest(page=page.name, line=text.count("\n", 0, fence.start()) + 1):
                if name:
                    reader.save(name, block)
                elif language == "console":
                    reader.follow_console(block)
                elif language == "jsonrpc":
                    reader.follow_jsonrpc(block)


for each_page in PAGES:
    setattr(Examples, "test_" + each_page.stem.lower().replace("-", "_"),
            lambda self, page=each_page: self.follow(page))


class Manual(unittest.TestCase):
    def test_links_lead_to_files(self):
        for page in PAGES:
            prose = re.sub(r"`[^`\n]*`", "", FENCE.sub("", page.read_text()))
            for target in re.findall(r"\]\((?!\w+:)([^)#]+)[^)]*\)", prose):
                with self.subTest(page=page.name, target=target):
                    self.assertTrue((page.parent / target).exists())

    def test_a_wrong_example_is_noticed(self):
        self.assertTrue(output_fits("a\n...\nb ... d\n", "a\nb c d\n"))
        self.assertFalse(output_fits("holds\n", "holds\nmore\n"))
        self.assertFalse(output_fits("holds\n...\n", "fails\nholds\n"))
        self.assertFalse(output_fits("ab...bc\n", "abc\n"))


if __name__ == "__main__":
    unittest.main()
