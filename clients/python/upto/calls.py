"""Each method of the protocol as a value, for `batch`. A client has a method for each of these.

    client.batch(calls.member(language, word) for word in words)
"""
from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Generic, Literal, TypeVar

from . import _languages
from ._languages import Language, LanguageLike, given, listed, mentions_name
from ._results import (Finding, Reduction, ServerInfo, SessionInfo, SmtOutput, Verdict, Word,
                       read_record)

__all__ = ["Call", "audit", "call", "close_session", "define", "diff", "discover", "disjoint",
           "drop", "empty", "equal", "export", "export_session", "import_session", "info",
           "list_sessions", "member", "open_session", "reduce", "run_smt", "sample", "subset",
           "universal"]

_Result = TypeVar("_Result", covariant=True)
_ReductionMethod = Literal["auto", "simple", "greedy", "counting", "simulation", "minimal"]


@dataclass(frozen=True)
class Call(Generic[_Result]):
    """A request that has not been sent."""

    method: str
    params: Mapping[str, Any]
    decode: Callable[[Any], _Result]
    reads: bool = False  # its answer depends on the session
    changes: bool = False  # repeating it is not safe
    session: str | None = None  # the one that it is about, if not the client's


def _json(value: LanguageLike) -> Any:
    return _languages.language(value).json


def _about(method: str, decode: Callable[[Any], _Result], languages: Mapping[str, LanguageLike],
           changes: bool = False, /, **options: Any) -> Call[_Result]:
    params = {key: _json(value) for key, value in languages.items()}
    reads = changes or mentions_name(list(params.values()))
    return Call(method, params | given(**options), decode, reads, changes)


def _check(name: str, languages: Mapping[str, LanguageLike], assume: Iterable[str] | None = None,
           **options: Any) -> Call[Verdict]:
    return _about("check." + name, lambda json: read_record(Verdict, json), languages,
                  assume=listed(assume, "assume"),
                  **{key: value for key, value in options.items() if value is not False})


def _nothing(json: object) -> None:
    return None


def equal(left: LanguageLike, right: LanguageLike, *, engine: str | None = None,
          shortest: bool = False, certificate: bool = False, reproducible: bool = False,
          assume: Iterable[str] | None = None) -> Call[Verdict]:
    """Do the two have the same words?"""
    return _check("equal", {"left": left, "right": right}, assume, engine=engine,
                  shortest=shortest, certificate=certificate, reproducible=reproducible)


def subset(left: LanguageLike, right: LanguageLike, *, engine: str | None = None,
           shortest: bool = False, certificate: bool = False, reproducible: bool = False,
           assume: Iterable[str] | None = None) -> Call[Verdict]:
    """Is every word of `left` also in `right`?"""
    return _check("subset", {"left": left, "right": right}, assume, engine=engine,
                  shortest=shortest, certificate=certificate, reproducible=reproducible)


def disjoint(left: LanguageLike, right: LanguageLike, *, engine: str | None = None,
             shortest: bool = False, certificate: bool = False, reproducible: bool = False,
             assume: Iterable[str] | None = None) -> Call[Verdict]:
    """Is no word in both?"""
    return _check("disjoint", {"left": left, "right": right}, assume, engine=engine,
                  shortest=shortest, certificate=certificate, reproducible=reproducible)


def empty(language: LanguageLike, *, engine: str | None = None, shortest: bool = False,
          certificate: bool = False, reproducible: bool = False,
          assume: Iterable[str] | None = None, core: bool = False) -> Call[Verdict]:
    """Has it no word? If so, `core` names parts of a conjunction that conflict."""
    return _check("empty", {"language": language}, assume, engine=engine, shortest=shortest,
                  certificate=certificate, reproducible=reproducible, core=core)


def universal(language: LanguageLike, *, engine: str | None = None, shortest: bool = False,
              certificate: bool = False, reproducible: bool = False,
              assume: Iterable[str] | None = None, core: bool = False) -> Call[Verdict]:
    """Has it every word? If so, `core` names parts of a union that are enough."""
    return _check("universal", {"language": language}, assume, engine=engine, shortest=shortest,
                  certificate=certificate, reproducible=reproducible, core=core)


def member(language: LanguageLike, word: Word) -> Call[Verdict]:
    """Is `word` in it?"""
    return _check("member", {"language": language}, word=word)


def define(name: str, language: LanguageLike) -> Call[Language]:
    """Keeps a language in the session, and returns what refers to it."""
    return _about("define", lambda _: _languages.named(name), {"language": language}, True,
                  name=name)


def drop(name: str) -> Call[None]:
    """Forgets a name. Languages that were defined from it stay as they are."""
    return _about("drop", _nothing, {}, True, name=name)


def reduce(language: LanguageLike, method: _ReductionMethod = "auto", *,
           name: str | None = None) -> Call[Reduction]:
    """Finds a smaller automaton, and defines it if there is a `name`."""
    return _about("reduce", lambda json: read_record(Reduction, json), {"language": language},
                  name is not None, method=method, name=name)


def sample(language: LanguageLike, count: int, *, seed: int | None = None) -> Call[list[Word]]:
    """Up to `count` different words: the shortest or, with a seed, random ones."""
    return _about("sample", lambda json: list(json["words"]), {"language": language},
                  count=count, seed=seed)


def export(language: LanguageLike,
           format: Literal["json", "dot", "mata", "timbuk", "smt", "regex"]) -> Call[str]:
    """The language as text in another format."""
    return _about("export", lambda json: str(json["text"]), {"language": language}, format=format)


def _about_rules(method: str, sets: Mapping[str, Mapping[str, LanguageLike]],
                 within: LanguageLike | None, **options: Any) -> Call[list[Finding]]:
    params = {key: [{"name": name, "language": _json(rule)} for name, rule in rules.items()]
              for key, rules in sets.items()}
    bound = None if within is None else _json(within)
    languages = [entry["language"] for entries in params.values() for entry in entries]
    return Call(method, params | given(within=bound, **options),
                lambda json: [read_record(Finding, finding) for finding in json["findings"]],
                reads=mentions_name([bound, *languages]))


def audit(rules: Mapping[str, LanguageLike], *, ordered: bool = False, overlaps: bool = False,
          within: LanguageLike | None = None,
          rule_time_ms: int | None = None) -> Call[list[Finding]]:
    """Finds the rules that are empty, universal, duplicates, or covered by others."""
    return _about_rules("audit", {"rules": rules}, within, ordered=ordered, overlaps=overlaps,
                        rule_time_ms=rule_time_ms)


def diff(old: Mapping[str, LanguageLike], new: Mapping[str, LanguageLike], *,
         within: LanguageLike | None = None,
         rule_time_ms: int | None = None) -> Call[list[Finding]]:
    """Finds what a changed set of rules newly matches, and no longer matches."""
    return _about_rules("diff", {"old": old, "new": new}, within, rule_time_ms=rule_time_ms)


def run_smt(script: str, *, fallback: bool = True) -> Call[SmtOutput]:
    """Runs SMT-LIB commands. The solver's state lasts for the session."""
    return _about("smt.run", lambda json: read_record(SmtOutput, json), {}, True, script=script,
                  fallback=fallback)


def open_session(name: str) -> Call[bool]:
    """Makes a named session unless it exists, and tells whether it is new."""
    return Call("session.open", {"name": name}, lambda json: bool(json["created"]), session=name)


def close_session(name: str) -> Call[None]:
    """Ends a named session, with all that it holds."""
    return Call("session.close", {"name": name}, _nothing, changes=True, session=name)


def list_sessions() -> Call[list[SessionInfo]]:
    """The named sessions of one daemon."""
    return Call("session.list", {},
                lambda json: [read_record(SessionInfo, entry) for entry in json["sessions"]])


def export_session(name: str | None = None) -> Call[str]:
    """The journal of a named session, or of the client's."""
    return Call("session.export", given(name=name), lambda json: str(json["journal"]),
                reads=True, session=name)


def import_session(journal: str, name: str | None = None) -> Call[None]:
    """Fills a new or empty session, or the client's, from an exported journal."""
    return Call("session.import", given(journal=journal, name=name), _nothing, reads=True,
                changes=True, session=name)


def info() -> Call[ServerInfo]:
    """The server's versions and limits."""
    return Call("server.info", {}, lambda json: read_record(ServerInfo, json))


def discover() -> Call[dict[str, Any]]:
    """The OpenRPC document."""
    return Call("rpc.discover", {}, dict)


def call(method: str, /, **params: Any) -> Call[Any]:
    """Any method, with plain JSON in and out. It is never repeated."""
    return Call(method, params, lambda json: json, reads=True, changes=True,
                session=params.get("session"))
