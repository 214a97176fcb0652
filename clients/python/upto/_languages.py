"""Languages as values. Nothing is parsed here: the server does that when it is asked."""
from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

Alphabet: TypeAlias = Literal["unicode"] | Mapping[str, Any]

_FLAG_LETTERS = {re.IGNORECASE: "i", re.MULTILINE: "m", re.DOTALL: "s", re.VERBOSE: "x",
                 re.ASCII: "a"}


@dataclass(frozen=True, eq=False, repr=False)
class Language:
    """A set of words. `&`, `|`, `~` and `-` are the set operations, and `+` concatenates."""

    json: str | Mapping[str, Any]  # as the protocol writes it

    def __repr__(self) -> str:
        return f"Language({self.json!r})"

    def __bool__(self) -> bool:
        raise TypeError("a language is neither true nor false: write & | ~ for and, or, not")

    def __and__(self, other: LanguageLike) -> Language:
        return intersection(*self._parts("and"), other)

    def __rand__(self, other: LanguageLike) -> Language:
        return intersection(other, self)

    def __or__(self, other: LanguageLike) -> Language:
        return union(*self._parts("or"), other)

    def __ror__(self, other: LanguageLike) -> Language:
        return union(other, self)

    def __add__(self, other: LanguageLike) -> Language:
        return concat(*self._parts("concat"), other)

    def __radd__(self, other: LanguageLike) -> Language:
        return concat(other, self)

    def __sub__(self, other: LanguageLike) -> Language:
        return _operation("minus", [self, other])

    def __rsub__(self, other: LanguageLike) -> Language:
        return _operation("minus", [other, self])

    def __invert__(self) -> Language:
        return Language({"not": self.json})

    def star(self) -> Language:
        return Language({"star": self.json})

    def reverse(self) -> Language:
        return Language({"reverse": self.json})

    def _parts(self, operation: str) -> list[Language]:
        """Keeps `a & b & c` flat, so that its parts are numbered as they were written."""
        if isinstance(self.json, str) or operation not in self.json:
            return [self]
        return [Language(part) for part in self.json[operation]]


# A string is a PCRE pattern, and a mapping is a language in the protocol's JSON.
LanguageLike: TypeAlias = Language | str | re.Pattern[str] | Mapping[str, Any]


def language(value: LanguageLike) -> Language:
    """`value` as a Language, so that operators work on it."""
    if isinstance(value, Language):
        return value
    if isinstance(value, (str, re.Pattern)):
        return regex(value)
    if isinstance(value, Mapping):
        return Language(value)
    raise TypeError(f"expected a language, a pattern or a mapping, not {type(value).__name__}")


def mentions_name(json: object) -> bool:
    """Whether a language in JSON needs the session."""
    if isinstance(json, Mapping):
        operations = json.keys() & {"and", "or", "not", "minus", "concat", "star", "reverse", "of"}
        return any(mentions_name(json[key]) for key in operations)
    if isinstance(json, (list, tuple)):
        return any(map(mentions_name, json))
    return isinstance(json, str)


def given(**members: Any) -> dict[str, Any]:
    return {key: value for key, value in members.items() if value is not None}


def listed(items: Iterable[Any] | None, what: str) -> list[Any] | None:
    if isinstance(items, str):
        raise TypeError(f"{what} is a list, not one string")
    return None if items is None else list(items)


def _operation(name: str, parts: Iterable[LanguageLike]) -> Language:
    return Language({name: [language(part).json for part in parts]})


def regex(pattern: str | re.Pattern[str], flags: str = "", *,
          match: Literal["full", "search"] | None = None,
          dialect: Literal["pcre", "python", "ecma", "posix"] | None = None) -> Language:
    """The words that `pattern` matches in full or, with match="search", somewhere.

    A compiled pattern keeps its flags, and Python's meaning of \\d, \\w, \\b and case.
    """
    if isinstance(pattern, re.Pattern):
        if not isinstance(pattern.pattern, str):
            raise TypeError("a pattern over bytes has no Unicode meaning: compile a str")
        if flags or dialect not in (None, "python"):
            raise ValueError("a compiled pattern brings its own flags and dialect")
        flags = "".join(letter for flag, letter in _FLAG_LETTERS.items() if pattern.flags & flag)
        pattern, dialect = pattern.pattern, "python"
    return Language(given(regex=pattern, flags=flags or None, match=match, dialect=dialect))


def named(name: str) -> Language:
    """The language that the session defines under `name`."""
    return Language(name)


def smt(term: str) -> Language:
    """An SMT-LIB term of sort RegLan."""
    return Language({"smt": term})


def ltlf(formula: str, *, syntax: Literal["plain", "spin", "spot"] | None = None,
         alphabet: Alphabet | None = None) -> Language:
    """The non-empty traces that satisfy `formula`."""
    return Language(given(ltlf=formula, syntax=syntax, alphabet=alphabet))


def kat(term: str, tests: Iterable[str] = (), *,
        construction: Literal["antimirov", "brzozowski", "ilie-yu"] | None = None) -> Language:
    """The runs of a KAT term or a while program. Names that are not in `tests` are actions."""
    return Language(given(kat=term, tests=listed(tests, "tests"), construction=construction))


def automaton(alphabet: Alphabet, initial: str, final: Iterable[str],
              transitions: Iterable[tuple[str, str | Sequence[str] | LanguageLike, str]]
              ) -> Language:
    """An alternating automaton. A transition is (state, guard, positive formula over states)."""
    moves = [{"from": source, "guard": guard.json if isinstance(guard, Language) else guard,
              "to": target} for source, guard, target in transitions]
    return Language({"automaton": {"alphabet": alphabet, "initial": initial,
                                   "final": listed(final, "final"), "transitions": moves}})


def config(formula: str, of: str) -> Language:
    """Another configuration of the automaton that the session defines under the name `of`."""
    return Language({"config": formula, "of": of})


def mata(text: str) -> Language:
    """The text of a .mata file."""
    return Language({"mata": text})


def timbuk(text: str) -> Language:
    """The text of a Timbuk file."""
    return Language({"timbuk": text})


def intersection(*parts: LanguageLike) -> Language:
    return _operation("and", parts)


def union(*parts: LanguageLike) -> Language:
    return _operation("or", parts)


def concat(*parts: LanguageLike) -> Language:
    return _operation("concat", parts)
