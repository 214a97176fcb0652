// Each method of the protocol as a value, for `batch`. A client has a method for each of these.
import { jsonOf, mentionsName, named } from "./languages.js";
import { Verdict, } from "./results.js";
const whole = (result) => result;
const part = (key) => (result) => result[key];
const nothing = () => undefined;
function about(method, params, decode, changes = false) {
    const reads = changes || [params.left, params.right, params.language].some(mentionsName);
    return { method, params, decode, reads, changes };
}
function check(name, operands, options) {
    const { engine, shortest, certificate, assume, core } = options;
    const params = { ...operands, engine, shortest, certificate, assume, core };
    return about(`check.${name}`, params, (result) => new Verdict(result));
}
export function equal(left, right, options = {}) {
    return check("equal", { left: jsonOf(left), right: jsonOf(right) }, options);
}
export function subset(left, right, options = {}) {
    return check("subset", { left: jsonOf(left), right: jsonOf(right) }, options);
}
export function disjoint(left, right, options = {}) {
    return check("disjoint", { left: jsonOf(left), right: jsonOf(right) }, options);
}
export function empty(language, options = {}) {
    return check("empty", { language: jsonOf(language) }, options);
}
export function universal(language, options = {}) {
    return check("universal", { language: jsonOf(language) }, options);
}
export function member(language, word) {
    return check("member", { language: jsonOf(language), word }, {});
}
export function define(name, language) {
    return about("define", { name, language: jsonOf(language) }, () => named(name), true);
}
export function drop(name) {
    return about("drop", { name }, nothing, true);
}
export function reduce(language, { method, name } = {}) {
    const params = { language: jsonOf(language), method, name };
    return about("reduce", params, (whole), name !== undefined);
}
export function sample(language, count, { seed } = {}) {
    return about("sample", { language: jsonOf(language), count, seed }, part("words"));
}
export function exportLanguage(language, format) {
    return about("export", { language: jsonOf(language), format }, part("text"));
}
function aboutRules(method, sets, options) {
    const { ordered, overlaps } = options;
    const within = options.within === undefined ? undefined : jsonOf(options.within);
    const params = { ordered, overlaps, within, rule_time_ms: options.ruleTimeMs };
    let reads = mentionsName(within);
    for (const [key, rules] of Object.entries(sets)) {
        const entries = rules.map((rule) => ({ ...rule, language: jsonOf(rule.language) }));
        reads ||= entries.some(({ language }) => mentionsName(language));
        params[key] = entries;
    }
    return { method, params, decode: part("findings"), reads };
}
export function audit(rules, options = {}) {
    return aboutRules("audit", { rules }, options);
}
export function diff(before, after, options = {}) {
    return aboutRules("diff", { old: before, new: after }, options);
}
export function runSmt(script, { fallback } = {}) {
    return about("smt.run", { script, fallback }, (whole), true);
}
export function openSession(name) {
    return { method: "session.open", params: { name }, decode: part("created"), session: name };
}
export function closeSession(name) {
    const params = { name };
    return { method: "session.close", params, decode: nothing, changes: true, session: name };
}
export function listSessions() {
    return { method: "session.list", params: {}, decode: part("sessions") };
}
export function exportSession(name) {
    const params = { name };
    return { method: "session.export", params, decode: part("journal"), reads: true, session: name };
}
export function importSession(journal, name) {
    return { ...about("session.import", { journal, name }, nothing, true), session: name };
}
export function info() {
    return { method: "server.info", params: {}, decode: whole };
}
export function discover() {
    return { method: "rpc.discover", params: {}, decode: whole };
}
export function call(method, params = {}) {
    const session = typeof params.session === "string" ? params.session : undefined;
    return { ...about(method, params, (whole), true), session };
}
