import type { Counterexample, Verdict } from "./results.js";
export declare function assertHolds(verdict: Verdict): void;
/** Returns the counterexample, which membership lacks. */
export declare function assertFails(verdict: Verdict): Counterexample | undefined;
