"""The blocking client."""
from __future__ import annotations

import contextlib
import functools
import inspect
import os
import time
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, Any, Concatenate, Literal, ParamSpec, Protocol, TypeVar, overload

from . import calls
from ._address import find_token, parse_address
from ._daemon import PrivateDaemon
from ._errors import UptoError
from ._exchange import Exchange, Settings
from ._lines import LineTransport
from ._results import Progress
from .calls import Call

if TYPE_CHECKING:
    from ssl import SSLContext

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


class Transport(Protocol):
    def carry(self, exchange: Exchange) -> None:
        """Returns when none of its requests is open any more."""

    def cancel(self) -> None:
        """Stops what other threads are carrying."""

    def close(self) -> None:
        """Ends all connections."""


def _method(make: Callable[_Arguments, Call[_Result]]
            ) -> Callable[Concatenate[Client, _Arguments], _Result]:
    def method(client: Client, /, *args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Result:
        return client.batch([make(*args, **kwargs)])[0]

    as_method(method, make)
    return method


def as_method(method: Callable[..., Any], make: Callable[..., Any]) -> None:
    """Gives `method` the name, the text and the parameters of `make`, for help()."""
    functools.update_wrapper(method, make)
    signature = inspect.signature(make)
    own = inspect.Parameter("self", inspect.Parameter.POSITIONAL_ONLY)
    setattr(method, "__signature__", inspect.Signature([own, *signature.parameters.values()]))


class Client:
    """Made by `connect` or `start`. Threads may share one."""

    def __init__(self, address: str, transport: Transport, settings: Settings) -> None:
        self.address = address
        self._transport = transport
        self._settings = settings

    def __enter__(self) -> Client:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Ends the connection, and the client's own session with it."""
        self._transport.close()

    def using(self, *, session: str | None = None, time_ms: int | None = None,
              memory_mb: int | None = None,
              on_progress: Callable[[Progress], None] | None = None) -> Client:
        """A client on the same connection, whose calls have this session or these limits."""
        return Client(self.address, self._transport, self._settings.updated(
            session=session, time_ms=time_ms, memory_mb=memory_mb, on_progress=on_progress))

    def cancel(self) -> None:
        """Stops the calls that other threads are waiting for. Ctrl-C stops one's own."""
        self._transport.cancel()

    @overload
    def batch(self, calls: Iterable[Call[_Result]]) -> list[_Result]:
        ...

    @overload
    def batch(self, calls: Iterable[Call[_Result]], *,
              return_errors: Literal[True]) -> list[_Result | UptoError]:
        ...

    def batch(self, calls: Iterable[Call[Any]], *, return_errors: bool = False) -> list[Any]:
        """Sends the calls without waiting between them. They take effect in order.

        All of them run. The first error is then raised, unless errors are to be returned.
        """
        exchange = Exchange(calls, self._settings)
        self._transport.carry(exchange)
        while (pause := exchange.pause_before_retry()) is not None:
            time.sleep(pause)
            self._transport.carry(exchange)
        return exchange.results(return_errors)

    equal = _method(calls.equal)
    subset = _method(calls.subset)
    disjoint = _method(calls.disjoint)
    empty = _method(calls.empty)
    universal = _method(calls.universal)
    member = _method(calls.member)
    define = _method(calls.define)
    drop = _method(calls.drop)
    reduce = _method(calls.reduce)
    sample = _method(calls.sample)
    export = _method(calls.export)
    audit = _method(calls.audit)
    diff = _method(calls.diff)
    run_smt = _method(calls.run_smt)
    open_session = _method(calls.open_session)
    close_session = _method(calls.close_session)
    list_sessions = _method(calls.list_sessions)
    export_session = _method(calls.export_session)
    import_session = _method(calls.import_session)
    info = _method(calls.info)
    discover = _method(calls.discover)
    call = _method(calls.call)


def connect(address: str | None = None, *, token: str | None = None, retries: int = 3,
            timeout: float | None = None, tls: SSLContext | None = None) -> Client:
    """Connects to HOST:PORT, unix:PATH or http(s)://HOST; by default, to UPTO_ADDRESS.

    `timeout` is the longest silence, in seconds, before the connection counts as lost.
    """
    parsed = parse_address(address)
    transport: Transport
    if parsed.scheme.startswith("http"):
        from ._http import HttpTransport  # slow to import
        transport = HttpTransport(parsed, find_token(token), timeout, tls)
    else:
        transport = LineTransport(parsed, find_token(token), timeout)
    client = Client(parsed.text, transport, Settings(retries))
    try:
        client.info()
    except BaseException:
        client.close()
        raise
    return client


@contextlib.contextmanager
def start(*options: str, program: str | os.PathLike[str] | None = None) -> Iterator[Client]:
    """Runs a private daemon for the length of a `with` block. `options` are for `upto serve`.

    The program is `program`, or UPTO_BINARY, or `upto` on the PATH.
    """
    daemon = PrivateDaemon(program, options)
    try:
        with connect(daemon.address, token="") as client:
            yield client
    finally:
        daemon.stop()
