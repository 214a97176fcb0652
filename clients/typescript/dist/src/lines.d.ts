import type { SocketAddress } from "./address.js";
import { type Request, type Transport } from "./exchange.js";
export declare const connectTimeoutMs = 10000;
export declare const keepAliveMs = 60000;
export declare class LineTransport implements Transport {
    #private;
    private readonly name;
    private readonly address;
    private readonly token;
    constructor(name: string, address: SocketAddress, token: string | undefined);
    carry(requests: Request[], signal: AbortSignal | undefined): Promise<void>;
    close(): Promise<void>;
}
