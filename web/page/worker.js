// Runs the library away from the page, which can then end it at any time.
import start, { ask, commands } from "./exactify.js";

/** @import { FromWorker, ToWorker } from "./types.js" */

const TOO_LARGE = "This problem needs more memory than the page has. The command line has room for larger ones.";

/**
 * @param {unknown} error
 * @returns {string}
 */
function cause(error) {
  // A failed allocation is a trap, a full stack is a RangeError, and a size past 32 bits is a panic.
  const isTooLarge = error instanceof WebAssembly.RuntimeError || error instanceof RangeError || /overflow/.test(String(error));
  return isTooLarge ? TOO_LARGE : `This is a bug in exactify: please report the link. ${String(error)}`;
}

/**
 * @param {ToWorker} message
 * @returns {Promise<FromWorker>}
 */
async function respond({ module, question }) {
  try {
    await start({ module_or_path: module });
    return { json: question ? ask(JSON.stringify(question)) : commands() };
  } catch (error) {
    return { failure: cause(error) };
  }
}

onmessage = async (/** @type {MessageEvent<ToWorker>} */ event) => postMessage(await respond(event.data));
