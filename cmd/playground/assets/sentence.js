// Showing what is known of a sentence: its verdict, its factors, and mcfc's own pages for it.

/** @import {RunPage, Verdict} from "./types.js" */
import { element, fill, part } from "./dom.js";

const tints = ["#ffd99b", "#b5defa", "#aee6cf", "#f3c6e0", "#f8f2a6", "#d3cdf5"]; // as on those pages

/**
 * @param {string} text
 * @param {number} index
 */
function factorBox(text, index) {
  const box = element("span", { className: "factor" }, text, element("sub", {}, String(index + 1)));
  box.style.background = tints[index % tints.length];
  return box;
}

/**
 * Shows a page in a frame that cannot reach this one. The frame is new, so that the browser's
 * history gets no entry.
 * @param {string} id
 * @param {string} title
 * @param {string} page
 */
function showPage(id, title, page) {
  const frame = element("iframe", { title, srcdoc: page });
  frame.sandbox.add("allow-scripts", "allow-downloads");
  fill(id, frame);
}

/**
 * Shows a message in place of a verdict.
 * @param {string} message
 * @param {"" | "accepted" | "rejected"} className
 */
export function showMessage(message, className = "") {
  fill("verdict", message);
  part("verdict", HTMLElement).className = className;
  part("factors-shown", HTMLElement).hidden = true;
  part("pages", HTMLElement).hidden = className !== "accepted";
  markStale(false);
}

/** @param {boolean} isStale */
export function markStale(isStale) {
  for (const id of ["judgement", "pages"]) part(id, HTMLElement).classList.toggle("stale", isStale);
}

/** @param {Verdict} verdict */
export function showVerdict({ accepted, reason, factors, order, derivation }) {
  if (!accepted) {
    showMessage(`✗ It is not in the result: ${reason}.`, "rejected");
    return;
  }
  showMessage("✓ It is in the result.", "accepted");
  part("factors-shown", HTMLElement).hidden = factors.length === 0;
  fill("permuted", ...order.map((index) => factorBox(factors[index], index)));
  fill("original", ...factors.map(factorBox));
  showPage("derivation", "The derivation", derivation);
  fill("run-note", "Looking for a run…");
}

/** @param {RunPage} run */
export function showRun({ page, whyNot }) {
  fill("run-note", whyNot || "Press Play to watch it build its tree, read each factor, and check its guesses.");
  if (page) showPage("run", "The run", page);
  else fill("run");
}
