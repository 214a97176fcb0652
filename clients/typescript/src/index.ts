/** A client for upto, the decision server for regular properties. */
export { assertFails, assertHolds } from "./assertions.js";
export * as calls from "./calls.js";
export type {
  AuditOptions, Call, CheckOptions, CoreOptions, DiffOptions, ExportFormat, ReduceOptions, Rule,
} from "./calls.js";
export { Client, connect, start } from "./client.js";
export type { ConnectOptions, StartOptions } from "./client.js";
export {
  AlphabetMismatch, Busy, ConnectionLost, InternalError, InvalidSyntax, LimitExceeded, ServerError,
  Unauthorized, Undecided, UnknownName, UnknownSession, Unsupported, UptoError,
} from "./errors.js";
export type { CallOptions } from "./exchange.js";
export {
  Language, automaton, concat, config, intersection, kat, language, ltlf, mata, named, regex, smt,
  timbuk, union,
} from "./languages.js";
export type { Alphabet, Automaton, LanguageLike, RegexOptions } from "./languages.js";
export { Verdict } from "./results.js";
export type {
  Core, Counterexample, Finding, Json, Progress, Reduction, ServerInfo, SessionInfo, SmtOutput,
  Stats, Word,
} from "./results.js";
