"""A batch of calls on its way: what is still to be sent, and what may be sent again. No I/O."""
import itertools
import json
import random
import sys
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self

from ._errors import Busy, ConnectionLost, NotSent, UptoError, error_from
from ._languages import given
from ._results import Progress, UptoWarning
from .calls import Call

_FIRST_PAUSE_S = 0.05
_ids = itertools.count(1)
_encode = json.JSONEncoder(separators=(",", ":"), allow_nan=False, default=dict).encode


def encode_message(method: str, params: Mapping[str, Any], id: int | None = None) -> bytes:
    return _encode(given(jsonrpc="2.0", id=id, method=method, params=params)).encode()


@dataclass(frozen=True)
class Settings:
    """What a client adds to each of its calls."""

    retries: int
    session: str | None = None
    time_ms: int | None = None
    memory_mb: int | None = None
    on_progress: Callable[[Progress], None] | None = None

    def updated(self, **changes: Any) -> Self:
        return replace(self, **given(**changes))


@dataclass(eq=False)
class Request:
    call: Call[Any]
    exchange: "Exchange"
    session: str | None  # a named one
    id: int = field(default_factory=lambda: next(_ids))
    text: bytes = b""
    result: Any = None
    error: UptoError | None = None

    @property
    def needs_own_session(self) -> bool:
        return self.call.reads and self.session is None


class Exchange:
    """A transport carries the `open` requests, and settles each with `answer` or `fail`."""

    def __init__(self, calls: Iterable[Call[Any]], settings: Settings) -> None:
        self.settings = settings
        self.requests = [self._request_for(call) for call in calls]
        self.open = {request.id: request for request in self.requests}
        self.on_settled: Callable[[], None] = lambda: None
        self.interruption: Exception | None = None  # what `on_progress` raised
        self.is_cancelled = False
        self._attempts = 1

    def _request_for(self, call: Call[Any]) -> Request:
        settings = self.settings
        session = call.session
        if session is None and call.reads:
            session = settings.session
        request = Request(call, self, session)
        common = given(session=session, progress=settings.on_progress and True,
                       limits=given(time_ms=settings.time_ms, memory_mb=settings.memory_mb) or None)
        request.text = encode_message(call.method, {**common, **call.params}, request.id)
        return request

    def answer(self, request: Request, reply: Mapping[str, Any]) -> None:
        if "error" in reply:
            self.fail(error_from(reply["error"]), [request])
        else:
            request.result = reply["result"]
            self._settle(request, None)

    def fail(self, error: UptoError, requests: Iterable[Request] | None = None) -> None:
        for request in list(self.open.values() if requests is None else requests):
            self._settle(request, error)

    def _settle(self, request: Request, error: UptoError | None) -> None:
        if self.open.pop(request.id, None):
            request.error = error
            if not self.open:
                self.on_settled()

    def pause_before_retry(self) -> float | None:
        """Reopens the requests that may be repeated, and says how long to wait first."""
        failed = [request for request in self.requests
                  if isinstance(request.error, (ConnectionLost, Busy))]
        if not failed or self.is_cancelled or self._attempts > self.settings.retries:
            return None
        # Beside a change, even a question cannot be repeated: it would be asked out of order.
        only_reads = not any(request.call.changes for request in self.requests)
        nothing_happened = all(isinstance(request.error, (NotSent, Busy))
                               for request in self.requests)
        if not only_reads and not nothing_happened:
            return None
        self.open = {request.id: request for request in failed}
        self._attempts += 1
        return _FIRST_PAUSE_S * 2.0 ** (self._attempts - 2) * random.uniform(1, 1.5)

    def results(self, return_errors: bool) -> list[Any]:
        if self.interruption:
            raise self.interruption
        results = []
        for request in self.requests:
            if request.error is None:
                for warning in request.result.get("warnings", ()):
                    warnings.warn(warning, UptoWarning, stacklevel=_depth_of_caller())
                results.append(request.call.decode(request.result))
            elif return_errors:
                results.append(request.error)
            else:
                raise request.error
        return results


def _depth_of_caller() -> int:
    """The first frame outside this package, as `warnings` counts them."""
    depth = 1
    while sys._getframe(depth).f_globals.get("__package__") == __package__:
        depth += 1
    return depth
