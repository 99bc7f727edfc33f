// The state in the address, after the `#`, which no server sees.
import { FIRST, GALLERY } from "./gallery.js";

/** @import { State } from "./types.js" */

/** Browsers refuse addresses from about this length on. */
const LONGEST = 60_000;

/**
 * @param {string} key
 * @returns {State}
 */
export function stateOfExample(key) {
  const { command = "recover", options = {}, input = "" } = GALLERY.get(key) ?? {};
  return { command, options, input, keep: null, explain: true, example: GALLERY.has(key) ? key : "" };
}

/**
 * @param {State} state
 * @returns {string | null} Nothing if it would be too long.
 */
export function linkTo({ command, options, input, keep, explain, example }) {
  const fields = new URLSearchParams({ command, ...options });
  if (keep) fields.set("keep", String(keep));
  if (!explain) fields.set("working", "no");
  if (example) fields.set("example", example);
  fields.set("input", input);
  // Mail and chat programs cut a link at a final point, and take stars for emphasis.
  const hash = String(fields).replace(/\*|[._-]$/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`);
  return hash.length > LONGEST ? null : new URL(`#${hash}`, location.href).href;
}

/** @returns {State} That of this entry in the history. */
export function restore() {
  if (history.state) return history.state;
  const fields = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  const { command, input, keep, working, example, ...options } = fields;
  const start = stateOfExample(example ?? (command || input !== undefined ? "" : FIRST));
  const digits = Number(keep);
  return {
    command: command ?? start.command,
    options: command ? options : { ...start.options, ...options },
    input: (input ?? start.input).replace(/\r\n?/g, "\n"),
    keep: Number.isInteger(digits) && digits > 0 && digits < 2 ** 31 ? digits : null,
    explain: working !== "no",
    example: start.example,
  };
}

/**
 * The history keeps the state itself too, so that work which is too long for a link survives a reload.
 * @param {State} state
 * @param {boolean} isNewEntry
 */
export function store(state, isNewEntry) {
  try {
    history[isNewEntry ? "pushState" : "replaceState"](state, "", linkTo(state) ?? "#");
  } catch (error) {
    // Browsers limit the size and the rate of entries. The answer still comes.
    console.warn("the history did not take this state", error);
  }
}
