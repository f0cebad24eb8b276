// The editor is a text area. Line numbers stand beside it and the marks of errors lie under it,
// and both follow its scrolling. Only the visible numbers are made, so any size of file will do.

/** @import {Note} from "./types.js" */
import { element, fill, part } from "./dom.js";

const lineHeight = 20; // pixels, as in style.css
export const textArea = part("text", HTMLTextAreaElement);
let lineCount = 1;

function followScrolling() {
  const first = Math.floor(textArea.scrollTop / lineHeight);
  const visible = Math.min(lineCount - first, Math.ceil(textArea.clientHeight / lineHeight) + 1);
  const numbers = part("line-numbers", HTMLElement);
  numbers.textContent = Array.from({ length: visible }, (_, i) => first + i + 1).join("\n");
  numbers.style.translate = `0 ${first * lineHeight - textArea.scrollTop}px`;
  part("marks", HTMLElement).style.translate = `${-textArea.scrollLeft}px ${-textArea.scrollTop}px`;
}

function textChanged() {
  lineCount = textArea.value.split("\n").length;
  fill("marks");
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
