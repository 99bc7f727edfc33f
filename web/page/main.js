// From a change of state to its answer, its lesson and its outcomes at fewer digits, in that order.
import { chosenDigits, label, showDigits, sweep } from "./digits.js";
import { byId } from "./dom.js";
import { annotate, fill, offer, read } from "./form.js";
import { resembles } from "./gallery.js";
import { linkTo, restore, stateOfExample, store } from "./link.js";
import { enableCopies, outdate, say, showCalls, showReport } from "./output.js";
import { showRefusal } from "./refusal.js";
import { ask, commands } from "./solver.js";

/** @import { State } from "./types.js" */

/** Milliseconds. Shorter than a pause in typing, and longer than the gap between two keys. */
const PAUSE = 150;
/** A lesson that is ready this soon is shown with no bare answer before it, so that the page does not jump. */
const PATIENCE = 250;
/** The digits are swept only for a problem that is solved this fast. */
const SWEPT = 500;

const stop = byId("stop", HTMLButtonElement);

let state = restore();
let running = new AbortController();
let waiting = 0;
/** Whether this entry of the history has been edited. Until then, Back should be able to return to it. */
let isDraft = false;

/** @returns {AbortSignal} For the work that replaces all earlier work. */
function restart() {
  clearTimeout(waiting);
  running.abort();
  running = new AbortController();
  return running.signal;
}

/** @param {boolean} isBusy */
function setBusy(isBusy) {
  // A disabled button would lose the keyboard's place.
  stop.ariaDisabled = String(!isBusy);
  byId("report", HTMLElement).ariaBusy = String(isBusy);
}

async function solve() {
  const signal = restart();
  annotate(state);
  outdate();
  if (!state.input.trim()) {
    showCalls(null);
    byId("digits", HTMLElement).hidden = true;
    return clear("Type or paste a problem, or choose an example.", false);
  }
  setBusy(true);
  let pending = setTimeout(() => signal.aborted || say("Working…"), PATIENCE);
  let isAnswered = false;
  try {
    // The calls matter most where the page cannot finish, so they come first.
    const preview = await ask({ ...state, explain: false, preview: true }, signal);
    showDigits(state, preview);
    showCalls(preview);
    const start = performance.now();
    const reply = await ask({ ...state, explain: false }, signal);
    const isQuick = performance.now() - start < SWEPT;
    const plain = "approx" in state.options ? reply.answer?.text : undefined;
    clearTimeout(pending);
    isAnswered = true;
    say(reply.refusal ? "There is no answer: see the message under the input." : reply.idle);
    showRefusal(reply.refusal, reply.input);
    showCalls(reply);
    let report = reply.answer;
    if (report && state.explain) {
      const meanwhile = () => {
        showReport(reply.answer, plain);
        say("Writing out the working…");
      };
      // However the lesson ends, the answer stands.
      pending = setTimeout(meanwhile, PATIENCE);
      const lesson = await ask(state, signal).catch((error) => {
        if (running.signal === signal) showReport(reply.answer, plain);
        throw error;
      });
      clearTimeout(pending);
      say(lesson.refusal ? "The working took more time or work than is allowed." : reply.idle);
      report = lesson.answer ?? report;
    }
    showReport(report, plain);
    setBusy(false);
    // A stop that fails is left as not tried.
    if (isQuick && (reply.answer || state.keep)) await sweep(state, signal).catch(() => {});
  } catch (error) {
    clearTimeout(pending);
    if (running.signal !== signal) return;
    const cause = signal.aborted ? "Stopped." : error instanceof Error ? error.message : String(error);
    if (isAnswered) say(`The working is not shown. ${cause}`);
    else clear(cause, !signal.aborted);
    setBusy(false);
  }
}

/**
 * @param {string} message
 * @param {boolean} isBad
 */
function clear(message, isBad) {
  showRefusal(null);
  showReport(null);
  say(message, isBad);
  setBusy(false);
}

/**
 * A step that Back undoes by itself.
 * @param {State} next
 */
function goTo(next) {
  saveDraft();
  state = next;
  store(state, true);
  isDraft = false;
  void solve();
}

/** @param {State} next */
function edit(next) {
  state = next;
  restart();
  outdate();
  setBusy(false);
  if (!isDraft) store(state, true);
  isDraft = true;
  waiting = setTimeout(() => {
    saveDraft();
    void solve();
  }, PAUSE);
}

/** Not at every key, since browsers ignore a page that changes its history so often. */
function saveDraft() {
  if (isDraft) store(state, false);
}

/** @param {Event} event */
function onInput({ target }) {
  if (!(target instanceof HTMLElement)) return;
  if (target instanceof HTMLSelectElement && target.id === "example") {
    const next = { ...stateOfExample(target.value), explain: state.explain };
    if (!target.value) next.command = state.command;
    fill(next);
    goTo(next);
  } else if (target.id === "command") {
    // The options that the new command has too keep their values.
    fill({ ...state, ...read() });
    goTo({ ...state, ...read() });
  } else if (target.id === "keep") {
    label(chosenDigits());
    edit({ ...state, keep: chosenDigits() });
  } else if (target.id === "input") {
    // New text is not rounded unasked.
    const next = read();
    edit({ ...state, ...next, keep: null, example: resembles(next.input, state.example) ? state.example : "" });
  } else {
    edit({ ...state, ...read() });
  }
}

function arrive() {
  state = restore();
  isDraft = false;
  fill(state);
  void solve();
}

try {
  offer(await commands());
  enableCopies(() => linkTo(state));
  byId("form", HTMLElement).addEventListener("input", onInput);
  byId("form", HTMLElement).addEventListener("submit", (event) => event.preventDefault());
  byId("lesson", HTMLElement).addEventListener("input", onInput);
  stop.addEventListener("click", () => running.abort());
  addEventListener("keydown", (event) => event.key === "Escape" && running.abort());
  addEventListener("popstate", arrive);
  addEventListener("beforeunload", saveDraft);
  say("");
  arrive();
} catch (error) {
  say(`The playground could not start: ${error instanceof Error ? error.message : String(error)}`, true);
}
