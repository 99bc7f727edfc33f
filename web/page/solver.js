// One worker at a time. A question that is dropped, late or failed takes its worker with it, so that no answer to
// it can arrive later, and the next question starts with fresh memory.

/** @import { CommandForm, FromWorker, Question, Reply } from "./types.js" */

/** Few would wait longer for a page. `--timeout` sets another deadline. */
const SECONDS = 20;
/** The time for the library to notice its own timeout, and to write what it has. */
const GRACE_SECONDS = 2;
/** Timers overflow at about 25 days. */
const MOST_SECONDS = 1e6;

const compiled = fetch("exactify_bg.wasm").then(async (response) => {
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  // Not streamed, which would need the server to know the file's type.
  return WebAssembly.compile(await response.arrayBuffer());
});

/** @returns {Worker} */
const newWorker = () => new Worker("worker.js", { type: "module" });

/** @type {Worker | null} */
let idle = newWorker();

/**
 * @param {Question | null} question
 * @param {AbortSignal} [signal]
 * @returns {Promise<string>}
 */
async function send(question, signal) {
  const module = await compiled;
  signal?.throwIfAborted();
  const worker = idle ?? newWorker();
  idle = null;
  const stated = Number(question?.options["timeout"]);
  const seconds = stated >= 0 ? Math.min(stated + GRACE_SECONDS, MOST_SECONDS) : SECONDS;
  const settled = new AbortController();
  let timer = 0;
  /** @type {FromWorker} */
  const response = await new Promise((resolve) => {
    const late = `There was no answer within ${seconds} seconds. Allow more with the option --timeout.`;
    if (question) timer = setTimeout(() => resolve({ failure: late }), 1000 * seconds);
    signal?.addEventListener("abort", () => resolve({ failure: "Stopped." }), { signal: settled.signal });
    worker.onerror = () => resolve({ failure: "The solver could not start. Check the connection, and reload." });
    worker.onmessage = (event) => resolve(event.data);
    worker.postMessage({ module, question });
  });
  clearTimeout(timer);
  settled.abort();
  if ("failure" in response) {
    worker.terminate();
    throw new Error(response.failure);
  }
  idle ??= worker;
  if (idle !== worker) worker.terminate();
  signal?.throwIfAborted();
  return response.json;
}

/** @returns {Promise<CommandForm[]>} */
export async function commands() {
  return JSON.parse(await send(null));
}

/**
 * @param {Question} question
 * @param {AbortSignal} signal
 * @returns {Promise<Reply>}
 */
export async function ask(question, signal) {
  return JSON.parse(await send(question, signal));
}
