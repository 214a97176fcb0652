import type { Call } from "./calls.js";
import { type RpcError } from "./errors.js";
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
export declare function encodeMessage(method: string, params: object, id?: number): string;
export declare class Request {
    readonly call: Call<unknown>;
    readonly options: CallOptions;
    readonly id: number;
    /** A named one. */
    readonly session: string | undefined;
    readonly text: string;
    result: Record<string, unknown>;
    error: Error | undefined;
    constructor(call: Call<unknown>, options: CallOptions);
    get needsOwnSession(): boolean;
    answer({ result, error }: Reply): void;
    /** Its value, or throws its error. */
    conclude(): unknown;
}
/** Carries the calls, repeats those that may be repeated, and returns them with their outcomes. */
export declare function exchange(transport: Transport, calls: readonly Call<unknown>[], options: CallOptions, retries: number): Promise<Request[]>;
