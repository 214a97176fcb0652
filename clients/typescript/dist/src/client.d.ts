import type { SecureContextOptions } from "node:tls";
import * as calls from "./calls.js";
import { type CallOptions, type Transport } from "./exchange.js";
import type { LanguageLike } from "./languages.js";
import type { Json, Word } from "./results.js";
type ValueOf<Call> = Call extends calls.Call<infer Value> ? Value : never;
type Rules = readonly calls.Rule[];
type Calls = readonly calls.Call<unknown>[] | [];
export interface ConnectOptions {
    /** By default, UPTO_TOKEN, or the content of UPTO_TOKEN_FILE. */
    token?: string;
    /** How often a request that is safe to repeat is repeated; by default, 3 times. */
    retries?: number;
    /** For https, such as `{ ca }`. */
    tls?: SecureContextOptions;
}
export interface StartOptions {
    /** By default, UPTO_BINARY, or `upto` on the PATH. */
    program?: string;
    /** For `upto serve`. */
    arguments?: readonly string[];
}
interface Link {
    transport: Transport;
    retries: number;
    close(): Promise<void>;
}
/** Made by `connect` or `start`. Calls that are not awaited in between are pipelined. */
export declare class Client {
    #private;
    readonly address: string;
    constructor(address: string, link: Link, defaults?: CallOptions);
    /** Ends the connection, the client's own session, and the daemon if `start` made it. */
    close(): Promise<void>;
    [Symbol.asyncDispose](): Promise<void>;
    /** A client on the same connection, whose calls have these options by default. */
    using(defaults: CallOptions): Client;
    /** The calls take effect in order. All of them run, and the first error is then thrown. */
    batch<List extends Calls>(list: List, options?: CallOptions): Promise<{ -readonly [Index in keyof List]: ValueOf<List[Index]>; }>;
    /** The same, with each error in the place of its value. */
    batchSettled<List extends Calls>(list: List, options?: CallOptions): Promise<{ -readonly [Index in keyof List]: Error | ValueOf<List[Index]>; }>;
    /** Do the two have the same words? */
    equal(left: LanguageLike, right: LanguageLike, options?: calls.CheckOptions & CallOptions): Promise<import("./results.js").Verdict>;
    /** Is every word of `left` also in `right`? */
    subset(left: LanguageLike, right: LanguageLike, options?: calls.CheckOptions & CallOptions): Promise<import("./results.js").Verdict>;
    /** Is no word in both? */
    disjoint(left: LanguageLike, right: LanguageLike, options?: calls.CheckOptions & CallOptions): Promise<import("./results.js").Verdict>;
    /** Has it no word? If so, `core` names parts of a conjunction that conflict. */
    empty(language: LanguageLike, options?: calls.CoreOptions & CallOptions): Promise<import("./results.js").Verdict>;
    /** Has it every word? If so, `core` names parts of a union that are enough. */
    universal(language: LanguageLike, options?: calls.CoreOptions & CallOptions): Promise<import("./results.js").Verdict>;
    /** Is `word` in it? */
    member(language: LanguageLike, word: Word, options?: CallOptions): Promise<import("./results.js").Verdict>;
    /** Keeps a language in the session, and returns what refers to it. */
    define(name: string, language: LanguageLike, options?: CallOptions): Promise<import("./languages.js").Language>;
    /** Forgets a name. Languages that were defined from it stay as they are. */
    drop(name: string, options?: CallOptions): Promise<void>;
    /** Finds a smaller automaton. */
    reduce(language: LanguageLike, options?: calls.ReduceOptions & CallOptions): Promise<import("./results.js").Reduction>;
    /** Up to `count` different words: the shortest or, with a seed, random ones. */
    sample(language: LanguageLike, count: number, options?: {
        seed?: number;
    } & CallOptions): Promise<Word[]>;
    /** The language as text in another format. */
    exportLanguage(language: LanguageLike, format: calls.ExportFormat, options?: CallOptions): Promise<string>;
    /** Finds the rules that are empty, universal, duplicates, or covered by others. */
    audit(rules: Rules, options?: calls.AuditOptions & CallOptions): Promise<import("./results.js").Finding[]>;
    /** Finds what a changed set of rules newly matches, and no longer matches. */
    diff(before: Rules, after: Rules, options?: calls.DiffOptions & CallOptions): Promise<import("./results.js").Finding[]>;
    /** Runs SMT-LIB commands. The solver's state lasts for the session. */
    runSmt(script: string, options?: {
        fallback?: boolean;
    } & CallOptions): Promise<import("./results.js").SmtOutput>;
    /** Makes a named session unless it exists, and tells whether it is new. */
    openSession(name: string, options?: CallOptions): Promise<boolean>;
    /** Ends a named session, with all that it holds. */
    closeSession(name: string, options?: CallOptions): Promise<void>;
    /** The named sessions of one daemon. */
    listSessions(options?: CallOptions): Promise<import("./results.js").SessionInfo[]>;
    /** The journal of a named session, or of the client's. */
    exportSession(name?: string, options?: CallOptions): Promise<string>;
    /** Fills a new or empty session, or the client's, from an exported journal. */
    importSession(journal: string, name?: string, options?: CallOptions): Promise<void>;
    /** The server's versions and limits. */
    info(options?: CallOptions): Promise<import("./results.js").ServerInfo>;
    /** The OpenRPC document. */
    discover(options?: CallOptions): Promise<{
        [x: string]: unknown;
    }>;
    /** Any method, with plain JSON in and out. It is never repeated. */
    call(method: string, params?: Record<string, Json>, options?: CallOptions): Promise<{
        [x: string]: unknown;
    }>;
}
/** Connects to HOST:PORT, unix:PATH or http(s)://HOST; by default, to UPTO_ADDRESS. */
export declare function connect(address?: string, options?: ConnectOptions): Promise<Client>;
/** Runs a private daemon, until the client is closed or the program ends. */
export declare function start(options?: StartOptions): Promise<Client>;
export {};
