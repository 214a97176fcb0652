/** A client for upto, the decision server for regular properties. */
export { assertFails, assertHolds } from "./assertions.js";
export * as calls from "./calls.js";
export { Client, connect, start } from "./client.js";
export { AlphabetMismatch, Busy, ConnectionLost, InternalError, InvalidSyntax, LimitExceeded, ServerError, Unauthorized, Undecided, UnknownName, UnknownSession, Unsupported, UptoError, } from "./errors.js";
export { Language, automaton, concat, config, intersection, kat, language, ltlf, mata, named, regex, smt, timbuk, union, } from "./languages.js";
export { Verdict } from "./results.js";
