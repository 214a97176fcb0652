"""A daemon that only this process uses."""
import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterable

from ._errors import UptoError

_STOP_TIMEOUT_S = 10.0


class PrivateDaemon:
    """It listens in a folder that only its user can enter, and stops when its input closes.

    So it also stops when this process is killed.
    """

    def __init__(self, program: str | os.PathLike[str] | None, options: Iterable[str]) -> None:
        program = program or os.environ.get("UPTO_BINARY") or "upto"
        self._folder = tempfile.mkdtemp(prefix="upto-")
        self.address = f"unix:{self._folder}/socket"
        # The variables that configure a shared daemon, such as its state folder, are not for it.
        environment = {name: value for name, value in os.environ.items()
                       if not name.startswith("UPTO_")}
        with open(os.path.join(self._folder, "log"), "w+") as log:
            try:
                self._process = subprocess.Popen(
                    [program, "serve", "--listen", self.address, "--until-eof", *options],
                    stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=log, env=environment,
                    start_new_session=True)
            except OSError as error:
                shutil.rmtree(self._folder)
                raise UptoError(f"cannot run {program}: {error.strerror}; "
                                f"install upto, or set UPTO_BINARY to its path") from error
            assert self._process.stdout is not None
            if not self._process.stdout.readline().startswith(b"listening on "):
                self.stop()
                log.seek(0)
                raise UptoError(f"{program} did not start: {log.read().strip()}")

    def stop(self) -> None:
        with self._process:
            self._process.terminate()
            try:
                self._process.wait(_STOP_TIMEOUT_S)
            except subprocess.TimeoutExpired:
                self._process.kill()
        shutil.rmtree(self._folder, ignore_errors=True)
