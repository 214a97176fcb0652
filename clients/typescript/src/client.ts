import type { SecureContextOptions } from "node:tls";

import { defaultAddress, findToken, parseAddress } from "./address.js";
import * as calls from "./calls.js";
import { startDaemon } from "./daemon.js";
import { type CallOptions, type Request, type Transport, exchange } from "./exchange.js";
import { HttpTransport } from "./http.js";
import type { LanguageLike } from "./languages.js";
import { LineTransport } from "./lines.js";
import type { Json, Word } from "./results.js";

type ValueOf<Call> = Call extends calls.Call<infer Value> ? Value : never;
type Rules = readonly calls.Rule[];
type Calls = readonly calls.Call<unknown>[] | [];

export interface ConnectOptions {
  /** By default, UPTO_TOKEN, or the content of UPTO_TOKEN_FILE. */
  token?: string;
  /** How often a request that is safe to repeat is repeated; by default, 3 times. */
  retries?: number;
  /** For https, such as `{ ca }`. */
  tls?: SecureContextOptions;
}

export interface StartOptions {
  /** By default, UPTO_BINARY, or `upto` on the PATH. */
  program?: string;
  /** For `upto serve`. */
  arguments?: readonly string[];
}

interface Link {
  transport: Transport;
  retries: number;
  close(): Promise<void>;
}

/** Made by `connect` or `start`. Calls that are not awaited in between are pipelined. */
export class Client {
  readonly #link: Link;
  readonly #defaults: CallOptions;

  constructor(readonly address: string, link: Link, defaults: CallOptions = {}) {
    this.#link = link;
    this.#defaults = defaults;
  }

  /** Ends the connection, the client's own session, and the daemon if `start` made it. */
  close(): Promise<void> {
    return this.#link.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** A client on the same connection, whose calls have these options by default. */
  using(defaults: CallOptions): Client {
    return new Client(this.address, this.#link, { ...this.#defaults, ...defaults });
  }

  /** The calls take effect in order. All of them run, and the first error is then thrown. */
  async batch<List extends Calls>(list: List, options?: CallOptions) {
    const values = (await this.#exchange(list, options)).map((request) => request.conclude());
    return values as { -readonly [Index in keyof List]: ValueOf<List[Index]> };
  }

  /** The same, with each error in the place of its value. */
  async batchSettled<List extends Calls>(list: List, options?: CallOptions) {
    const values = (await this.#exchange(list, options)).map(
      (request) => request.error ?? request.conclude());
    return values as { -readonly [Index in keyof List]: ValueOf<List[Index]> | Error };
  }

  /** Do the two have the same words? */
  equal(left: LanguageLike, right: LanguageLike, options?: calls.CheckOptions & CallOptions) {
    return this.#run(calls.equal(left, right, options), options);
  }

  /** Is every word of `left` also in `right`? */
  subset(left: LanguageLike, right: LanguageLike, options?: calls.CheckOptions & CallOptions) {
    return this.#run(calls.subset(left, right, options), options);
  }

  /** Is no word in both? */
  disjoint(left: LanguageLike, right: LanguageLike, options?: calls.CheckOptions & CallOptions) {
    return this.#run(calls.disjoint(left, right, options), options);
  }

  /** Has it no word? If so, `core` names parts of a conjunction that conflict. */
  empty(language: LanguageLike, options?: calls.CoreOptions & CallOptions) {
    return this.#run(calls.empty(language, options), options);
  }

  /** Has it every word? If so, `core` names parts of a union that are enough. */
  universal(language: LanguageLike, options?: calls.CoreOptions & CallOptions) {
    return this.#run(calls.universal(language, options), options);
  }

  /** Is `word` in it? */
  member(language: LanguageLike, word: Word, options?: CallOptions) {
    return this.#run(calls.member(language, word), options);
  }

  /** Keeps a language in the session, and returns what refers to it. */
  define(name: string, language: LanguageLike, options?: CallOptions) {
    return this.#run(calls.define(name, language), options);
  }

  /** Forgets a name. Languages that were defined from it stay as they are. */
  drop(name: string, options?: CallOptions) {
    return this.#run(calls.drop(name), options);
  }

  /** Finds a smaller automaton. */
  reduce(language: LanguageLike, options?: calls.ReduceOptions & CallOptions) {
    return this.#run(calls.reduce(language, options), options);
  }

  /** Up to `count` different words: the shortest or, with a seed, random ones. */
  sample(language: LanguageLike, count: number, options?: { seed?: number } & CallOptions) {
    return this.#run(calls.sample(language, count, options), options);
  }

  /** The language as text in another format. */
  exportLanguage(language: LanguageLike, format: calls.ExportFormat, options?: CallOptions) {
    return this.#run(calls.exportLanguage(language, format), options);
  }

  /** Finds the rules that are empty, universal, duplicates, or covered by others. */
  audit(rules: Rules, options?: calls.AuditOptions & CallOptions) {
    return this.#run(calls.audit(rules, options), options);
  }

  /** Finds what a changed set of rules newly matches, and no longer matches. */
  diff(before: Rules, after: Rules, options?: calls.DiffOptions & CallOptions) {
    return this.#run(calls.diff(before, after, options), options);
  }

  /** Runs SMT-LIB commands. The solver's state lasts for the session. */
  runSmt(script: string, options?: { fallback?: boolean } & CallOptions) {
    return this.#run(calls.runSmt(script, options), options);
  }

  /** Makes a named session unless it exists, and tells whether it is new. */
  openSession(name: string, options?: CallOptions) {
    return this.#run(calls.openSession(name), options);
  }

  /** Ends a named session, with all that it holds. */
  closeSession(name: string, options?: CallOptions) {
    return this.#run(calls.closeSession(name), options);
  }

  /** The named sessions of one daemon. */
  listSessions(options?: CallOptions) {
    return this.#run(calls.listSessions(), options);
  }

  /** The journal of a named session, or of the client's. */
  exportSession(name?: string, options?: CallOptions) {
    return this.#run(calls.exportSession(name), options);
  }

  /** Fills a new or empty session, or the client's, from an exported journal. */
  importSession(journal: string, name?: string, options?: CallOptions) {
    return this.#run(calls.importSession(journal, name), options);
  }

  /** The server's versions and limits. */
  info(options?: CallOptions) {
    return this.#run(calls.info(), options);
  }

  /** The OpenRPC document. */
  discover(options?: CallOptions) {
    return this.#run(calls.discover(), options);
  }

  /** Any method, with plain JSON in and out. It is never repeated. */
  call(method: string, params?: Record<string, Json>, options?: CallOptions) {
    return this.#run(calls.call(method, params), options);
  }

  #exchange(list: Calls, options: CallOptions | undefined): Promise<Request[]> {
    const { transport, retries } = this.#link;
    return exchange(transport, list, { ...this.#defaults, ...options }, retries);
  }

  async #run<Value>(call: calls.Call<Value>, options: CallOptions | undefined): Promise<Value> {
    const [request] = await this.#exchange([call], options);
    return request?.conclude() as Value;
  }
}

async function open(address: string, options: ConnectOptions, after?: () => Promise<void>) {
  const target = parseAddress(address);
  const token = findToken(options.token);
  const transport = target instanceof URL
    ? new HttpTransport(target, token, options.tls)
    : new LineTransport(address, target, token);
  const close = () => transport.close().then(after);
  const client = new Client(address, { transport, retries: options.retries ?? 3, close });
  try {
    await client.info();
  } catch (error) {
    await close();
    throw error;
  }
  return client;
}

/** Connects to HOST:PORT, unix:PATH or http(s)://HOST; by default, to UPTO_ADDRESS. */
export function connect(address = defaultAddress(), options: ConnectOptions = {}): Promise<Client> {
  return open(address, options);
}

/** Runs a private daemon, until the client is closed or the program ends. */
export async function start(options: StartOptions = {}): Promise<Client> {
  const program = options.program ?? (process.env.UPTO_BINARY || "upto");
  const daemon = await startDaemon(program, options.arguments ?? []);
  return open(daemon.address, { token: "" }, () => daemon.stop());
}
