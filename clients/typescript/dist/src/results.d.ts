import { type RpcError } from "./errors.js";
export type Json = null | boolean | number | string | readonly Json[] | {
    readonly [key: string]: Json | undefined;
};
/** A string over Unicode, and otherwise a list of letters. */
export type Word = string | readonly Json[];
export interface Stats {
    ms: number;
    engine?: string;
    explored?: number;
    solver_calls?: number;
    [counter: string]: number | string | undefined;
}
export interface Counterexample {
    word: Word;
    /** Every word that fits them, letter by letter, is a counterexample too. */
    guards: Json[];
    /** Which operand accepts it. */
    in: "left" | "right" | "both" | "neither";
}
export interface Core {
    members: {
        index: number;
        text?: string;
    }[];
    minimal: boolean;
}
export interface Reduction {
    states: number;
    transitions: number;
    stats: Stats;
}
export interface Finding {
    kind: "empty" | "universal" | "duplicate" | "redundant" | "shadowed" | "overlap" | "gained" | "lost" | "unknown" | "invalid";
    rule: string;
    by?: string[];
    witness?: Word;
    removable?: boolean;
    /** Whether no rule of `by` can be spared. */
    minimal?: boolean;
    side?: "old" | "new";
    /** Of an `unknown`. */
    reason?: string;
    /** Of an `invalid`. */
    error?: RpcError;
}
export interface SmtOutput {
    output: string;
    stats: Stats;
    /** Why the whole script was stopped, if it was. */
    reason?: string;
}
export interface SessionInfo {
    name: string;
    definitions: number;
    bytes: number;
}
export interface ServerInfo {
    version: string;
    z3: string;
    workers: number;
    durable: boolean;
    uptime_s: number;
    limits: Record<string, number>;
}
export interface Progress {
    ms: number;
    work: number;
    /** Where the server can tell. */
    percent?: number;
}
/** Like any object it is truthy, whatever it says: test `holds`. */
export declare class Verdict {
    readonly verdict: "holds" | "fails" | "unknown";
    readonly reason?: "timeout" | "memory" | "cancelled" | "solver" | "crashed";
    readonly counterexample?: Counterexample;
    readonly core?: Core;
    readonly certificate?: string;
    readonly warnings?: string[];
    readonly stats: Stats;
    constructor(result: object);
    /** Throws Undecided if the verdict is unknown. */
    get holds(): boolean;
    toString(): string;
}
