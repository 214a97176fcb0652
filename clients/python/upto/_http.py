"""The transport for http(s) addresses, behind which there may be many daemons."""
import contextlib
import http.client
import itertools
import json
import os
import secrets
import selectors
import socket
import ssl
import threading
from collections.abc import Iterable, Iterator
from typing import Any
from urllib.parse import quote

from . import calls
from ._address import Address
from ._errors import ConnectionLost, NotSent, UptoError, error_from
from ._exchange import Exchange, Request, Settings
from ._lines import CONNECT_TIMEOUT_S

_MOST_BYTES_IN_ONE_POST = 1 << 17
_PROXY_FAILURES = (502, 503, 504)


def _has_hung_up(connection: http.client.HTTPConnection) -> bool:
    with selectors.DefaultSelector() as selector:
        selector.register(connection.sock, selectors.EVENT_READ)
        return bool(selector.select(0))


def _in_posts(requests: Iterable[Request]) -> Iterator[list[Request]]:
    """Keeps the order. One post goes to one session, or to none."""
    for _, run in itertools.groupby(requests, lambda each: (each.session, each.needs_own_session)):
        post: list[Request] = []
        size = 0
        for request in run:
            if post and size + len(request.text) > _MOST_BYTES_IN_ONE_POST:
                yield post
                post, size = [], 0
            post.append(request)
            size += len(request.text)
        yield post


class HttpTransport:
    """Any number of threads may use it at once: each gets a connection from a pool.

    A proxy shares and replaces connections, so the client's own session is a named one here.
    """

    def __init__(self, address: Address, token: str | None, timeout: float | None,
                 tls: ssl.SSLContext | None) -> None:
        self._address = address
        self._timeout = timeout
        self._tls = (tls or ssl.create_default_context()) if address.scheme == "https" else None
        self._headers = {"Content-Type": "application/json"}
        if token is not None:
            self._headers["Authorization"] = "Bearer " + token
        self._own_session: str | None = None
        self._opener: int | None = None  # the process that closes it
        self._is_closed = False
        self._reset()

    def _reset(self) -> None:
        self._process = os.getpid()
        self._opening = threading.Lock()
        self._state = threading.Lock()
        self._idle: list[http.client.HTTPConnection] = []
        self._active: dict[Exchange, socket.socket] = {}

    def _notice_fork(self) -> None:
        """On its parent's connections, a child would take the answers to other questions."""
        if self._process != os.getpid():
            for connection in self._idle:
                connection.close()
            self._reset()

    def carry(self, exchange: Exchange) -> None:
        self._notice_fork()
        if self._is_closed:
            raise UptoError("the client is closed")
        try:
            for requests in _in_posts(list(exchange.open.values())):
                first = requests[0]
                session = self._open_own_session() if first.needs_own_session else first.session
                self._post(exchange, requests, session)
        except UptoError as error:
            exchange.fail(error)

    def cancel(self, only: Exchange | None = None) -> None:
        """HTTP has no way to name a request, but the server stops one whose client has left."""
        with self._state:
            for exchange in [only] if only else self._active:
                exchange.is_cancelled = True
                if link := self._active.get(exchange):
                    with contextlib.suppress(OSError):
                        socket.socket.shutdown(link, socket.SHUT_RDWR)  # beneath any TLS

    def close(self) -> None:
        self._notice_fork()
        self.cancel()
        if self._own_session and self._opener == self._process and not self._is_closed:
            with contextlib.suppress(UptoError):
                self._perform(calls.close_session(self._own_session))
        with self._state:
            self._is_closed = True
            while self._idle:
                self._idle.pop().close()

    def _perform(self, call: calls.Call[Any]) -> None:
        exchange = Exchange([call], Settings(retries=0))
        self._post(exchange, exchange.requests, call.session)
        exchange.results(return_errors=False)

    def _open_own_session(self) -> str:
        """Only once: if its daemon dies, `unknown_session` says that the state has gone."""
        with self._opening:
            if self._own_session is None:
                name = "client-" + secrets.token_hex(12)
                try:
                    self._perform(calls.open_session(name))
                except ConnectionLost as error:
                    raise NotSent(str(error)) from error
                self._own_session, self._opener = name, self._process
            return self._own_session

    def _connection(self) -> http.client.HTTPConnection:
        with self._state:
            while self._idle:
                if not _has_hung_up(connection := self._idle.pop()):
                    return connection
                connection.close()
        host, port = self._address.host, self._address.port
        if self._tls:
            connection = http.client.HTTPSConnection(host, port, timeout=CONNECT_TIMEOUT_S,
                                                     context=self._tls)
        else:
            connection = http.client.HTTPConnection(host, port, timeout=CONNECT_TIMEOUT_S)
        try:
            connection.connect()
        except OSError as error:
            connection.close()
            raise NotSent(f"cannot connect to {self._address.text}: {error}") from error
        connection.sock.settimeout(self._timeout)
        return connection

    def _round_trip(self, exchange: Exchange, path: str, body: bytes) -> tuple[int, bytes]:
        connection = self._connection()
        is_reusable = False
        try:
            with self._state:
                if exchange.is_cancelled:
                    raise UptoError("the request was cancelled before it was sent")
                self._active[exchange] = connection.sock
            # A server that hangs up early says why, so read on.
            with contextlib.suppress(BrokenPipeError, ConnectionResetError):
                connection.request("POST", self._address.path + path, body, self._headers)
            response = connection.getresponse()
            answer = response.read()
            is_reusable = not response.will_close
            return response.status, answer
        except (OSError, http.client.HTTPException) as error:
            cause = "the request was cancelled" if exchange.is_cancelled else error
            raise ConnectionLost(f"no answer from {self._address.text}: {cause}") from error
        finally:
            with self._state:
                self._active.pop(exchange, None)
                if is_reusable and not exchange.is_cancelled and not self._is_closed:
                    self._idle.append(connection)
                else:
                    connection.close()

    def _post(self, exchange: Exchange, requests: list[Request], session: str | None) -> None:
        path = "/rpc" if session is None else f"/sessions/{quote(session, safe='')}/rpc"
        body = b"[" + b",".join(request.text for request in requests) + b"]"
        status, answer = self._round_trip(exchange, path, body)
        try:
            replies = json.loads(answer)
            if isinstance(replies, dict):
                raise error_from(replies["error"])
            by_id = {reply["id"]: reply for reply in replies}
            for request in requests:
                exchange.answer(request, by_id[request.id])
        except (ValueError, KeyError, TypeError, AttributeError) as error:
            kind = ConnectionLost if status in _PROXY_FAILURES else UptoError
            raise kind(f"{self._address.text} answered with the HTTP status {status}, "
                       f"and no JSON-RPC reply") from error
