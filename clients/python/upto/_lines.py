"""The blocking transport for JSON-RPC lines."""
import contextlib
import os
import selectors
import socket
import threading

from ._address import Address
from ._conversation import Conversation
from ._errors import UptoError
from ._exchange import Exchange

CONNECT_TIMEOUT_S = 10.0
_READ_BYTES = 1 << 16


def open_socket(address: Address) -> socket.socket:
    if address.scheme != "unix":
        link = socket.create_connection((address.host, address.port), CONNECT_TIMEOUT_S)
        link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        link.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
        return link
    link = socket.socket(socket.AF_UNIX)
    try:
        link.settimeout(CONNECT_TIMEOUT_S)
        link.connect(address.path)
    except OSError:
        link.close()
        raise
    return link


class LineTransport:
    """One connection, on which threads take turns."""

    def __init__(self, address: Address, token: str | None, timeout: float | None) -> None:
        self._address = address
        self._timeout = timeout
        self._conversation = Conversation(address.text, token)
        self._is_closed = False
        self._reset()

    def _reset(self) -> None:
        self._process = os.getpid()
        self._selector = selectors.DefaultSelector()
        self._socket: socket.socket | None = None
        self._unsent = bytearray()
        self._turn = threading.Lock()
        self._state = threading.RLock()  # free while the thread whose turn it is waits
        self._current: Exchange | None = None

    def _notice_fork(self) -> None:
        """On its parent's connection, a child would take the answers to other questions."""
        if self._process != os.getpid():
            if self._socket:
                self._socket.close()
            self._reset()
            self._conversation.end("the process has forked")

    def carry(self, exchange: Exchange) -> None:
        self._notice_fork()
        with self._turn, self._state:
            if self._is_closed:
                raise UptoError("the client is closed")
            try:
                self._connect()
            except OSError as error:
                return self._conversation.refuse(exchange, error)
            self._current = exchange
            try:
                self._conversation.submit(exchange)
                while exchange.open:
                    self._advance(self._timeout)
            finally:
                self._current = None
                # An interrupt outside the wait may have torn a line.
                if exchange.open and not exchange.is_cancelled:
                    self._disconnect("interrupted")

    def cancel(self) -> None:
        with self._state:
            if self._current and self._socket:
                self._conversation.cancel(self._current)
                with contextlib.suppress(OSError):  # the thread that waits finds it out too
                    self._send(self._socket)

    def close(self) -> None:
        self._notice_fork()
        with self._state:
            self._is_closed = True
            if self._current and self._socket:
                self._current.is_cancelled = True
                with contextlib.suppress(OSError):
                    self._socket.shutdown(socket.SHUT_RDWR)
        with self._turn, self._state:
            self._disconnect("the client is closed")
            self._selector.close()

    def _connect(self) -> None:
        # If the server hung up between two calls, the second is not affected.
        while self._socket and self._selector.select(0):
            self._advance(0)
        if not self._socket:
            self._socket = open_socket(self._address)
            self._socket.setblocking(False)
            self._selector.register(self._socket, selectors.EVENT_READ)
            self._conversation.begin()

    def _disconnect(self, cause: object) -> None:
        if self._socket:
            self._selector.unregister(self._socket)
            self._socket.close()
            self._socket = None
        self._unsent.clear()
        self._conversation.end(cause)

    def _send(self, link: socket.socket) -> None:
        self._unsent += self._conversation.take_output()
        try:
            if self._unsent:
                del self._unsent[:link.send(self._unsent)]
        except BlockingIOError:
            pass
        except (BrokenPipeError, ConnectionResetError):
            self._unsent.clear()  # a server that hangs up early says why, so read on
        writing = selectors.EVENT_WRITE if self._unsent else 0
        self._selector.modify(link, selectors.EVENT_READ | writing)

    def _wait(self, timeout: float | None) -> int:
        self._state.release()
        try:
            ready = self._selector.select(timeout)
        except BaseException:
            self.cancel()
            raise
        finally:
            self._state.acquire()
        return ready[0][1] if ready else 0

    def _advance(self, timeout: float | None) -> None:
        """Reads while it writes, since a server with replies to give takes no more requests."""
        link = self._socket
        assert link is not None
        try:
            self._send(link)
            events = self._wait(timeout)
            if not events and timeout != 0:
                self._disconnect("timed out")
            elif events & selectors.EVENT_READ:
                if data := link.recv(_READ_BYTES):
                    self._conversation.receive(data)
                else:
                    self._disconnect("the connection was closed")
        except (OSError, UptoError) as error:
            self._disconnect(error)
