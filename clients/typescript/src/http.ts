// For http(s) addresses, behind which there may be many daemons.
import { randomBytes } from "node:crypto";
import http from "node:http";
import https from "node:https";
import { text as readText } from "node:stream/consumers";
import type { SecureContextOptions } from "node:tls";

import { type Call, closeSession, openSession } from "./calls.js";
import { ConnectionLost, NotSent, UptoError, errorFrom } from "./errors.js";
import { type Reply, Request, type Transport } from "./exchange.js";
import { connectTimeoutMs, keepAliveMs } from "./lines.js";

const mostCharactersInOnePost = 1 << 17;
const mostSockets = 64;
const proxyFailures = [502, 503, 504];

/** Keeps the order. One post goes to one session, or to none. */
function inPosts(requests: Request[]): [Request, ...Request[]][] {
  const posts: [Request, ...Request[]][] = [];
  let size = 0;
  for (const request of requests) {
    const post = posts.at(-1);
    size += request.text.length;
    if (post && size <= mostCharactersInOnePost && post[0].session === request.session &&
        post[0].needsOwnSession === request.needsOwnSession) {
      post.push(request);
    } else {
      posts.push([request]);
      size = request.text.length;
    }
  }
  return posts;
}

/** A proxy shares and replaces connections, so the client's own session is a named one here. */
export class HttpTransport implements Transport {
  readonly #agent: http.Agent;
  readonly #headers: http.OutgoingHttpHeaders = { "Content-Type": "application/json" };
  #ownSession: Promise<string> | undefined;
  #isClosed = false;

  constructor(private readonly url: URL, token: string | undefined, tls?: SecureContextOptions) {
    const options = { keepAlive: true, keepAliveMsecs: keepAliveMs, maxSockets: mostSockets };
    this.#agent = url.protocol === "https:"
      ? new https.Agent({ ...tls, ...options })
      : new http.Agent(options);
    if (token !== undefined) {
      this.#headers.Authorization = `Bearer ${token}`;
    }
  }

  async carry(requests: Request[], signal: AbortSignal | undefined): Promise<void> {
    let failure: Error | undefined;
    for (const post of inPosts(requests)) {
      try {
        if (failure ?? this.#isClosed) {
          throw failure ?? new UptoError("the client is closed");
        }
        const [{ needsOwnSession, session }] = post;
        await this.#post(post, needsOwnSession ? await this.#openOwnSession() : session, signal);
      } catch (error) {
        failure = error as Error;
        post.forEach((request) => (request.error = failure));
      }
    }
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    this.#agent.destroy();
    const ownSession = this.#ownSession;
    this.#ownSession = undefined;
    await ownSession?.then((name) => this.#perform(closeSession(name))).catch(() => undefined);
    this.#agent.destroy();
  }

  async #perform(call: Call<unknown>): Promise<void> {
    const request = new Request(call, {});
    await this.#post([request], call.session, undefined);
    request.conclude();
  }

  // Only once: if its daemon dies, `unknown_session` says that the state has gone.
  #openOwnSession(): Promise<string> {
    if (!this.#ownSession) {
      const name = `client-${randomBytes(12).toString("hex")}`;
      this.#ownSession = this.#perform(openSession(name)).then(() => name, (error: Error) => {
        this.#ownSession = undefined;
        throw error instanceof ConnectionLost ? new NotSent(error.message) : error;
      });
    }
    return this.#ownSession;
  }

  // HTTP has no way to name a request, but the server stops one whose client has left.
  #roundTrip(path: string, body: string, signal: AbortSignal | undefined) {
    return new Promise<{ status: number; text: string }>((resolve, reject) => {
      const request = (this.url.protocol === "https:" ? https : http).request(this.url, {
        method: "POST", path, headers: this.#headers, agent: this.#agent, signal,
      });
      let isUp = false;
      const lose = ({ code, message }: NodeJS.ErrnoException) => reject(isUp
        ? new ConnectionLost(`no answer from ${this.url.href}: ${code ?? message}`)
        : new NotSent(`cannot connect to ${this.url.href}: ${code ?? message}`));
      request.on("socket", (socket) => {
        isUp = !socket.connecting;
        if (!isUp) {
          const timer = setTimeout(() => request.destroy(new Error("timed out")), connectTimeoutMs);
          socket.once(this.url.protocol === "https:" ? "secureConnect" : "connect", () => {
            isUp = true;
            clearTimeout(timer);
          });
          socket.once("close", () => clearTimeout(timer));
        }
      });
      request.on("error", lose);
      request.on("response", (response) => {
        const status = response.statusCode ?? 0;
        readText(response).then((text) => resolve({ status, text }), lose);
      });
      request.end(body);
    });
  }

  async #post(requests: Request[], session: string | undefined, signal: AbortSignal | undefined) {
    const prefix = this.url.pathname.replace(/(\/rpc)?\/*$/, "");
    const path = session === undefined ? "/rpc" : `/sessions/${encodeURIComponent(session)}/rpc`;
    const body = `[${requests.map(({ text }) => text).join(",")}]`;
    const { status, text } = await this.#roundTrip(prefix + path, body, signal);
    try {
      const replies = JSON.parse(text) as Reply | Reply[];
      if (!Array.isArray(replies) && replies.error) {
        throw errorFrom(replies.error);
      }
      const byId = new Map((replies as Reply[]).map((reply) => [reply.id, reply]));
      requests.forEach((request) => request.answer(byId.get(request.id) ?? {}));
    } catch (error) {
      const Failure = proxyFailures.includes(status) ? ConnectionLost : UptoError;
      throw error instanceof UptoError ? error : new Failure(
        `${this.url.href} answered with the HTTP status ${status}, and no JSON-RPC reply`);
    }
  }
}
