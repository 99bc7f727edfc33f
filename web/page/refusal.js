// An error under the input, with its place marked.
import { byId, make, shortened } from "./dom.js";

/** @import { Refusal } from "./types.js" */

const box = byId("refusal", HTMLElement);
const input = byId("input", HTMLTextAreaElement);
const mirror = byId("mirror", HTMLElement);
const go = byId("go", HTMLButtonElement);

/** A longer text is not laid out a second time. The button still goes to the place. */
const MIRRORED_CHARACTERS = 50_000;

input.addEventListener("scroll", () => { mirror.scrollTop = input.scrollTop; });
input.addEventListener("input", () => mirror.replaceChildren());

/**
 * Lines and columns count characters, where a string counts halves of some.
 * @param {string} text
 * @param {[number, number]} place
 * @returns {[start: number, end: number]}
 */
function range(text, [line, column]) {
  const lines = text.split("\n", line);
  const characters = Array.from(lines.pop() ?? "");
  const start = lines.reduce((sum, each) => sum + each.length + 1, 0) + characters.slice(0, column - 1).join("").length;
  return [start, start + (characters[column - 1]?.length ?? 0)];
}

/**
 * @param {Refusal | null} refusal
 * @param {string} [text] What was read. Once rounded, it has other places than the input.
 */
export function showRefusal(refusal, text) {
  for (const marked of document.querySelectorAll("[aria-invalid]")) marked.removeAttribute("aria-invalid");
  mirror.replaceChildren();
  box.hidden = !refusal;
  go.hidden = true;
  if (!refusal) return;
  byId("refusal-text", HTMLElement).textContent = shortened(refusal.message.trimEnd());
  const control = byId("form", HTMLFormElement).elements.namedItem(refusal.option ?? "");
  if (control instanceof HTMLElement) {
    control.setAttribute("aria-invalid", "true");
    byId("settings", HTMLDetailsElement).open = true;
    go.onclick = () => control.focus();
    go.hidden = false;
  } else if (refusal.place && text === input.value) {
    const [start, end] = range(text, refusal.place);
    input.setAttribute("aria-invalid", "true");
    if (text.length < MIRRORED_CHARACTERS) {
      mirror.append(text.slice(0, start), make("mark", {}, text.slice(start, end) || "\u00a0"), `${text.slice(end)}\n`);
      mirror.scrollTop = input.scrollTop;
    }
    go.onclick = () => {
      input.setSelectionRange(start, end);
      input.focus();
    };
    go.hidden = false;
  }
}
