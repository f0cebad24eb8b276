// The editor is a text area with invisible text. Line numbers stand beside it, and the coloured text
// and the marks of errors lie under it. Only the visible lines are made, so any size of file will do.

/** @import {Note, Token} from "./types.js" */
import { element, fill, part } from "./dom.js";

const lineHeight = 20; // pixels, as in style.css
export const textArea = part("text", HTMLTextAreaElement);
let lastText = "";
let lineStarts = [0];
/** @type {Token[]} */
let tokens = [];

/**
 * @param {number} from
 * @param {number} to
 */
function coloured(from, to) {
  const pieces = [];
  let at = from;
  for (const { kind, start, end } of tokens.filter((token) => from <= token.start && token.end <= to)) {
    pieces.push(lastText.slice(at, start), element("span", { className: kind }, lastText.slice(start, end)));
    at = end;
  }
  return [...pieces, lastText.slice(at, to)];
}

function followScrolling() {
  const first = Math.min(Math.floor(textArea.scrollTop / lineHeight), lineStarts.length - 1);
  const visible = Math.min(lineStarts.length - first, Math.ceil(textArea.clientHeight / lineHeight) + 1);
  const top = `${first * lineHeight - textArea.scrollTop}px`;
  fill("line-numbers", Array.from({ length: visible }, (_, i) => first + i + 1).join("\n"));
  fill("colours", ...coloured(lineStarts[first], lineStarts[first + visible] ?? lastText.length));
  part("line-numbers", HTMLElement).style.translate = `0 ${top}`;
  part("colours", HTMLElement).style.translate = `${-textArea.scrollLeft}px ${top}`;
  part("marks", HTMLElement).style.translate = `${-textArea.scrollLeft}px ${-textArea.scrollTop}px`;
}

/**
 * Keeps the colours outside an edit, until the reader has given new ones.
 * @param {string} text
 */
function moveTokens(text) {
  const shift = text.length - lastText.length;
  let before = 0;
  let after = lastText.length;
  while (before < text.length && text[before] === lastText[before]) before++;
  while (after > before && after + shift > before && text[after + shift - 1] === lastText[after - 1]) after--;
  tokens = tokens
    .filter(({ start, end }) => end <= before || start >= after)
    .map((token) => (token.end <= before ? token : { ...token, start: token.start + shift, end: token.end + shift }));
}

function textChanged() {
  moveTokens(textArea.value);
  lastText = textArea.value;
  lineStarts = [0, ...Array.from(lastText.matchAll(/\n/g), (match) => match.index + 1)];
  fill("marks");
  followScrolling();
}

/** @param {Token[]} found in the text as it is now */
export function showTokens(found) {
  tokens = found;
  followScrolling();
}

/** @param {string} text */
export function setText(text) {
  textArea.value = text;
  textArea.setSelectionRange(0, 0);
  textArea.scrollTo(0, 0);
  textChanged();
}

/**
 * Returns the text of a note's line before the note, and the text that the note is about.
 * @param {Note} note
 * @param {string[]} lines
 */
function around({ line, column, endColumn }, lines) {
  const characters = [...(lines[line - 1] ?? "")];
  const start = Math.max(0, column - 1);
  return [characters.slice(0, start).join(""), characters.slice(start, Math.max(start, endColumn - 1)).join("")];
}

/** @param {Note} note */
function select(note) {
  const lines = textArea.value.split("\n");
  const [before, subject] = around(note, lines);
  const start = lines.slice(0, note.line - 1).reduce((sum, line) => sum + line.length + 1, before.length);
  textArea.focus();
  textArea.setSelectionRange(start, start + subject.length);
  textArea.scrollTop = (note.line - 3) * lineHeight;
}

/**
 * Lists errors and warnings under the editor, and marks those that are in its text.
 * @param {Note[]} notes
 * @param {string} fileName of that text
 */
export function showNotes(notes, fileName) {
  const lines = textArea.value.split("\n");
  const marks = [];
  const items = [];
  for (const note of notes) {
    const className = note.warning ? "warning" : "error";
    const item = element("li", { className }, note.message, note.hint ? ` (${note.hint})` : "");
    items.push(item);
    if (note.file !== fileName || note.line === 0) {
      item.prepend(note.file ? `${note.file}${note.line ? `, line ${note.line}` : ""}: ` : "");
      continue;
    }
    item.prepend(element("button", { onclick: () => select(note) }, `line ${note.line}`), " ");
    const [before, subject] = around(note, lines);
    const mark = element("div", { className }, before, element("mark", {}, subject || " "));
    mark.style.top = `${(note.line - 1) * lineHeight}px`;
    marks.push(mark);
  }
  fill("notes", ...items);
  fill("marks", ...marks);
  textArea.ariaInvalid = String(notes.some((note) => !note.warning && note.file === fileName));
}

textArea.addEventListener("scroll", followScrolling);
textArea.addEventListener("input", textChanged);
new ResizeObserver(followScrolling).observe(textArea);
