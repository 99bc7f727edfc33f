// The report, the calls that do the same, and their copies.
import { byId, make, shortened } from "./dom.js";

/** @import { Answer, Reply } from "./types.js" */

const report = byId("report", HTMLElement);
const status = byId("status", HTMLElement);
const buttons = [...document.querySelectorAll("button")].filter((button) => button.dataset["copy"]);

/** Laying out more markup than this takes over a quarter of a second. */
const TYPESET_CHARACTERS = 400_000;

/** @type {Record<string, string | undefined>} */
let copies = {};

/**
 * @param {string} text
 * @param {boolean} [isBad]
 */
export function say(text, isBad = false) {
  status.textContent = text;
  status.classList.toggle("bad", isBad);
}

/**
 * Nothing of an older answer can be copied while a newer one is on its way.
 * @param {Record<string, string | undefined>} texts
 */
function offer(texts) {
  copies = texts;
  for (const button of buttons) button.disabled = button.dataset["copy"] !== "link" && !texts[button.dataset["copy"] ?? ""];
}

export function outdate() {
  report.classList.add("outdated");
  offer({});
}

/** @param {Reply | null} reply */
export function showCalls(reply) {
  const { calls, answer } = reply ?? {};
  byId("calls", HTMLElement).hidden = !calls;
  byId("shell", HTMLElement).textContent = shortened(calls?.shell ?? "");
  byId("python", HTMLElement).textContent = shortened(calls?.python ?? "");
  byId("spoken", HTMLElement).textContent = answer?.remarks.split("\n", 1)[0] ?? "";
  offer({ ...calls, text: answer?.text, latex: answer?.latex, json: answer?.json });
}

/**
 * @param {Answer | null} answer
 * @param {string} [plain] Text to show under the verdict.
 */
export function showReport(answer, plain) {
  report.classList.remove("outdated");
  if (!answer) return report.replaceChildren();
  if (answer.html.length > TYPESET_CHARACTERS) {
    const verdict = make("p", { className: "verdict" }, answer.remarks);
    const note = make("p", {}, "This is too long to typeset here. A copy has the whole answer.");
    return report.replaceChildren(verdict, make("pre", {}, shortened(answer.text)), note);
  }
  // The library has escaped the user's text. Only the report's body is taken, since the page has its style.
  const { html } = answer;
  report.innerHTML = html.slice(html.indexOf("</h1>") + "</h1>".length, html.lastIndexOf("</main>"));
  if (plain) report.firstElementChild?.after(make("pre", {}, shortened(plain)));
}

/**
 * @param {string} text
 * @returns {Promise<boolean>}
 */
async function toClipboard(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // A page served over plain HTTP, as in many classrooms, has only the older way.
    const fill = (/** @type {ClipboardEvent} */ event) => {
      event.clipboardData?.setData("text/plain", text);
      event.preventDefault();
    };
    document.addEventListener("copy", fill);
    const isCopied = document.execCommand("copy");
    document.removeEventListener("copy", fill);
    return isCopied;
  }
}

/** @param {() => string | null} link */
export function enableCopies(link) {
  for (const button of buttons) {
    const label = button.textContent;
    button.addEventListener("click", async () => {
      const kind = button.dataset["copy"] ?? "";
      const text = kind === "link" ? link() : copies[kind];
      if (!text) return say("This input is too long for a link. Copy the command line instead.", true);
      if (!(await toClipboard(text))) return say("The browser did not allow the copy.", true);
      button.textContent = "Copied";
      setTimeout(() => { button.textContent = label; }, 1200);
    });
  }
}
