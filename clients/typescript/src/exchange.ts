// A batch of calls on its way: what is still to be sent, and what may be sent again.
import { setTimeout as sleep } from "node:timers/promises";

import type { Call } from "./calls.js";
import { Busy, ConnectionLost, NotSent, type RpcError, errorFrom } from "./errors.js";
import type { Progress } from "./results.js";

export interface CallOptions {
  /** A named session; by default, the client's own. */
  session?: string;
  timeMs?: number;
  memoryMb?: number;
  /** Aborting it stops the work on the server, and rejects the call with its reason. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** By default, the server's warnings go to `process.emitWarning`. */
  onWarning?: (warning: string) => void;
}

export interface Reply {
  id?: number | null;
  result?: Record<string, unknown>;
  error?: RpcError;
}

export interface Transport {
  /** Resolves when each request has its outcome, or when the signal is aborted. */
  carry(requests: Request[], signal: AbortSignal | undefined): Promise<void>;
  close(): Promise<void>;
}

const firstPauseMs = 50;
let lastId = 0;

export function encodeMessage(method: string, params: object, id?: number): string {
  return JSON.stringify({ jsonrpc: "2.0", id, method, params });
}

export class Request {
  readonly id = ++lastId;
  /** A named one. */
  readonly session: string | undefined;
  readonly text: string;
  result: Record<string, unknown> = {};
  error: Error | undefined;

  constructor(readonly call: Call<unknown>, readonly options: CallOptions) {
    this.session = call.session ?? (call.reads ? options.session : undefined);
    const common = {
      session: this.session,
      limits: { time_ms: options.timeMs, memory_mb: options.memoryMb },
      progress: options.onProgress && true,
    };
    this.text = encodeMessage(call.method, { ...common, ...call.params }, this.id);
  }

  get needsOwnSession(): boolean {
    return this.call.reads === true && this.session === undefined;
  }

  answer({ result, error }: Reply): void {
    if (!result && !error) {
      throw new TypeError("a reply has a result or an error");
    }
    this.result = result ?? {};
    this.error = error && errorFrom(error);
  }

  /** Its value, or throws its error. */
  conclude(): unknown {
    if (this.error) {
      throw this.error;
    }
    const warn = this.options.onWarning ?? ((text) => process.emitWarning(text, "UptoWarning"));
    for (const warning of (this.result.warnings as string[] | undefined) ?? []) {
      warn(warning);
    }
    return this.call.decode(this.result);
  }
}

function toRepeat(requests: Request[]): Request[] {
  // Beside a change, even a question cannot be repeated: it would be asked out of order.
  const onlyReads = !requests.some(({ call }) => call.changes);
  const nothingHappened =
    requests.every(({ error }) => error instanceof NotSent || error instanceof Busy);
  return onlyReads || nothingHappened
    ? requests.filter(({ error }) => error instanceof ConnectionLost || error instanceof Busy)
    : [];
}

/** Carries the calls, repeats those that may be repeated, and returns them with their outcomes. */
export async function exchange(
  transport: Transport, calls: readonly Call<unknown>[], options: CallOptions, retries: number,
): Promise<Request[]> {
  const { signal } = options;
  const requests = calls.map((call) => new Request(call, options));
  for (let open = requests, attempt = 0; open.length > 0; ++attempt) {
    if (attempt > 0) {
      const pause = firstPauseMs * 2 ** (attempt - 1) * (1 + Math.random() / 2);
      await sleep(pause, undefined, { signal }).catch(() => undefined);
    }
    signal?.throwIfAborted();
    await transport.carry(open, signal);
    signal?.throwIfAborted();
    open = attempt < retries ? toRepeat(requests) : [];
  }
  return requests;
}
