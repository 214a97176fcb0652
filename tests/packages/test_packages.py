"""Installs upto in each way that users do, outside the checkout, and asks it a question.

`./dev verify-packages` makes the packages and runs this. What comes from git is the last commit.
"""
import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "e2e"))
from support import PATIENCE_S, ROOT, Daemon, children_of  # noqa: E402

# The one address that the first filter takes and the second does not.
LEFT, RIGHT, WORD = r"[a-z]{2,}@mail\.(com|org)|x@b\.ru", r"\w+@\w+\.[a-z]{3}", "x@b.ru"
URL = ROOT.as_uri()

PYTHON_USER = """import sys, upto
with upto.start() as client:
    print(client.subset(*sys.argv[1:]).counterexample.word)"""
NODE_USER = """import { start } from "upto";
const client = await start();
console.log((await client.subset(...process.argv.slice(1))).counterexample.word);
await client.close();"""


def package(pattern):
    path, = (ROOT / "build" / "packages").glob(pattern)
    return path


class Installation(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.environment = {name: value for name, value in os.environ.items()
                            if not name.startswith(("UPTO_", "PYTHONPATH"))}
        self.environment["PATH"] = f"{ROOT}/build:{os.environ['PATH']}:/usr/sbin:/sbin"

    def execute(self, *command, stdin="", **variables):
        ended = subprocess.run(list(map(str, command)), cwd=self.folder, input=stdin, text=True,
                               capture_output=True, env={**self.environment, **variables})
        self.assertEqual(ended.returncode, 0, f"{command}\n{ended.stdout}{ended.stderr}")
        return ended.stdout.strip()

    def assert_decides(self, client):
        result = client.call("check.subset", left={"regex": LEFT}, right={"regex": RIGHT})
        self.assertEqual(result["counterexample"]["word"], WORD)


class Program(Installation):
    def build_consumer(self, address, *options):
        shutil.copytree(Path(__file__).parent / "consumer", self.folder / "consumer")
        self.execute("cmake", "-S", "consumer", "-B", "consumer/build", "-G", "Ninja", *options)
        self.build("consumer/build")
        self.assertEqual(self.execute("consumer/build/consumer", address, LEFT, RIGHT), WORD)

    def build(self, folder, **variables):
        jobs = os.environ.get("UPTO_JOBS", os.cpu_count())
        self.execute("cmake", "--build", folder, "-j", jobs, **variables)

    def check_prefix(self, prefix):
        program = prefix / "bin" / "upto"
        with Daemon(program=[program], cwd=self.folder) as daemon:
            self.assert_decides(daemon)
            self.build_consumer(daemon.address, f"-DCMAKE_PREFIX_PATH={prefix}")
        manual = self.execute("man", "-M", prefix / "share" / "man", "upto", LC_ALL="C")
        self.assertIn("--state-dir", manual)
        for words, offer in [("su", "subset"), ("serve --sta", "--stall-s\n--state-dir")]:
            script = (f"source {prefix}/share/bash-completion/completions/upto;"
                      f"COMP_WORDS=(upto {words}); COMP_CWORD={len(words.split())};"
                      f"_upto {program}; printf '%s\\n' \"${{COMPREPLY[@]}}\" | sort")
            self.assertEqual(self.execute("bash", "-c", script), offer)
        self.assertIn("upto serve", (prefix / "lib/systemd/system/upto.service").read_text())

    def test_the_debian_package(self):
        """It goes into a root of its own, so this machine's dependencies are only consulted."""
        self.execute("apt-get", "install", "--simulate", package("*.deb"))
        (self.folder / "root/var/lib/dpkg").mkdir(parents=True)
        dpkg = ["dpkg", f"--root={self.folder}/root", f"--log={self.folder}/log",
                "--force-depends,not-root,script-chrootless"]
        self.execute(*dpkg, "--install", package("*.deb"))
        self.check_prefix(self.folder / "root/usr")
        self.execute(*dpkg, "--purge", "upto")
        self.assertFalse((self.folder / "root/usr/bin/upto").exists())

    def test_cmake_install_from_a_clone(self):
        self.execute("git", "clone", URL, "clone")
        # With the options of ./dev build, ccache has the objects already.
        self.execute("cmake", "-S", "clone", "-B", "clone/build", "-G", "Ninja", "-DUPTO_WERROR=ON",
                     "-DUPTO_TESTS=OFF", "-DCMAKE_CXX_COMPILER_LAUNCHER=ccache")
        self.build("clone/build", CCACHE_BASEDIR=str(self.folder / "clone"))
        self.execute("cmake", "--install", "clone/build", "--prefix", self.folder / "prefix")
        shutil.rmtree(self.folder / "clone")
        self.check_prefix(self.folder / "prefix")

    def test_fetch_content(self):
        commit = self.execute("git", "-C", ROOT, "rev-parse", "HEAD")
        with Daemon() as daemon:
            self.build_consumer(daemon.address, f"-DUPTO_URL={URL}", f"-DUPTO_COMMIT={commit}")


class Clients(Installation):
    def check_pip(self, requirement):
        # Debian's own pip and setuptools stand in for the index.
        self.execute("/usr/bin/python3", "-m", "venv", "--system-site-packages", "--without-pip",
                     "env")
        self.execute("env/bin/python", "-m", "pip", "install", "--no-index", "--no-build-isolation",
                     requirement)
        self.assertEqual(self.execute("env/bin/python", "-c", PYTHON_USER, LEFT, RIGHT), WORD)

    def test_the_wheel(self):
        self.check_pip(package("*.whl"))

    def test_pip_install_from_git(self):
        self.check_pip(f"git+{URL}#subdirectory=clients/python")

    def test_the_npm_tarball(self):
        (self.folder / "package.json").write_text("{}")
        self.execute("npm", "install", "--offline", "--no-audit", package("*.tgz"))
        self.assertEqual(
            self.execute("node", "--input-type=module", "-e", NODE_USER, LEFT, RIGHT), WORD)


class Image(Installation):
    """The image that ./dev image has made, with the engine that UPTO_ENGINE names."""

    def setUp(self):
        super().setUp()
        self.engine = os.environ["UPTO_ENGINE"]
        if self.engine == "buildah":
            self.container = self.execute("buildah", "from", "--pull-never", "upto")
            self.addCleanup(self.execute, "buildah", "rm", self.container)

    def in_container(self, program, *options):
        if self.engine == "buildah":
            return ["buildah", "run", *options, self.container, "--", program]
        return [self.engine, "run", "--rm", "-i", "--network=host", *options,
                f"--entrypoint={program}", "upto"]

    def stop_container(self, daemon):
        """Signals the container's first process, as `docker stop` does. buildah would kill it."""
        pid = daemon.process.pid
        while self.engine == "buildah" and Path(f"/proc/{pid}/comm").read_text() != "upto\n":
            pid, = children_of(pid)
        os.kill(pid, signal.SIGTERM)
        self.assertEqual(daemon.process.wait(PATIENCE_S), 0)

    def test_it_is_small_and_not_run_as_root(self):
        self.assertEqual(self.execute(*self.in_container("id"), "-u"), "7423")
        folders = ["/usr", "/var", "/etc"]
        usage = self.execute(*self.in_container("du", "--user=0"), "-smc", *folders)
        print(f"the image holds {usage.split()[-2]} MB", file=sys.stderr)
        self.assertLess(int(usage.split()[-2]), 200)

    def test_it_is_a_solver(self):
        script = '(declare-const x String)(assert (str.in_re x (str.to_re "a")))(check-sat)'
        self.assertEqual(self.execute(*self.in_container("upto"), "solve", stdin=script), "sat")

    def test_it_serves_and_keeps_its_sessions_in_the_volume(self):
        volume = self.folder / "sessions"
        volume.mkdir()
        volume.chmod(0o777)
        program = self.in_container("upto", f"--volume={volume}:/var/lib/upto")
        for is_first in [True, False]:
            with Daemon(program=program) as daemon:
                self.assert_decides(daemon)
                self.assertEqual(daemon.call("session.open", name="s")["created"], is_first)
                self.execute(*self.in_container("upto-healthcheck",
                                                f"--env=UPTO_LISTEN={daemon.address}"))
                self.stop_container(daemon)
        # A port that is ours, and does not listen.
        with socket.socket() as silent:
            silent.bind(("127.0.0.1", 0))
            check = self.in_container("upto-healthcheck",
                                      f"--env=UPTO_LISTEN=:{silent.getsockname()[1]}")
            self.assertNotEqual(
                subprocess.run(check, capture_output=True, timeout=PATIENCE_S).returncode, 0)
