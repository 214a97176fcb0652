import { Undecided } from "./errors.js";
const sides = {
    left: "the left operand alone",
    right: "the right operand alone",
    both: "both operands",
    neither: "no operand",
};
function describe({ word, guards, in: side }) {
    const pattern = typeof word === "string" ? guards.join("") : JSON.stringify(guards);
    const rest = word.length > 0 ? `, as is every word like ${pattern}` : "";
    return `${JSON.stringify(word)} is accepted by ${sides[side]}${rest}`;
}
/** Like any object it is truthy, whatever it says: test `holds`. */
export class Verdict {
    constructor(result) {
        Object.assign(this, result);
    }
    /** Throws Undecided if the verdict is unknown. */
    get holds() {
        if (this.verdict !== "holds" && this.verdict !== "fails") {
            throw new Undecided(this.reason);
        }
        return this.verdict === "holds";
    }
    toString() {
        const detail = this.counterexample ? describe(this.counterexample) : this.reason;
        return detail ? `${this.verdict}: ${detail}` : this.verdict;
    }
}
