// The controls, which hold the state.
import { byId, make } from "./dom.js";
import { GALLERY } from "./gallery.js";

/** @import { CommandForm, OptionForm, State } from "./types.js" */

const example = byId("example", HTMLSelectElement);
const command = byId("command", HTMLSelectElement);
const input = byId("input", HTMLTextAreaElement);
const lesson = byId("lesson", HTMLInputElement);
const options = byId("options", HTMLElement);

/** @type {CommandForm[]} */
let forms = [];

/** @param {CommandForm[]} commands */
export function offer(commands) {
  forms = commands;
  command.append(...commands.map(({ name }) => new Option(name)));
  example.append(...[...GALLERY].map(([key, { title }]) => new Option(title, key)), new Option("Your own problem", ""));
}

/**
 * @param {OptionForm} option
 * @param {string | undefined} value
 * @returns {HTMLElement}
 */
function field({ name, help, isFlag, choices }, value) {
  const control = isFlag
    ? make("input", { name, type: "checkbox", checked: value !== undefined })
    : choices.length > 0
      ? make("select", { name }, ...choices.map((choice, place) => new Option(choice, place ? choice : "", false, choice === value)))
      : make("input", { name, type: "text", value: value ?? "", spellcheck: false, autocapitalize: "off" });
  return make("label", {}, make("code", {}, `--${name}`), control, make("small", {}, help.replaceAll("`", "")));
}

/** @param {State} state */
export function fill(state) {
  const form = forms.find(({ name }) => name === state.command);
  example.value = state.example;
  command.value = state.command;
  input.value = state.input;
  lesson.checked = state.explain;
  byId("about", HTMLElement).textContent = form?.about ?? "Input";
  options.replaceChildren(...(form?.options ?? []).map((option) => field(option, state.options[option.name])));
}

/**
 * What the controls cannot show by themselves.
 * @param {State} state
 */
export function annotate(state) {
  const advice = byId("advice", HTMLElement);
  advice.textContent = GALLERY.get(state.example)?.advice ?? "";
  advice.hidden = !advice.textContent;
  example.value = state.example;
  const words = Object.entries(state.options).map(([name, value]) => `--${name} ${value}`.trim());
  byId("chosen", HTMLElement).textContent = words.join(" ").slice(0, 200);
}

/** @returns {Pick<State, "command" | "options" | "input" | "explain">} */
export function read() {
  /** @type {Record<string, string>} */
  const chosen = {};
  for (const control of options.querySelectorAll("input, select")) {
    if (control instanceof HTMLInputElement && control.type === "checkbox") {
      if (control.checked) chosen[control.name] = "";
    } else if ((control instanceof HTMLInputElement || control instanceof HTMLSelectElement) && control.value.trim()) {
      chosen[control.name] = control.value.trim();
    }
  }
  return { command: command.value, options: chosen, input: input.value, explain: lesson.checked };
}
