import { type RpcError, Undecided } from "./errors.js";

export type Json =
  | null | boolean | number | string | readonly Json[]
  | { readonly [key: string]: Json | undefined };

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
  members: { index: number; text?: string }[];
  minimal: boolean;
}

export interface Reduction {
  states: number;
  transitions: number;
  stats: Stats;
}

export interface Finding {
  kind:
    | "empty" | "universal" | "duplicate" | "redundant" | "shadowed" | "overlap" | "gained"
    | "lost" | "unknown" | "invalid";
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

const sides = {
  left: "the left operand alone",
  right: "the right operand alone",
  both: "both operands",
  neither: "no operand",
};

function describe({ word, guards, in: side }: Counterexample): string {
  const pattern = typeof word === "string" ? (guards as string[]).join("") : JSON.stringify(guards);
  const rest = word.length > 0 ? `, as is every word like ${pattern}` : "";
  return `${JSON.stringify(word)} is accepted by ${sides[side]}${rest}`;
}

/** Like any object it is truthy, whatever it says: test `holds`. */
export class Verdict {
  declare readonly verdict: "holds" | "fails" | "unknown";
  declare readonly reason?: "timeout" | "memory" | "cancelled" | "solver" | "crashed";
  declare readonly counterexample?: Counterexample;
  declare readonly core?: Core;
  declare readonly certificate?: string;
  declare readonly warnings?: string[];
  declare readonly stats: Stats;

  constructor(result: object) {
    Object.assign(this, result);
  }

  /** Throws Undecided if the verdict is unknown. */
  get holds(): boolean {
    if (this.verdict !== "holds" && this.verdict !== "fails") {
      throw new Undecided(this.reason);
    }
    return this.verdict === "holds";
  }

  toString(): string {
    const detail = this.counterexample ? describe(this.counterexample) : this.reason;
    return detail ? `${this.verdict}: ${detail}` : this.verdict;
  }
}
