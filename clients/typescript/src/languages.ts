// Languages as values. Nothing is parsed here: the server does that when it is asked.
import { types } from "node:util";

import type { Json } from "./results.js";

type JsonObject = { readonly [key: string]: Json | undefined };

/** A string is a PCRE pattern, and a plain object is a language in the protocol's JSON. */
export type LanguageLike = Language | string | RegExp | JsonObject;

export type Alphabet =
  | "unicode"
  | { symbols: readonly string[] }
  | { props: readonly string[] }
  | { smt: Record<string, string> }
  | { kat: { tests?: readonly string[]; actions?: readonly string[] } }
  | { words: Alphabet };

export type Automaton = {
  alphabet: Alphabet;
  initial: string;
  final: readonly string[];
  transitions: readonly { from: string; guard: Json; to: string }[];
};

export type RegexOptions = {
  flags?: string;
  match?: "full" | "search";
  dialect?: "pcre" | "python" | "ecma" | "posix";
};

/** A set of words. */
export class Language {
  /** `json` is as the protocol writes it. */
  constructor(readonly json: string | JsonObject) {}

  and(...others: LanguageLike[]): Language {
    return this.#extend("and", others);
  }

  or(...others: LanguageLike[]): Language {
    return this.#extend("or", others);
  }

  concat(...others: LanguageLike[]): Language {
    return this.#extend("concat", others);
  }

  minus(other: LanguageLike): Language {
    return new Language({ minus: [this.json, jsonOf(other)] });
  }

  not(): Language {
    return new Language({ not: this.json });
  }

  star(): Language {
    return new Language({ star: this.json });
  }

  reverse(): Language {
    return new Language({ reverse: this.json });
  }

  toJSON(): Json {
    return this.json;
  }

  // Keeps a.and(b).and(c) flat, so that its parts are numbered as they were written.
  #extend(operation: string, others: LanguageLike[]): Language {
    const own = typeof this.json === "string" ? undefined : this.json[operation];
    const parts = Array.isArray(own) ? (own as Json[]) : [this.json];
    return new Language({ [operation]: [...parts, ...others.map(jsonOf)] });
  }
}

/** `value` as a Language, so that its methods can be called. */
export function language(value: LanguageLike): Language {
  if (value instanceof Language) {
    return value;
  }
  return typeof value === "string" || types.isRegExp(value) ? regex(value) : new Language(value);
}

export function jsonOf(value: LanguageLike): Json {
  return language(value).json;
}

const operations = ["and", "or", "not", "minus", "concat", "star", "reverse", "of"];

/** Whether a language in JSON needs the session. */
export function mentionsName(json: Json | undefined): boolean {
  if (Array.isArray(json)) {
    return json.some(mentionsName);
  }
  if (typeof json === "object" && json !== null) {
    return operations.some((key) => mentionsName((json as JsonObject)[key]));
  }
  return typeof json === "string";
}

/**
 * The words that `pattern` matches in full or, with `match: "search"`, those that its `test`
 * accepts. A RegExp keeps its flags, and JavaScript's syntax.
 */
export function regex(pattern: string | RegExp, options: RegexOptions = {}): Language {
  if (typeof pattern === "string") {
    return new Language({ regex: pattern, ...options });
  }
  if (options.flags || (options.dialect ?? "ecma") !== "ecma") {
    throw new TypeError("a RegExp brings its own flags and dialect");
  }
  return new Language({ regex: pattern.source, ...options, flags: pattern.flags, dialect: "ecma" });
}

/** The language that the session defines under `name`. */
export function named(name: string): Language {
  return new Language(name);
}

/** An SMT-LIB term of sort RegLan. */
export function smt(term: string): Language {
  return new Language({ smt: term });
}

/** The non-empty traces that satisfy `formula`. */
export function ltlf(
  formula: string,
  options: { syntax?: "plain" | "spin" | "spot"; alphabet?: Alphabet } = {},
): Language {
  return new Language({ ltlf: formula, ...options });
}

/** The runs of a KAT term or a while program. Names that are not in `tests` are actions. */
export function kat(
  term: string,
  tests: readonly string[] = [],
  options: { construction?: "antimirov" | "brzozowski" | "ilie-yu" } = {},
): Language {
  return new Language({ kat: term, tests, ...options });
}

/** An alternating automaton: `initial` and each `to` are positive formulas over states. */
export function automaton(description: Automaton): Language {
  return new Language({ automaton: description });
}

/** Another configuration of the automaton that the session defines under the name `of`. */
export function config(formula: string, of: string): Language {
  return new Language({ config: formula, of });
}

/** The text of a .mata file. */
export function mata(text: string): Language {
  return new Language({ mata: text });
}

/** The text of a Timbuk file. */
export function timbuk(text: string): Language {
  return new Language({ timbuk: text });
}

export function intersection(...parts: LanguageLike[]): Language {
  return new Language({ and: parts.map(jsonOf) });
}

export function union(...parts: LanguageLike[]): Language {
  return new Language({ or: parts.map(jsonOf) });
}

export function concat(...parts: LanguageLike[]): Language {
  return new Language({ concat: parts.map(jsonOf) });
}
