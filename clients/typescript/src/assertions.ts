// For any test runner. They fail with the counterexample, and on `unknown`.
import { AssertionError } from "node:assert";

import type { Counterexample, Verdict } from "./results.js";

export function assertHolds(verdict: Verdict): void {
  if (verdict.verdict !== "holds") {
    const message = `expected it to hold, but the verdict is ${verdict.toString()}`;
    throw new AssertionError({ message, stackStartFn: assertHolds });
  }
}

/** Returns the counterexample, which membership lacks. */
export function assertFails(verdict: Verdict): Counterexample | undefined {
  if (verdict.verdict !== "fails") {
    const message = `expected it to fail, but the verdict is ${verdict.toString()}`;
    throw new AssertionError({ message, stackStartFn: assertFails });
  }
  return verdict.counterexample;
}
