// The dialog that shows what a box of the pipeline counts, or the reference to the syntax.

/** @import {Listing} from "./types.js" */
import { copyOnClick, fill, firstLines, part } from "./dom.js";

export const dialog = part("listing", HTMLDialogElement);
/** @type {Listing} */
let shown = { text: "", latex: "", warning: "" };

/**
 * Opens the dialog, with a note in place of a listing that is still to come.
 * @param {string} title
 * @param {string} note
 */
export function openListing(title, note) {
  fill("listing-title", title);
  showListing({ text: "", latex: "", warning: note });
  dialog.showModal();
}

/** @param {Listing} listing */
export function showListing(listing) {
  shown = listing;
  const { lines, isWhole } = firstLines(listing.text, 5000);
  fill("listing-text", lines);
  fill("listing-note", isWhole ? "" : "These are the first lines. The buttons copy them all. ", listing.warning);
  part("copy-text", HTMLElement).hidden = listing.text === "";
  part("copy-latex", HTMLElement).hidden = listing.latex === "";
}

copyOnClick("copy-text", () => shown.text);
copyOnClick("copy-latex", () => shown.latex);
part("close-listing", HTMLButtonElement).onclick = () => dialog.close();
