// A batch of calls on its way: what is still to be sent, and what may be sent again.
import { setTimeout as sleep } from "node:timers/promises";
import { Busy, ConnectionLost, NotSent, errorFrom } from "./errors.js";
const firstPauseMs = 50;
let lastId = 0;
export function encodeMessage(method, params, id) {
    return JSON.stringify({ jsonrpc: "2.0", id, method, params });
}
export class Request {
    call;
    options;
    id = ++lastId;
    /** A named one. */
    session;
    text;
    result = {};
    error;
    constructor(call, options) {
        this.call = call;
        this.options = options;
        this.session = call.session ?? (call.reads ? options.session : undefined);
        const common = {
            session: this.session,
            limits: { time_ms: options.timeMs, memory_mb: options.memoryMb },
            progress: options.onProgress && true,
        };
        this.text = encodeMessage(call.method, { ...common, ...call.params }, this.id);
    }
    get needsOwnSession() {
        return this.call.reads === true && this.session === undefined;
    }
    answer({ result, error }) {
        if (!result && !error) {
            throw new TypeError("a reply has a result or an error");
        }
        this.result = result ?? {};
        this.error = error && errorFrom(error);
    }
    /** Its value, or throws its error. */
    conclude() {
        if (this.error) {
            throw this.error;
        }
        const warn = this.options.onWarning ?? ((text) => process.emitWarning(text, "UptoWarning"));
        for (const warning of this.result.warnings ?? []) {
            warn(warning);
        }
        return this.call.decode(this.result);
    }
}
function toRepeat(requests) {
    // Beside a change, even a question cannot be repeated: it would be asked out of order.
    const onlyReads = !requests.some(({ call }) => call.changes);
    const nothingHappened = requests.every(({ error }) => error instanceof NotSent || error instanceof Busy);
    return onlyReads || nothingHappened
        ? requests.filter(({ error }) => error instanceof ConnectionLost || error instanceof Busy)
        : [];
}
/** Carries the calls, repeats those that may be repeated, and returns them with their outcomes. */
export async function exchange(transport, calls, options, retries) {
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
