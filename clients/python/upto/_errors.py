from collections.abc import Mapping
from typing import Any


class UptoError(Exception):
    """The base of all that this package raises."""


class ConnectionLost(UptoError, ConnectionError):
    """No answer came. A request that changes a named session may or may not have taken effect."""


class NotSent(ConnectionLost):
    """The server cannot have seen the request, so any request may be sent again."""


class Undecided(UptoError):
    """The verdict `unknown` was used as if it were true or false."""

    def __init__(self, reason: str | None) -> None:
        super().__init__(reason)
        self.reason = reason

    def __str__(self) -> str:
        return f"the verdict is unknown ({self.reason}), so it is neither true nor false"


class ServerError(UptoError):
    """The server refused a request, which then changed nothing."""

    def __init__(self, error: Mapping[str, Any]) -> None:
        super().__init__(error)
        data = error.get("data", {})
        self.message: str = error["message"]
        self.code: int = error["code"]
        self.kind: str = data.get("kind", "internal")
        self.pointer: str | None = data.get("pointer")
        self.line: int | None = data.get("line")
        self.column: int | None = data.get("column")
        self.reason: str | None = data.get("reason")

    def __str__(self) -> str:
        return self.message


class InvalidSyntax(ServerError):
    """A malformed language, word or parameter. `pointer`, `line` and `column` say where."""


class Unsupported(ServerError):
    """Sound input that upto does not decide, such as a back-reference."""


class AlphabetMismatch(ServerError):
    """The operands are over alphabets that cannot be joined."""


class UnknownName(ServerError):
    """The session does not define a name."""


class UnknownSession(ServerError):
    """The server has no session of that name."""


class LimitExceeded(ServerError):
    """A limit of size was passed, or work that has no verdict was stopped for `reason`."""


class Busy(ServerError):
    """The server has no room for the request now."""


class Unauthorized(ServerError):
    """The token is missing or wrong."""


class InternalError(ServerError):
    """A fault in the server."""


_BY_KIND = {
    "syntax": InvalidSyntax,
    "unsupported": Unsupported,
    "alphabet_mismatch": AlphabetMismatch,
    "unknown_name": UnknownName,
    "unknown_session": UnknownSession,
    "limit": LimitExceeded,
    "busy": Busy,
    "unauthorized": Unauthorized,
    "internal": InternalError,
}


def error_from(error: Mapping[str, Any]) -> ServerError:
    return _BY_KIND.get(error.get("data", {}).get("kind"), ServerError)(error)
