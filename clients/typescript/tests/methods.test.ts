// Every method and form of language, over each kind of address.
import assert from "node:assert/strict";
import { test } from "node:test";

import * as upto from "../src/index.js";
import { Daemon, endless, schemes } from "./support.js";

const { calls } = upto;

type Check = (client: upto.Client, daemon: Daemon) => Promise<void>;

function overEachScheme(name: string, check: Check): void {
  test(name, async (context) => {
    const daemon = await Daemon.start(context, "--max-request-mb", "1");
    for (const scheme of schemes) {
      await context.test(scheme, async () => check(await daemon.connect(scheme), daemon));
    }
  });
}

overEachScheme("the six questions", async (client) => {
  assert.equal((await client.equal("(ab)*a", "a(ba)*", { reproducible: true })).holds, true);
  const verdict = await client.subset("x[0-9]+", "x", { engine: "determinize", shortest: true });
  assert.deepEqual(verdict.counterexample, { word: "x0", guards: ["x", "[0-9]"], in: "left" });
  assert.equal(verdict.stats.engine, "determinize");
  assert.equal((await client.disjoint("[ab]c", "b.")).counterexample?.in, "both");
  assert.equal((await client.empty("é😀")).counterexample?.word, "é😀");
  assert.equal((await client.universal(/.+/su)).counterexample?.word, "");
  assert.equal((await client.member("a*", "b")).holds, false);
  const { core } = await client.empty(upto.regex("a+").and(".*").and("b+"), { core: true });
  assert.deepEqual(core, { members: [{ index: 0 }, { index: 2 }], minimal: true });

  const unknown = await client.empty(endless, { timeMs: 20 });
  assert.throws(() => unknown.holds, upto.Undecided);
  assert.throws(() => upto.assertFails(unknown), /unknown: timeout/);
  assert.throws(() => upto.assertHolds(verdict), /"x0" is accepted by the left operand alone/);
});

overEachScheme("definitions and sessions", async (client, daemon) => {
  const digits = await client.define("digits", /\d+/);
  upto.assertHolds(await client.subset("[12]", digits));
  await assert.rejects((await daemon.connect()).empty(digits), upto.UnknownName);
  assert.equal((await client.reduce("[ab]*a[ab]{2}", { method: "minimal", name: "r" })).states, 8);
  await client.drop("digits");
  await assert.rejects(client.empty(digits.not()), upto.UnknownName);

  const session = "team/ü ?#%";
  assert.equal(await client.openSession(session), true);
  assert.equal(await client.openSession(session), false);
  await client.importSession(await client.exportSession(), session);
  upto.assertHolds(await client.using({ session }).member(upto.named("r"), "abb"));
  assert.equal((await client.listSessions()).find(({ name }) => name === session)?.definitions, 1);
  await client.closeSession(session);
  await assert.rejects(client.empty(upto.named("r"), { session }), upto.UnknownSession);

  await client.close();
  await assert.rejects(client.info(), /closed/);
  assert.deepEqual(await (await daemon.connect()).listSessions(), []);
});

overEachScheme("scripts, samples, exports and rules", async (client) => {
  await client.runSmt('(declare-const x String) (assert (str.in_re x (str.to_re "a")))');
  assert.equal((await client.runSmt("(check-sat) (get-value (x))")).output, 'sat\n((x "a"))\n');
  assert.deepEqual(await client.sample(/a+/, 3), ["a", "aa", "aaa"]);
  assert.deepEqual((await client.sample("a|b", 5, { seed: 0 })).sort(), ["a", "b"]);
  upto.assertHolds(await client.equal(await client.exportLanguage(/aa*/, "regex"), "a+"));

  const wide = { name: "wide", language: await client.define("wide", "a+") };
  const narrow = { name: "narrow", language: /a/ };
  const [shadowed] = await client.audit([wide, narrow], { ordered: true });
  assert.deepEqual([shadowed?.kind, shadowed?.by], ["shadowed", ["wide"]]);
  const [gained] = await client.diff([narrow], [wide], { within: "a{0,2}" });
  assert.deepEqual([gained?.kind, gained?.witness], ["gained", "aa"]);
});

overEachScheme("errors and warnings", async (client) => {
  await assert.rejects(client.equal("a", "a(b"),
                       { name: "InvalidSyntax", pointer: "/right/regex", line: 1, column: 2 });
  await assert.rejects(client.empty(/(a)\1/), upto.Unsupported);
  await assert.rejects(client.equal("a", upto.ltlf("a")), upto.AlphabetMismatch);
  await assert.rejects(client.call("no.such.method"), { code: -32601 });

  const kept = await client.define("kept", "a");
  await assert.rejects(client.member("a*", "a".repeat(2 << 20)), upto.LimitExceeded);
  upto.assertHolds(await client.member(kept, "a"));

  const warnings: string[] = [];
  await client.empty(upto.ltlf("GFa"), { onWarning: (warning) => warnings.push(warning) });
  assert.match(warnings.join(), /GFa/);
  assert.match((await client.info()).version, /^\d+\.\d+\.\d+$/);
  assert.deepEqual(await client.discover(), await client.call("rpc.discover"));
});

overEachScheme("batches", async (client) => {
  const even = await client.define("even", /\d*[02468]/);
  const numbers = [...Array(2500).keys()];
  const verdicts = await client.batch(numbers.map((number) => calls.member(even, `${number}`)));
  assert.deepEqual(verdicts.map(({ holds }) => holds), numbers.map((number) => number % 2 === 0));
  assert.deepEqual(await client.batch([]), []);

  const question = calls.member(upto.named("x"), "a");
  const [, first, error, , second] = await client.batchSettled(
    [calls.define("x", "a"), question, calls.empty("("), calls.define("x", "b"), question]);
  assert.ok(first instanceof upto.Verdict && first.holds);
  assert.ok(error instanceof upto.InvalidSyntax);
  assert.ok(second instanceof upto.Verdict && !second.holds);
  await assert.rejects(client.batch([question, calls.empty("(")]), upto.InvalidSyntax);
});

test("a RegExp means what it does in JavaScript", async (context) => {
  const client = await (await Daemon.start(context)).connect();
  const patterns = [/\d\w?/, /k|é/i, /k/iu, /\s$/, /a.b/su, /a.b/u, /^b$/m, /b/y, /b/g, /\p{Lu}/u,
                    /a\/b/, /a\nb/];
  const words = ["1", "٣", "K", "\u212a", "É", "\ufeff", " \n", "a\nb", "a\rb", "ab", "b", "a/b"];
  for (const pattern of patterns) {
    const language = upto.regex(pattern, { match: "search" });
    const verdicts = await client.batch(words.map((word) => calls.member(language, word)));
    assert.deepEqual(verdicts.map(({ holds }) => holds),
                     words.map((word) => new RegExp(pattern).test(word)), pattern.toString());
  }
  assert.equal((await client.member(/b/, "ab")).holds, false);
  assert.throws(() => upto.regex(/a/, { flags: "i" }), TypeError);
});

test("forms of language", async (context) => {
  const client = await (await Daemon.start(context)).connect();
  const letter = upto.language(/[a-c]/);
  const mata = upto.mata("@NFA-explicit\n%Initial p\n%Final q\np a q\nq b q\n");
  const machine = await client.define("machine", upto.automaton({
    alphabet: { symbols: ["a", "b"] }, initial: "p", final: ["q"],
    transitions: [{ from: "p", guard: ["a"], to: "q" }, { from: "q", guard: ["b"], to: "q" }],
  }));
  const pairs: [upto.LanguageLike, upto.LanguageLike][] = [
    [letter.or("d").minus("b"), "[acd]"],
    [letter.not().and("[a-d]"), { regex: "d" }],
    [upto.concat("x", letter).concat("y").reverse(), "y[a-c]x"],
    [upto.union("a", "b").star(), "[ab]*"],
    [machine, mata],
    [upto.smt('(re.+ (str.to_re "a"))'), "aa*"],
    [upto.kat("while b do p", ["b"], { construction: "brzozowski" }), upto.kat("(b;p)*;!b", ["b"])],
    [upto.config("p", "machine"), upto.timbuk(
      "Ops x:0 a:1 b:1\nAutomaton A\nStates p q\nFinal States q\nTransitions\n" +
        "x -> p\na(p) -> q\nb(q) -> q\n")],
    [upto.ltlf("[]<>a", { syntax: "spin" }), upto.ltlf("G F a")],
  ];
  for (const [left, right] of pairs) {
    upto.assertHolds(await client.equal(left, right));
  }
});
