/** The base of all that this package throws. */
export class UptoError extends Error {
  override name = this.constructor.name;
}

/** No answer came. A request that changes a named session may or may not have taken effect. */
export class ConnectionLost extends UptoError {}

/** The server cannot have seen the request, so any request may be sent again. */
export class NotSent extends ConnectionLost {
  override name = "ConnectionLost";
}

/** The verdict `unknown` was used as if it were true or false. */
export class Undecided extends UptoError {
  constructor(readonly reason: string | undefined) {
    super(`the verdict is unknown (${reason}), so it is neither true nor false`);
  }
}

export interface RpcError {
  code: number;
  message: string;
  data?: { kind?: string; pointer?: string; line?: number; column?: number; reason?: string };
}

/** The server refused a request, which then changed nothing. */
export class ServerError extends UptoError {
  readonly code: number;
  readonly kind: string;
  readonly pointer?: string;
  readonly line?: number;
  readonly column?: number;
  readonly reason?: string;

  constructor({ code, message, data = {} }: RpcError) {
    super(message);
    this.code = code;
    this.kind = data.kind ?? "internal";
    this.pointer = data.pointer;
    this.line = data.line;
    this.column = data.column;
    this.reason = data.reason;
  }
}

/** A malformed language, word or parameter. `pointer`, `line` and `column` say where. */
export class InvalidSyntax extends ServerError {}
/** Sound input that upto does not decide, such as a back-reference. */
export class Unsupported extends ServerError {}
/** The operands are over alphabets that cannot be joined. */
export class AlphabetMismatch extends ServerError {}
/** The session does not define a name. */
export class UnknownName extends ServerError {}
/** The server has no session of that name. */
export class UnknownSession extends ServerError {}
/** A limit of size was passed, or work that has no verdict was stopped for `reason`. */
export class LimitExceeded extends ServerError {}
/** The server has no room for the request now. */
export class Busy extends ServerError {}
/** The token is missing or wrong. */
export class Unauthorized extends ServerError {}
/** A fault in the server. */
export class InternalError extends ServerError {}

const byKind = new Map<string | undefined, typeof ServerError>([
  ["syntax", InvalidSyntax],
  ["unsupported", Unsupported],
  ["alphabet_mismatch", AlphabetMismatch],
  ["unknown_name", UnknownName],
  ["unknown_session", UnknownSession],
  ["limit", LimitExceeded],
  ["busy", Busy],
  ["unauthorized", Unauthorized],
  ["internal", InternalError],
]);

export function errorFrom(error: RpcError): ServerError {
  return new (byKind.get(error.data?.kind) ?? ServerError)(error);
}
