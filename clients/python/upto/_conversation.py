"""JSON-RPC lines on one connection, as bytes in and bytes out. No I/O."""
import json
from collections import OrderedDict
from typing import Any

from ._errors import (Busy, ConnectionLost, LimitExceeded, NotSent, ServerError, UptoError,
                      error_from)
from ._exchange import Exchange, Request, encode_message
from ._results import Progress, read_record

# The server stops reading from a client that has too much in flight, and would miss a `cancel`.
_MOST_IN_FLIGHT = 1024
_AUTH_ID = 0
_SERVER_ERROR = -32000


class Conversation:
    """Outlives its connections, so it knows when the connection's own session has been lost."""

    def __init__(self, address: str, token: str | None) -> None:
        self._address = address
        self._token = token
        self._waiting: OrderedDict[int, Request] = OrderedDict()
        self._in_flight: dict[int, Request] = {}
        self._received = bytearray()
        self._urgent: list[bytes] = []
        self._has_state = False
        self._has_lost_state = False

    def begin(self) -> None:
        """A new connection is up."""
        if self._token is not None:
            self._urgent.append(encode_message("auth", {"token": self._token}, _AUTH_ID))

    def end(self, cause: object) -> None:
        """The connection is down, and no more replies will come."""
        lost = ConnectionLost(f"no answer from {self._address}: {cause}")
        error = cause if isinstance(cause, UptoError) else lost
        requests = [*self._in_flight.values(), *self._waiting.values()]
        self._in_flight.clear()
        self._waiting.clear()
        self._received.clear()
        self._urgent.clear()
        self._has_lost_state |= self._has_state
        for request in requests:
            request.exchange.fail(error, [request])

    def refuse(self, exchange: Exchange, cause: object) -> None:
        exchange.fail(NotSent(f"cannot connect to {self._address}: {cause}"))

    def submit(self, exchange: Exchange) -> None:
        # Going on in an empty session would answer other questions than those that were meant.
        if self._has_lost_state and any(each.needs_own_session for each in exchange.requests):
            exchange.is_cancelled = True
            exchange.fail(ConnectionLost(
                f"this client's definitions and assertions ended with its connection to "
                f"{self._address}; connect again, or use a named session"))
        self._waiting.update(exchange.open)

    def cancel(self, exchange: Exchange) -> None:
        """Its requests that are in flight will still be answered, and the others never sent."""
        exchange.is_cancelled = True
        # The newest first, or stopping one would start the next.
        for request in reversed(list(exchange.open.values())):
            if self._waiting.pop(request.id, None):
                exchange.fail(UptoError("the request was cancelled before it was sent"), [request])
            else:
                self._urgent.append(encode_message("cancel", {"id": request.id}))

    def take_output(self) -> bytes:
        lines, self._urgent = self._urgent, []
        while self._waiting and len(self._in_flight) < _MOST_IN_FLIGHT:
            _, request = self._waiting.popitem(last=False)
            self._has_state |= request.needs_own_session and request.call.changes
            self._in_flight[request.id] = request
            lines.append(request.text)
        return b"\n".join([*lines, b""])

    def receive(self, data: bytes) -> None:
        """Raises UptoError if the connection cannot go on."""
        self._received += data
        if b"\n" not in data:
            return
        *lines, self._received = self._received.split(b"\n")
        try:
            for line in lines:
                self._take(json.loads(line))
        except (ValueError, KeyError, TypeError, AttributeError) as error:
            raise UptoError(f"what answers at {self._address} is no upto server") from error

    def _take(self, message: Any) -> None:
        if "method" in message:
            if message["method"] == "progress":
                self._report(message["params"])
        elif request := self._in_flight.get(message["id"]):
            request.exchange.answer(request, message)
            del self._in_flight[request.id]
        elif "error" in message:
            self._blame(error_from(message["error"]))

    def _blame(self, error: ServerError) -> None:
        """The server skips a line that is too long, or that it has no room for, unread."""
        is_too_long = isinstance(error, LimitExceeded) and error.code == _SERVER_ERROR
        if is_too_long or (isinstance(error, Busy) and len(self._in_flight) == 1):
            request = max(self._in_flight.values(), key=lambda each: len(each.text))
            request.exchange.fail(error, [self._in_flight.pop(request.id)])
        elif isinstance(error, Busy):
            raise ConnectionLost(error.message)  # the others may have run
        else:
            raise error

    def _report(self, figures: Any) -> None:
        request = self._in_flight.get(figures["id"])
        if request is None or request.exchange.is_cancelled:
            return
        if on_progress := request.exchange.settings.on_progress:
            try:
                on_progress(read_record(Progress, figures))
            except Exception as error:
                request.exchange.interruption = error
                self.cancel(request.exchange)
