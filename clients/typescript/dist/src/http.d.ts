import type { SecureContextOptions } from "node:tls";
import { Request, type Transport } from "./exchange.js";
/** A proxy shares and replaces connections, so the client's own session is a named one here. */
export declare class HttpTransport implements Transport {
    #private;
    private readonly url;
    constructor(url: URL, token: string | undefined, tls?: SecureContextOptions);
    carry(requests: Request[], signal: AbortSignal | undefined): Promise<void>;
    close(): Promise<void>;
}
