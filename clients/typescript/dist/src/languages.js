var _a;
// Languages as values. Nothing is parsed here: the server does that when it is asked.
import { types } from "node:util";
/** A set of words. */
export class Language {
    json;
    /** `json` is as the protocol writes it. */
    constructor(json) {
        this.json = json;
    }
    and(...others) {
        return this.#extend("and", others);
    }
    or(...others) {
        return this.#extend("or", others);
    }
    concat(...others) {
        return this.#extend("concat", others);
    }
    minus(other) {
        return new _a({ minus: [this.json, jsonOf(other)] });
    }
    not() {
        return new _a({ not: this.json });
    }
    star() {
        return new _a({ star: this.json });
    }
    reverse() {
        return new _a({ reverse: this.json });
    }
    toJSON() {
        return this.json;
    }
    // Keeps a.and(b).and(c) flat, so that its parts are numbered as they were written.
    #extend(operation, others) {
        const own = typeof this.json === "string" ? undefined : this.json[operation];
        const parts = Array.isArray(own) ? own : [this.json];
        return new _a({ [operation]: [...parts, ...others.map(jsonOf)] });
    }
}
_a = Language;
/** `value` as a Language, so that its methods can be called. */
export function language(value) {
    if (value instanceof Language) {
        return value;
    }
    return typeof value === "string" || types.isRegExp(value) ? regex(value) : new Language(value);
}
export function jsonOf(value) {
    return language(value).json;
}
const operations = ["and", "or", "not", "minus", "concat", "star", "reverse", "of"];
/** Whether a language in JSON needs the session. */
export function mentionsName(json) {
    if (Array.isArray(json)) {
        return json.some(mentionsName);
    }
    if (typeof json === "object" && json !== null) {
        return operations.some((key) => mentionsName(json[key]));
    }
    return typeof json === "string";
}
/**
 * The words that `pattern` matches in full or, with `match: "search"`, those that its `test`
 * accepts. A RegExp keeps its flags, and JavaScript's syntax.
 */
export function regex(pattern, options = {}) {
    if (typeof pattern === "string") {
        return new Language({ regex: pattern, ...options });
    }
    if (options.flags || (options.dialect ?? "ecma") !== "ecma") {
        throw new TypeError("a RegExp brings its own flags and dialect");
    }
    return new Language({ regex: pattern.source, ...options, flags: pattern.flags, dialect: "ecma" });
}
/** The language that the session defines under `name`. */
export function named(name) {
    return new Language(name);
}
/** An SMT-LIB term of sort RegLan. */
export function smt(term) {
    return new Language({ smt: term });
}
/** The non-empty traces that satisfy `formula`. */
export function ltlf(formula, options = {}) {
    return new Language({ ltlf: formula, ...options });
}
/** The runs of a KAT term or a while program. Names that are not in `tests` are actions. */
export function kat(term, tests = [], options = {}) {
    return new Language({ kat: term, tests, ...options });
}
/** An alternating automaton: `initial` and each `to` are positive formulas over states. */
export function automaton(description) {
    return new Language({ automaton: description });
}
/** Another configuration of the automaton that the session defines under the name `of`. */
export function config(formula, of) {
    return new Language({ config: formula, of });
}
/** The text of a .mata file. */
export function mata(text) {
    return new Language({ mata: text });
}
/** The text of a Timbuk file. */
export function timbuk(text) {
    return new Language({ timbuk: text });
}
export function intersection(...parts) {
    return new Language({ and: parts.map(jsonOf) });
}
export function union(...parts) {
    return new Language({ or: parts.map(jsonOf) });
}
export function concat(...parts) {
    return new Language({ concat: parts.map(jsonOf) });
}
