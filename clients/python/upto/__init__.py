"""A client for upto, the decision server for regular properties.

    with upto.start() as client:
        print(client.equal("(ab)*a", "a(ba)*"))

`upto.aio` is the same for asyncio, and `upto.calls` makes the parts of a batch.
"""
from . import calls
from ._client import Client, connect, start
from ._errors import (AlphabetMismatch, Busy, ConnectionLost, InternalError, InvalidSyntax,
                      LimitExceeded, ServerError, Unauthorized, Undecided, UnknownName,
                      UnknownSession, Unsupported, UptoError)
from ._languages import (Language, LanguageLike, automaton, concat, config, intersection, kat,
                         language, ltlf, mata, named, regex, smt, timbuk, union)
from ._results import (Core, CoreMember, Counterexample, Finding, Progress, Reduction, ServerInfo,
                       SessionInfo, SmtOutput, Stats, UptoWarning, Verdict, Word)

__all__ = [
    "AlphabetMismatch", "Busy", "Client", "ConnectionLost", "Core", "CoreMember", "Counterexample",
    "Finding", "InternalError", "InvalidSyntax", "Language", "LanguageLike", "LimitExceeded",
    "Progress", "Reduction", "ServerError", "ServerInfo", "SessionInfo", "SmtOutput", "Stats",
    "Unauthorized", "Undecided", "UnknownName", "UnknownSession", "Unsupported", "UptoError",
    "UptoWarning", "Verdict", "Word", "automaton", "calls", "concat", "config", "connect",
    "intersection", "kat", "language", "ltlf", "mata", "named", "regex", "smt", "start", "timbuk",
    "union",
]
