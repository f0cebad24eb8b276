// Helpers for the page. A visitor's text enters it only as a text node.

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function part(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no ${id}`);
  return found;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, properties, ...children) {
  const made = document.createElement(tag);
  Object.assign(made, properties);
  made.append(...children);
  return made;
}

/**
 * Replaces what an element holds.
 * @param {string} id
 * @param {(Node | string)[]} children
 */
export function fill(id, ...children) {
  part(id, HTMLElement).replaceChildren(...children);
}

/**
 * @param {number} n
 * @param {string} noun
 */
export function count(n, noun) {
  return `${n.toLocaleString("en")} ${noun}${n === 1 ? "" : "s"}`;
}

/**
 * Returns the start of a text, as tens of thousands of lines would slow the page down.
 * @param {string} text
 * @param {number} most lines
 */
export function firstLines(text, most) {
  const mostPerLine = 250;
  const lines = text
    .slice(0, most * mostPerLine)
    .split("\n", most)
    .join("\n");
  return { lines, isWhole: lines.length >= text.length - 1 };
}

/**
 * Makes a button copy a text, and say for a moment how that went.
 * @param {string} id
 * @param {() => string | Promise<string>} text
 */
export function copyOnClick(id, text) {
  const button = part(id, HTMLButtonElement);
  const label = button.textContent;
  button.onclick = async () => {
    try {
      await navigator.clipboard.writeText(await text());
      button.textContent = "Copied";
    } catch {
      button.textContent = "Could not copy";
    }
    setTimeout(() => (button.textContent = label), 1500);
  };
}
