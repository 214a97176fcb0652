import { defaultAddress, findToken, parseAddress } from "./address.js";
import * as calls from "./calls.js";
import { startDaemon } from "./daemon.js";
import { exchange } from "./exchange.js";
import { HttpTransport } from "./http.js";
import { LineTransport } from "./lines.js";
/** Made by `connect` or `start`. Calls that are not awaited in between are pipelined. */
export class Client {
    address;
    #link;
    #defaults;
    constructor(address, link, defaults = {}) {
        this.address = address;
        this.#link = link;
        this.#defaults = defaults;
    }
    /** Ends the connection, the client's own session, and the daemon if `start` made it. */
    close() {
        return this.#link.close();
    }
    [Symbol.asyncDispose]() {
        return this.close();
    }
    /** A client on the same connection, whose calls have these options by default. */
    using(defaults) {
        return new Client(this.address, this.#link, { ...this.#defaults, ...defaults });
    }
    /** The calls take effect in order. All of them run, and the first error is then thrown. */
    async batch(list, options) {
        const values = (await this.#exchange(list, options)).map((request) => request.conclude());
        return values;
    }
    /** The same, with each error in the place of its value. */
    async batchSettled(list, options) {
        const values = (await this.#exchange(list, options)).map((request) => request.error ?? request.conclude());
        return values;
    }
    /** Do the two have the same words? */
    equal(left, right, options) {
        return this.#run(calls.equal(left, right, options), options);
    }
    /** Is every word of `left` also in `right`? */
    subset(left, right, options) {
        return this.#run(calls.subset(left, right, options), options);
    }
    /** Is no word in both? */
    disjoint(left, right, options) {
        return this.#run(calls.disjoint(left, right, options), options);
    }
    /** Has it no word? If so, `core` names parts of a conjunction that conflict. */
    empty(language, options) {
        return this.#run(calls.empty(language, options), options);
    }
    /** Has it every word? If so, `core` names parts of a union that are enough. */
    universal(language, options) {
        return this.#run(calls.universal(language, options), options);
    }
    /** Is `word` in it? */
    member(language, word, options) {
        return this.#run(calls.member(language, word), options);
    }
    /** Keeps a language in the session, and returns what refers to it. */
    define(name, language, options) {
        return this.#run(calls.define(name, language), options);
    }
    /** Forgets a name. Languages that were defined from it stay as they are. */
    drop(name, options) {
        return this.#run(calls.drop(name), options);
    }
    /** Finds a smaller automaton. */
    reduce(language, options) {
        return this.#run(calls.reduce(language, options), options);
    }
    /** Up to `count` different words: the shortest or, with a seed, random ones. */
    sample(language, count, options) {
        return this.#run(calls.sample(language, count, options), options);
    }
    /** The language as text in another format. */
    exportLanguage(language, format, options) {
        return this.#run(calls.exportLanguage(language, format), options);
    }
    /** Finds the rules that are empty, universal, duplicates, or covered by others. */
    audit(rules, options) {
        return this.#run(calls.audit(rules, options), options);
    }
    /** Finds what a changed set of rules newly matches, and no longer matches. */
    diff(before, after, options) {
        return this.#run(calls.diff(before, after, options), options);
    }
    /** Runs SMT-LIB commands. The solver's state lasts for the session. */
    runSmt(script, options) {
        return this.#run(calls.runSmt(script, options), options);
    }
    /** Makes a named session unless it exists, and tells whether it is new. */
    openSession(name, options) {
        return this.#run(calls.openSession(name), options);
    }
    /** Ends a named session, with all that it holds. */
    closeSession(name, options) {
        return this.#run(calls.closeSession(name), options);
    }
    /** The named sessions of one daemon. */
    listSessions(options) {
        return this.#run(calls.listSessions(), options);
    }
    /** The journal of a named session, or of the client's. */
    exportSession(name, options) {
        return this.#run(calls.exportSession(name), options);
    }
    /** Fills a new or empty session, or the client's, from an exported journal. */
    importSession(journal, name, options) {
        return this.#run(calls.importSession(journal, name), options);
    }
    /** The server's versions and limits. */
    info(options) {
        return this.#run(calls.info(), options);
    }
    /** The OpenRPC document. */
    discover(options) {
        return this.#run(calls.discover(), options);
    }
    /** Any method, with plain JSON in and out. It is never repeated. */
    call(method, params, options) {
        return this.#run(calls.call(method, params), options);
    }
    #exchange(list, options) {
        const { transport, retries } = this.#link;
        return exchange(transport, list, { ...this.#defaults, ...options }, retries);
    }
    async #run(call, options) {
        const [request] = await this.#exchange([call], options);
        return request?.conclude();
    }
}
async function open(address, options, after) {
    const target = parseAddress(address);
    const token = findToken(options.token);
    const transport = target instanceof URL
        ? new HttpTransport(target, token, options.tls)
        : new LineTransport(address, target, token);
    const close = () => transport.close().then(after);
    const client = new Client(address, { transport, retries: options.retries ?? 3, close });
    try {
        await client.info();
    }
    catch (error) {
        await close();
        throw error;
    }
    return client;
}
/** Connects to HOST:PORT, unix:PATH or http(s)://HOST; by default, to UPTO_ADDRESS. */
export function connect(address = defaultAddress(), options = {}) {
    return open(address, options);
}
/** Runs a private daemon, until the client is closed or the program ends. */
export async function start(options = {}) {
    const program = options.program ?? (process.env.UPTO_BINARY || "upto");
    const daemon = await startDaemon(program, options.arguments ?? []);
    return open(daemon.address, { token: "" }, () => daemon.stop());
}
