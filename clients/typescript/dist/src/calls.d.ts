import { type Language, type LanguageLike } from "./languages.js";
import { type Finding, type Json, type Reduction, type ServerInfo, type SessionInfo, type SmtOutput, Verdict, type Word } from "./results.js";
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
export declare function equal(left: LanguageLike, right: LanguageLike, options?: CheckOptions): Call<Verdict>;
export declare function subset(left: LanguageLike, right: LanguageLike, options?: CheckOptions): Call<Verdict>;
export declare function disjoint(left: LanguageLike, right: LanguageLike, options?: CheckOptions): Call<Verdict>;
export declare function empty(language: LanguageLike, options?: CoreOptions): Call<Verdict>;
export declare function universal(language: LanguageLike, options?: CoreOptions): Call<Verdict>;
export declare function member(language: LanguageLike, word: Word): Call<Verdict>;
export declare function define(name: string, language: LanguageLike): Call<Language>;
export declare function drop(name: string): Call<void>;
export declare function reduce(language: LanguageLike, { method, name }?: ReduceOptions): Call<Reduction>;
export declare function sample(language: LanguageLike, count: number, { seed }?: {
    seed?: number;
}): Call<Word[]>;
export declare function exportLanguage(language: LanguageLike, format: ExportFormat): Call<string>;
export declare function audit(rules: readonly Rule[], options?: AuditOptions): Call<Finding[]>;
export declare function diff(before: readonly Rule[], after: readonly Rule[], options?: DiffOptions): Call<Finding[]>;
export declare function runSmt(script: string, { fallback }?: {
    fallback?: boolean;
}): Call<SmtOutput>;
export declare function openSession(name: string): Call<boolean>;
export declare function closeSession(name: string): Call<void>;
export declare function listSessions(): Call<SessionInfo[]>;
export declare function exportSession(name?: string): Call<string>;
export declare function importSession(journal: string, name?: string): Call<void>;
export declare function info(): Call<ServerInfo>;
export declare function discover(): Call<Result>;
export declare function call(method: string, params?: Params): Call<Result>;
export {};
