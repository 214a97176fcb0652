// Each method of the protocol as a value, for `batch`. A client has a method for each of these.
import { type Language, type LanguageLike, jsonOf, mentionsName, named } from "./languages.js";
import {
  type Finding, type Json, type Reduction, type ServerInfo, type SessionInfo, type SmtOutput,
  Verdict, type Word,
} from "./results.js";

type Params = Record<string, Json | undefined>;
type Result = Record<string, unknown>;

/** A request that has not been sent. */
export interface Call<Value> {
  readonly method: string;
  readonly params: Params;
  readonly decode: (result: Result) => Value;
  /** Its answer depends on the session. */
  readonly reads?: boolean;
  /** Repeating it is not safe. */
  readonly changes?: boolean;
  /** The session that it is about, if not the client's. */
  readonly session?: string;
}

export interface CheckOptions {
  engine?: string;
  shortest?: boolean;
  certificate?: boolean;
  /** Uses one core, so that the counterexample never varies. */
  reproducible?: boolean;
  /** KAT terms that are taken to be 0. */
  assume?: readonly string[];
}

export interface CoreOptions extends CheckOptions {
  core?: boolean;
}

export interface ReduceOptions {
  method?: "auto" | "simple" | "greedy" | "counting" | "simulation" | "minimal";
  /** Defines the result. */
  name?: string;
}

export interface Rule {
  name: string;
  language: LanguageLike;
}

export interface DiffOptions {
  /** The words that matter; by default, all. */
  within?: LanguageLike;
  ruleTimeMs?: number;
}

export interface AuditOptions extends DiffOptions {
  ordered?: boolean;
  overlaps?: boolean;
}

export type ExportFormat = "json" | "dot" | "mata" | "timbuk" | "smt" | "regex";

const whole = <Value>(result: Result) => result as Value;
const part = <Value>(key: string) => (result: Result) => result[key] as Value;
const nothing = () => undefined;

function about<Value>(
  method: string, params: Params, decode: (result: Result) => Value, changes = false,
): Call<Value> {
  const reads = changes || [params.left, params.right, params.language].some(mentionsName);
  return { method, params, decode, reads, changes };
}

function check(name: string, operands: Params, options: CoreOptions): Call<Verdict> {
  const { engine, shortest, certificate, reproducible, assume, core } = options;
  const params = { ...operands, engine, shortest, certificate, reproducible, assume, core };
  return about(`check.${name}`, params, (result) => new Verdict(result));
}

export function equal(left: LanguageLike, right: LanguageLike, options: CheckOptions = {}) {
  return check("equal", { left: jsonOf(left), right: jsonOf(right) }, options);
}

export function subset(left: LanguageLike, right: LanguageLike, options: CheckOptions = {}) {
  return check("subset", { left: jsonOf(left), right: jsonOf(right) }, options);
}

export function disjoint(left: LanguageLike, right: LanguageLike, options: CheckOptions = {}) {
  return check("disjoint", { left: jsonOf(left), right: jsonOf(right) }, options);
}

export function empty(language: LanguageLike, options: CoreOptions = {}) {
  return check("empty", { language: jsonOf(language) }, options);
}

export function universal(language: LanguageLike, options: CoreOptions = {}) {
  return check("universal", { language: jsonOf(language) }, options);
}

export function member(language: LanguageLike, word: Word) {
  return check("member", { language: jsonOf(language), word }, {});
}

export function define(name: string, language: LanguageLike): Call<Language> {
  return about("define", { name, language: jsonOf(language) }, () => named(name), true);
}

export function drop(name: string): Call<void> {
  return about("drop", { name }, nothing, true);
}

export function reduce(language: LanguageLike, { method, name }: ReduceOptions = {}) {
  const params = { language: jsonOf(language), method, name };
  return about("reduce", params, whole<Reduction>, name !== undefined);
}

export function sample(language: LanguageLike, count: number, { seed }: { seed?: number } = {}) {
  return about("sample", { language: jsonOf(language), count, seed }, part<Word[]>("words"));
}

export function exportLanguage(language: LanguageLike, format: ExportFormat) {
  return about("export", { language: jsonOf(language), format }, part<string>("text"));
}

function aboutRules(
  method: string, sets: Record<string, readonly Rule[]>, options: AuditOptions,
): Call<Finding[]> {
  const { ordered, overlaps } = options;
  const within = options.within === undefined ? undefined : jsonOf(options.within);
  const params: Params = { ordered, overlaps, within, rule_time_ms: options.ruleTimeMs };
  let reads = mentionsName(within);
  for (const [key, rules] of Object.entries(sets)) {
    const entries = rules.map((rule) => ({ ...rule, language: jsonOf(rule.language) }));
    reads ||= entries.some(({ language }) => mentionsName(language));
    params[key] = entries;
  }
  return { method, params, decode: part("findings"), reads };
}

export function audit(rules: readonly Rule[], options: AuditOptions = {}) {
  return aboutRules("audit", { rules }, options);
}

export function diff(before: readonly Rule[], after: readonly Rule[], options: DiffOptions = {}) {
  return aboutRules("diff", { old: before, new: after }, options);
}

export function runSmt(script: string, { fallback }: { fallback?: boolean } = {}) {
  return about("smt.run", { script, fallback }, whole<SmtOutput>, true);
}

export function openSession(name: string): Call<boolean> {
  return { method: "session.open", params: { name }, decode: part("created"), session: name };
}

export function closeSession(name: string): Call<void> {
  const params = { name };
  return { method: "session.close", params, decode: nothing, changes: true, session: name };
}

export function listSessions(): Call<SessionInfo[]> {
  return { method: "session.list", params: {}, decode: part("sessions") };
}

export function exportSession(name?: string): Call<string> {
  const params = { name };
  return { method: "session.export", params, decode: part("journal"), reads: true, session: name };
}

export function importSession(journal: string, name?: string): Call<void> {
  return { ...about("session.import", { journal, name }, nothing, true), session: name };
}

export function info(): Call<ServerInfo> {
  return { method: "server.info", params: {}, decode: whole };
}

export function discover(): Call<Result> {
  return { method: "rpc.discover", params: {}, decode: whole };
}

export function call(method: string, params: Params = {}): Call<Result> {
  const session = typeof params.session === "string" ? params.session : undefined;
  return { ...about(method, params, whole<Result>, true), session };
}
