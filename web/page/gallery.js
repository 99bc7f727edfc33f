/** @import { Example } from "./types.js" */

export const FIRST = "example-4";

/** @type {[key: string, Example][]} */
const EXAMPLES = [
  [FIRST, {
    title: "Example 4 of the paper",
    advice: "Lower the digits kept, and watch the verdict name the methods that take over from the paper's. To see where the paper's alone breaks, set the method to convergent under Options.",
    command: "recover",
    options: {},
    input: `p  = -16-56y-48z+64x^2-32xy+48xz-45y^2-96yz-27z^2
g1 = 1.0000x+.6250000000067y+1.124999999530z+.50000
g2 = 1.0000x-1.125000000015y-.3749999995480z-.50000`,
  }],
  ["example-1", {
    title: "Example 1 of the paper",
    advice: "The denominator is at most 170. How few digits still give the same fraction? With fewer, a wrong one can be just as near.",
    command: "rationalize",
    options: { "max-denominator": "170" },
    input: ".8106421859",
  }],
  ["example-2", {
    title: "Example 2 of the paper",
    advice: "The bound is ten times that of Example 1. Guess how many more digits that costs, and then lower them to see.",
    command: "rationalize",
    options: { "max-denominator": "1790" },
    input: ".178870799516605",
  }],
  ["example-3", {
    title: "Example 3 of the paper",
    advice: "This decimal is wrong from its fourth digit on. Raise the bound to 59 under Options: another fraction is then nearer, though it only fits the error.",
    command: "rationalize",
    options: { "max-denominator": "18" },
    input: "1.881536615",
  }],
  ["counterexample", {
    title: "Counterexample of the paper",
    advice: "Algorithm 1 stops at 8/9, though 9/10 is nearer. Find the step that passes it, and then set the method to auto under Options.",
    command: "rationalize",
    options: { "max-denominator": "10", method: "convergent" },
    input: "1619/1810",
  }],
  ["ring", {
    title: "A multiple root's ring",
    advice: "Rounding has split a fivefold root into a ring. Take five digits away, and the ring grows about tenfold.",
    command: "factor",
    options: { inexact: "" },
    input: `x^6 + 0.333333333333x^5 - 2.22222222222x^4 + 1.85185185185x^3 - 0.679012345679x^2 + 0.119341563786x - 0.00823045267490`,
  }],
  ["wilkinson", {
    title: "Wilkinson's polynomial",
    advice: "NumPy's roots are valid: they are exactly right for a polynomial very near this one. Yet some have only two correct digits. Find them in the column “digits”. Then set the forward tolerance to 0.001 under Options, and the verdict turns.",
    command: "check",
    options: {},
    input: `p = (x-1)(x-2)(x-3)(x-4)(x-5)(x-6)(x-7)(x-8)(x-9)(x-10)(x-11)(x-12)(x-13)(x-14)(x-15)(x-16)(x-17)(x-18)(x-19)(x-20)
roots = [0.9999999999996989, 2.0000000000283182, 2.9999999995920965, 3.9999999837375317, 5.000000665769791, 5.999989245824773, 7.000102002793008, 7.999355829607762, 9.002915294362053, 9.990413042481725, 11.025022932909318, 11.953283253846857, 13.07431403244734, 13.914755591802127, 15.075493799699476, 15.946286716607972, 17.025427146237412, 17.99092135271648, 19.00190981829944, 19.999809291236637]`,
  }],
  ["transfer", {
    title: "A noisy transfer function",
    advice: "A double zero lies on a triple pole, but rounding has scattered all five: see the enlarged picture. Lower the digits, or choose the command apart.",
    command: "cancel",
    options: {},
    input: "tf([1 4.66666667 2.77777778 0.444444444], [1 3 7.33333333 5.70370370 1.74074074 0.185185185])",
  }],
  ["false-friend", {
    title: "A false friend: π and 355/113",
    advice: "This is 355/113, and the answer says so. Lower the digits until it turns into π: both are good guesses, and neither is a proof.",
    command: "identify",
    options: {},
    input: "3.14159292035",
  }],
];

export const GALLERY = new Map(EXAMPLES);

/**
 * Whether `text` still has the starts of over half of an example's numbers and names, so that its advice may apply.
 * @param {string} text
 * @param {string} key
 * @returns {boolean}
 */
export function resembles(text, key) {
  const starts = (GALLERY.get(key)?.input.match(/[\w.]{3,}/g) ?? []).map((word) => word.slice(0, 4));
  return 2 * starts.filter((start) => text.includes(start)).length > starts.length;
}
