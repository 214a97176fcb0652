export type SocketAddress = {
    path: string;
} | {
    host: string;
    port: number;
};
export declare function defaultAddress(): string;
/** A URL for http(s), and otherwise what `net.connect` takes. */
export declare function parseAddress(text: string): URL | SocketAddress;
/** The token that was given, or else the one that the command line would use. */
export declare function findToken(given: string | undefined): string | undefined;
