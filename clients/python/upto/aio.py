"""The client for asyncio. Tasks may share one, and cancelling a task cancels its request.

    async with upto.aio.start() as client:
        print(await client.equal("(ab)*a", "a(ba)*"))
"""
from __future__ import annotations

import asyncio
import contextlib
import os
from collections.abc import AsyncIterator, Callable, Coroutine, Generator, Iterable
from ssl import SSLContext
from typing import Any, Concatenate, Literal, ParamSpec, TypeVar, overload

from . import calls
from ._address import find_token, parse_address
from ._async_transports import AsyncHttpTransport, AsyncLineTransport
from ._client import as_method
from ._daemon import PrivateDaemon
from ._errors import UptoError
from ._exchange import Exchange, Settings
from ._http import HttpTransport
from ._results import Progress
from .calls import Call

__all__ = ["Client", "connect", "start"]

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def _method(make: Callable[_Arguments, Call[_Result]]
            ) -> Callable[Concatenate[Client, _Arguments], Coroutine[Any, Any, _Result]]:
    async def method(client: Client, /, *args: _Arguments.args,
                     **kwargs: _Arguments.kwargs) -> _Result:
        return (await client.batch([make(*args, **kwargs)]))[0]

    as_method(method, make)
    return method


class Client:
    """Made by `connect` or `start`."""

    def __init__(self, address: str, transport: AsyncLineTransport | AsyncHttpTransport,
                 settings: Settings) -> None:
        self.address = address
        self._transport = transport
        self._settings = settings

    def __await__(self) -> Generator[Any, None, Client]:
        return self.__aenter__().__await__()

    async def __aenter__(self) -> Client:
        try:
            await self.info()
        except BaseException:
            await self.close()
            raise
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.close()

    async def close(self) -> None:
        """Ends the connection, and the client's own session with it."""
        await self._transport.close()

    def using(self, *, session: str | None = None, time_ms: int | None = None,
              memory_mb: int | None = None,
              on_progress: Callable[[Progress], None] | None = None) -> Client:
        """A client on the same connection, whose calls have this session or these limits."""
        return Client(self.address, self._transport, self._settings.updated(
            session=session, time_ms=time_ms, memory_mb=memory_mb, on_progress=on_progress))

    @overload
    async def batch(self, calls: Iterable[Call[_Result]]) -> list[_Result]:
        ...

    @overload
    async def batch(self, calls: Iterable[Call[_Result]], *,
                    return_errors: Literal[True]) -> list[_Result | UptoError]:
        ...

    async def batch(self, calls: Iterable[Call[Any]], *, return_errors: bool = False) -> list[Any]:
        """As `upto.Client.batch`."""
        exchange = Exchange(calls, self._settings)
        await self._transport.carry(exchange)
        while (pause := exchange.pause_before_retry()) is not None:
            await asyncio.sleep(pause)
            await self._transport.carry(exchange)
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
            tls: SSLContext | None = None) -> Client:
    """As `upto.connect`. Await the result, or enter it with `async with`."""
    parsed = parse_address(address)
    transport: AsyncLineTransport | AsyncHttpTransport
    if parsed.scheme.startswith("http"):
        transport = AsyncHttpTransport(HttpTransport(parsed, find_token(token), None, tls))
    else:
        transport = AsyncLineTransport(parsed, find_token(token))
    return Client(parsed.text, transport, Settings(retries))


@contextlib.asynccontextmanager
async def start(*options: str,
                program: str | os.PathLike[str] | None = None) -> AsyncIterator[Client]:
    """As `upto.start`."""
    daemon = await asyncio.to_thread(PrivateDaemon, program, options)
    try:
        async with connect(daemon.address, token="") as client:
            yield client
    finally:
        await asyncio.to_thread(daemon.stop)
