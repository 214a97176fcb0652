"""Results as typed objects. Members that a newer server adds are passed over."""
from __future__ import annotations

from collections.abc import Mapping, Set
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias, TypeVar

from ._errors import ServerError, Undecided, error_from

# A string over Unicode, and otherwise a list of letters.
Word: TypeAlias = str | list[Any]

_Record = TypeVar("_Record")


class UptoWarning(UserWarning):
    """The server accepted something that is probably not what was meant."""


@dataclass(frozen=True)
class Stats:
    ms: float
    counters: Mapping[str, Any]  # what only some engines count
    engine: str | None = None
    explored: int = 0
    solver_calls: int = 0


@dataclass(frozen=True)
class Counterexample:
    word: Word
    guards: list[Any]  # every word that fits them, letter by letter, is a counterexample too
    accepted_by: Literal["left", "right", "both", "neither"]

    def __str__(self) -> str:
        side = {"left": "the left operand alone", "right": "the right operand alone",
                "both": "both operands", "neither": "no operand"}[self.accepted_by]
        pattern = "".join(self.guards) if isinstance(self.word, str) else self.guards
        rest = f", as is every word like {pattern}" if self.word else ""
        return f"{self.word!r} is accepted by {side}{rest}"


@dataclass(frozen=True)
class CoreMember:
    index: int
    text: str | None = None


@dataclass(frozen=True)
class Core:
    members: tuple[CoreMember, ...]
    minimal: bool


@dataclass(frozen=True, repr=False)
class Verdict:
    """True if it holds and false if it fails. If it is unknown, testing it raises Undecided."""

    verdict: Literal["holds", "fails", "unknown"]
    stats: Stats
    reason: str | None = None
    counterexample: Counterexample | None = None
    core: Core | None = None
    certificate: str | None = None
    warnings: tuple[str, ...] = ()

    @property
    def holds(self) -> bool:
        if self.verdict not in ("holds", "fails"):
            raise Undecided(self.reason)
        return self.verdict == "holds"

    def __bool__(self) -> bool:
        return self.holds

    def __str__(self) -> str:
        detail = self.counterexample or self.reason
        return f"{self.verdict}: {detail}" if detail else self.verdict

    def __repr__(self) -> str:
        return f"<Verdict {self}>"


@dataclass(frozen=True)
class Reduction:
    states: int
    transitions: int
    stats: Stats


@dataclass(frozen=True)
class Finding:
    kind: str
    rule: str
    by: tuple[str, ...] = ()
    witness: Word | None = None
    removable: bool = False
    minimal: bool = True  # whether no rule of `by` can be spared
    side: Literal["old", "new"] | None = None
    reason: str | None = None  # of an `unknown`
    error: ServerError | None = None  # of an `invalid`


@dataclass(frozen=True)
class SmtOutput:
    output: str
    stats: Stats
    reason: str | None = None  # why the whole script was stopped, if it was


@dataclass(frozen=True)
class SessionInfo:
    name: str
    definitions: int
    bytes: int


@dataclass(frozen=True)
class ServerInfo:
    version: str
    z3: str
    workers: int
    durable: bool
    uptime_s: int
    limits: Mapping[str, int]


@dataclass(frozen=True)
class Progress:
    ms: float
    work: int
    percent: int | None = None  # where the server can tell


def _names_of(kind: Any) -> Set[str]:
    return dict.keys(kind.__dataclass_fields__)


def read_record(kind: type[_Record], json: Mapping[str, Any]) -> _Record:
    """The members of `json` that `kind` has, each read as `_READERS` says for its name."""
    return kind(**{name: _READERS[name](json[name]) if name in _READERS else json[name]
                   for name in _names_of(kind) & json.keys()})


def _read_stats(json: Mapping[str, Any]) -> Stats:
    counters = {name: json[name] for name in json.keys() - _names_of(Stats)}
    return read_record(Stats, {**json, "counters": counters})


_READERS: dict[str, Any] = {
    "stats": _read_stats,
    "counterexample": lambda json: Counterexample(json["word"], json["guards"], json["in"]),
    "core": lambda json: read_record(Core, json),
    "members": lambda json: tuple(read_record(CoreMember, member) for member in json),
    "warnings": tuple,
    "by": tuple,
    "error": error_from,
}
