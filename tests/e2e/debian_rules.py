"""Real rule sets from Debian's packages, which are downloaded into the build folder."""
import shutil
import subprocess
import tempfile
from pathlib import Path

CACHE = Path(__file__).resolve().parents[2] / "build" / "rule-sets"


def unpacked(package):
    """The folder of the package's files, or None if it cannot be had. Nothing is installed."""
    folder = CACHE / package
    if not folder.exists() and shutil.which("apt-get"):
        CACHE.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=CACHE) as scratch:
            subprocess.run(["apt-get", "download", package], cwd=scratch, capture_output=True)
            for archive in Path(scratch).glob("*.deb"):
                subprocess.run(["dpkg-deb", "-x", archive, "files"], cwd=scratch, check=True)
                Path(scratch, "files").rename(folder)
    return folder if folder.exists() else None


def logcheck_folder():
    root = unpacked("logcheck-database")
    return root and root / "etc/logcheck/ignore.d.server"


def spamassassin_folder():
    root = unpacked("spamassassin")
    return root and root / "usr/share/spamassassin"


def logcheck_rules(folder):
    """Its patterns, by the names that `upto audit` gives them."""
    return {f"{path}:{number}": line for path in sorted(folder.iterdir())
            for number, line in enumerate(path.read_text().split("\n"), 1)
            if line.strip() and not line.strip().startswith("#")}
