// The control for the digits kept, and under it the outcome at each number of digits.
import { byId, make, shortened } from "./dom.js";
import { ask } from "./solver.js";

/** @import { Outcome, Reply, State } from "./types.js" */

const slider = byId("keep", HTMLInputElement);
const strip = byId("strip", HTMLElement);
const rounded = byId("rounded", HTMLElement);

/** As many as fit across a phone. */
const MOST_CELLS = 17;
/** @type {Record<Outcome, [sign: string, colour: string, meaning: string]>} */
const LOOKS = { same: ["=", "good", "the same answer"], other: ["≠", "c1", "another answer"], none: ["×", "bad", "no answer"] };

/** The answers so far to one problem, by digits. Null stands for no answer. */
let known = { problem: "", most: 0, answers: /** @type {Map<number, string | null>} */ (new Map()) };

/** @returns {number | null} */
export function chosenDigits() {
  return slider.valueAsNumber < known.most ? slider.valueAsNumber : null;
}

/** @returns {number[]} The last stands for all the digits. */
function stops() {
  const count = Math.min(known.most, MOST_CELLS);
  return Array.from({ length: count }, (_, place) => Math.round(1 + (place * (known.most - 1)) / (count - 1)));
}

function drawStrip() {
  const whole = known.answers.get(known.most);
  const cell = (/** @type {number} */ digits) => {
    const answer = known.answers.get(digits);
    const outcome = answer === null ? "none" : answer === whole ? "same" : "other";
    const [sign, colour, meaning] = answer === undefined ? [" ", "faint", "not tried"] : LOOKS[outcome];
    const className = digits === slider.valueAsNumber ? `${colour} current` : colour;
    const onclick = () => {
      slider.valueAsNumber = digits;
      slider.dispatchEvent(new Event("input", { bubbles: true }));
    };
    return make("li", { className, title: `${digits}: ${meaning}`, onclick }, `${digits}\n${sign}`);
  };
  strip.replaceChildren(...stops().map(cell));
}

/** @param {number | null} keep */
export function label(keep) {
  byId("kept", HTMLElement).textContent = keep && keep < known.most ? `${keep} of ${known.most}` : `all ${known.most}`;
}

/**
 * @param {State} state
 * @param {Reply} reply
 */
export function showDigits({ command, options, input, keep }, reply) {
  const problem = JSON.stringify([command, options, input]);
  if (problem !== known.problem) known = { problem, most: reply.digits, answers: new Map() };
  byId("digits", HTMLElement).hidden = known.most < 2;
  slider.max = String(known.most);
  slider.valueAsNumber = keep ?? known.most;
  byId("as-rounded", HTMLElement).hidden = reply.input === input;
  rounded.textContent = reply.input === input ? "" : shortened(reply.input);
  label(keep);
  if (known.most > 1) drawStrip();
}

/**
 * Solves the problem that was last shown at each number of digits, from the most down.
 * @param {State} state
 * @param {AbortSignal} signal
 */
export async function sweep(state, signal) {
  const { answers, most } = known;
  for (const keep of most > 1 ? stops().reverse() : []) {
    if (answers.has(keep)) continue;
    const { answer } = await ask({ ...state, keep, explain: false }, signal);
    answers.set(keep, answer?.gist ?? null);
    drawStrip();
  }
}
