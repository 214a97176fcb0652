import type { Json } from "./results.js";
type JsonObject = {
    readonly [key: string]: Json | undefined;
};
/** A string is a PCRE pattern, and a plain object is a language in the protocol's JSON. */
export type LanguageLike = Language | string | RegExp | JsonObject;
export type Alphabet = "unicode" | {
    symbols: readonly string[];
} | {
    props: readonly string[];
} | {
    smt: Record<string, string>;
} | {
    words: Alphabet;
};
export type Automaton = {
    alphabet: Alphabet;
    initial: string;
    final: readonly string[];
    transitions: readonly {
        from: string;
        guard: Json;
        to: string;
    }[];
};
export type RegexOptions = {
    flags?: string;
    match?: "full" | "search";
    dialect?: "pcre" | "python" | "ecma" | "posix";
};
/** A set of words. */
export declare class Language {
    #private;
    readonly json: string | JsonObject;
    /** `json` is as the protocol writes it. */
    constructor(json: string | JsonObject);
    and(...others: LanguageLike[]): Language;
    or(...others: LanguageLike[]): Language;
    concat(...others: LanguageLike[]): Language;
    minus(other: LanguageLike): Language;
    not(): Language;
    star(): Language;
    reverse(): Language;
    toJSON(): Json;
}
/** `value` as a Language, so that its methods can be called. */
export declare function language(value: LanguageLike): Language;
export declare function jsonOf(value: LanguageLike): Json;
/** Whether a language in JSON needs the session. */
export declare function mentionsName(json: Json | undefined): boolean;
/**
 * The words that `pattern` matches in full or, with `match: "search"`, those that its `test`
 * accepts. A RegExp keeps its flags, and JavaScript's syntax.
 */
export declare function regex(pattern: string | RegExp, options?: RegexOptions): Language;
/** The language that the session defines under `name`. */
export declare function named(name: string): Language;
/** An SMT-LIB term of sort RegLan. */
export declare function smt(term: string): Language;
/** The non-empty traces that satisfy `formula`. */
export declare function ltlf(formula: string, options?: {
    syntax?: "plain" | "spin" | "spot";
    alphabet?: Alphabet;
}): Language;
/** The runs of a KAT term or a while program. Names that are not in `tests` are actions. */
export declare function kat(term: string, tests?: readonly string[], options?: {
    construction?: "antimirov" | "brzozowski" | "ilie-yu";
}): Language;
/** An alternating automaton: `initial` and each `to` are positive formulas over states. */
export declare function automaton(description: Automaton): Language;
/** Another configuration of the automaton that the session defines under the name `of`. */
export declare function config(formula: string, of: string): Language;
/** The text of a .mata file. */
export declare function mata(text: string): Language;
/** The text of a Timbuk file. */
export declare function timbuk(text: string): Language;
export declare function intersection(...parts: LanguageLike[]): Language;
export declare function union(...parts: LanguageLike[]): Language;
export declare function concat(...parts: LanguageLike[]): Language;
export {};
