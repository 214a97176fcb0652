// JSON-RPC lines. All calls share one connection, and so one session.
import net from "node:net";

import type { SocketAddress } from "./address.js";
import { Busy, ConnectionLost, LimitExceeded, NotSent, UptoError, errorFrom } from "./errors.js";
import { type Reply, type Request, type Transport, encodeMessage } from "./exchange.js";
import type { Progress } from "./results.js";

// The server stops reading from a client that has too much in flight, and would miss a `cancel`.
const mostInFlight = 1024;
const authId = 0;
const serverErrorCode = -32000;
export const connectTimeoutMs = 10_000;
export const keepAliveMs = 60_000;

interface Pending {
  request: Request;
  settled: () => void;
}

type Message = Reply & { method?: string; params?: Progress & { id: number } };

export class LineTransport implements Transport {
  #socket: net.Socket | undefined;
  #received = "";
  readonly #waiting = new Map<number, Pending>();
  readonly #inFlight = new Map<number, Pending>();
  #hasState = false;
  #hasLostState = false;
  #isClosed = false;

  constructor(
    private readonly name: string,
    private readonly address: SocketAddress,
    private readonly token: string | undefined,
  ) {}

  async carry(requests: Request[], signal: AbortSignal | undefined): Promise<void> {
    if (this.#isClosed) {
      throw new UptoError("the client is closed");
    }
    // Going on in an empty session would answer other questions than those that were meant.
    if (this.#hasLostState && requests.some((request) => request.needsOwnSession)) {
      throw new ConnectionLost(
        `this client's definitions and assertions ended with its connection to ${this.name}; ` +
          "connect again, or use a named session");
    }
    await new Promise<void>((resolve) => {
      let open = requests.length;
      const abort = () => {
        this.#cancel(requests);
        resolve();
      };
      const settled = () => {
        if (--open === 0) {
          signal?.removeEventListener("abort", abort);
          resolve();
        }
      };
      signal?.addEventListener("abort", abort, { once: true });
      for (const request of requests) {
        this.#waiting.set(request.id, { request, settled });
      }
      this.#socket ??= this.#connect();
      this.#send();
    });
  }

  close(): Promise<void> {
    this.#isClosed = true;
    this.#disconnect(new UptoError("the client is closed"));
    return Promise.resolve();
  }

  #connect(): net.Socket {
    const socket = net.connect({ ...this.address, timeout: connectTimeoutMs });
    let isUp = false;
    const lose = (cause: string) => {
      if (socket === this.#socket) {
        this.#disconnect(isUp
          ? new ConnectionLost(`no answer from ${this.name}: ${cause}`)
          : new NotSent(`cannot connect to ${this.name}: ${cause}`));
      }
    };
    socket.setEncoding("utf8");
    socket.on("connect", () => {
      isUp = true;
      socket.setTimeout(0).setNoDelay().setKeepAlive(true, keepAliveMs);
      if (this.token !== undefined) {
        socket.write(encodeMessage("auth", { token: this.token }, authId) + "\n");
      }
      this.#send();
    });
    socket.on("data", (text: string) => this.#receive(text));
    socket.on("timeout", () => lose("timed out"));
    socket.on("error", (error: NodeJS.ErrnoException) => lose(error.code ?? error.message));
    socket.on("end", () => lose("the connection was closed"));
    return socket;
  }

  #disconnect(error: Error): void {
    this.#socket?.destroy();
    this.#socket = undefined;
    this.#received = "";
    this.#hasLostState ||= this.#hasState;
    for (const table of [this.#inFlight, this.#waiting]) {
      for (const { request, settled } of table.values()) {
        request.error = error;
        settled();
      }
      table.clear();
    }
  }

  #send(): void {
    const socket = this.#socket;
    if (!socket || socket.connecting) {
      return;
    }
    let text = "";
    for (const [id, pending] of this.#waiting) {
      if (this.#inFlight.size === mostInFlight) {
        break;
      }
      this.#waiting.delete(id);
      this.#inFlight.set(id, pending);
      this.#hasState ||= pending.request.needsOwnSession && pending.request.call.changes === true;
      text += pending.request.text + "\n";
    }
    if (text) {
      socket.write(text);
    }
    // An idle client must not keep its program running.
    if (this.#inFlight.size > 0) {
      socket.ref();
    } else {
      socket.unref();
    }
  }

  // The newest first, or stopping one would start the next.
  #cancel(requests: Request[]): void {
    for (const { id } of [...requests].reverse()) {
      this.#waiting.delete(id);
      if (this.#inFlight.has(id)) {
        this.#socket?.write(encodeMessage("cancel", { id }) + "\n");
      }
    }
  }

  #receive(text: string): void {
    const lines = text.split("\n");
    lines[0] = this.#received + lines[0];
    this.#received = lines.pop() ?? "";
    try {
      for (const line of lines) {
        this.#take(JSON.parse(line) as Message);
      }
      this.#send();
    } catch (error) {
      this.#disconnect(error instanceof UptoError
        ? error
        : new UptoError(`what answers at ${this.name} is no upto server`, { cause: error }));
    }
  }

  #take(message: Message): void {
    if (message.method === "progress" && message.params) {
      const { id, ...progress } = message.params;
      const onProgress = this.#inFlight.get(id)?.request.options.onProgress;
      queueMicrotask(() => onProgress?.(progress));
      return;
    }
    const pending = this.#inFlight.get(message.id ?? authId) ?? this.#blame(message);
    if (pending) {
      pending.request.answer(message);
      this.#inFlight.delete(pending.request.id);
      pending.settled();
    }
  }

  // The server skips a line that is too long, or that it has no room for, unread. An error whose
  // request is in doubt ends the connection.
  #blame({ error }: Reply): Pending | undefined {
    if (!error) {
      return undefined;
    }
    const failure = errorFrom(error);
    const isTooLong = failure instanceof LimitExceeded && failure.code === serverErrorCode;
    if (failure instanceof Busy && this.#inFlight.size !== 1) {
      throw new ConnectionLost(failure.message); // the others may have run
    }
    if (!isTooLong && !(failure instanceof Busy)) {
      throw failure;
    }
    const size = ({ request }: Pending) => Buffer.byteLength(request.text);
    return [...this.#inFlight.values()].reduce((a, b) => (size(a) >= size(b) ? a : b));
  }
}
