/** The base of all that this package throws. */
export declare class UptoError extends Error {
    name: string;
}
/** No answer came. A request that changes a named session may or may not have taken effect. */
export declare class ConnectionLost extends UptoError {
}
/** The server cannot have seen the request, so any request may be sent again. */
export declare class NotSent extends ConnectionLost {
    name: string;
}
/** The verdict `unknown` was used as if it were true or false. */
export declare class Undecided extends UptoError {
    readonly reason: string | undefined;
    constructor(reason: string | undefined);
}
export interface RpcError {
    code: number;
    message: string;
    data?: {
        kind?: string;
        pointer?: string;
        line?: number;
        column?: number;
        reason?: string;
    };
}
/** The server refused a request, which then changed nothing. */
export declare class ServerError extends UptoError {
    readonly code: number;
    readonly kind: string;
    readonly pointer?: string;
    readonly line?: number;
    readonly column?: number;
    readonly reason?: string;
    constructor({ code, message, data }: RpcError);
}
/** A malformed language, word or parameter. `pointer`, `line` and `column` say where. */
export declare class InvalidSyntax extends ServerError {
}
/** Sound input that upto does not decide, such as a back-reference. */
export declare class Unsupported extends ServerError {
}
/** The operands are over alphabets that cannot be joined. */
export declare class AlphabetMismatch extends ServerError {
}
/** The session does not define a name. */
export declare class UnknownName extends ServerError {
}
/** The server has no session of that name. */
export declare class UnknownSession extends ServerError {
}
/** A limit of size was passed, or work that has no verdict was stopped for `reason`. */
export declare class LimitExceeded extends ServerError {
}
/** The server has no room for the request now. */
export declare class Busy extends ServerError {
}
/** The token is missing or wrong. */
export declare class Unauthorized extends ServerError {
}
/** A fault in the server. */
export declare class InternalError extends ServerError {
}
export declare function errorFrom(error: RpcError): ServerError;
