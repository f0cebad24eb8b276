// The playground: it keeps the visitor's choices, and starts a job whenever they change.

/** @import {Choices, Example} from "./types.js" */
import { copyOnClick, element, fill, part } from "./dom.js";
import { setText, textArea } from "./editor.js";
import { fromFragment, mainFile, readFile, toFragment } from "./files.js";
import { Jobs, showFailure } from "./jobs.js";
import { openListing, showListing } from "./listing.js";
import { mostStages, showStages, stageKinds } from "./stages.js";

const exampleMenu = part("example", HTMLSelectElement);
const factorsInput = part("factors", HTMLInputElement);
const routeMenu = part("route", HTMLSelectElement);
const stageMenu = part("add-stage", HTMLSelectElement);
const startInput = part("start", HTMLInputElement);
const sentenceInput = part("sentence", HTMLInputElement);
const filePicker = part("files", HTMLInputElement);

/** @param {string} name */
async function fetchFile(name) {
  const response = await fetch(name).catch(() => null);
  if (response?.ok) return response;
  showFailure(`The playground cannot load ${name}. It must be opened through a web server.`);
  throw new Error(`cannot load ${name}`);
}

const compiling = fetchFile("mcfc.wasm").then(async (response) => WebAssembly.compile(await response.arrayBuffer()));
const examples = /** @type {Example[]} */ (await (await fetchFile("examples.json")).json());
const jobs = new Jobs(await compiling, examples, chooseWord);

/** @type {Choices} */
let choices = { ...ofExample(examples[0]), factors: 3, route: "auto" };
let linkTimer = 0;
/** The visitor's own grammar, while an example is shown. @type {Choices | null} */
let own = null;

/** @param {Example} example */
function ofExample({ name, text, sentence }) {
  return { grammar: { name, text }, sentence, others: [], start: "", stages: [] };
}

/** Puts the choices in the address bar, and returns the link. */
async function saveLink() {
  const fragment = await toFragment(choices);
  history.replaceState(null, "", `#${fragment}`);
  return fragment ? location.href : "";
}

function saveLinkSoon() {
  clearTimeout(linkTimer);
  linkTimer = setTimeout(saveLink, 400);
}

function changed() {
  const isUnchanged = (/** @type {Example} */ { name, text }) =>
    name === choices.grammar.name && text === choices.grammar.text;
  exampleMenu.selectedIndex = 1 + examples.findIndex(isUnchanged);
  if (exampleMenu.selectedIndex === 0) own = structuredClone(choices);
  exampleMenu.options[0].disabled = own === null;
  part("add", HTMLButtonElement).disabled = choices.stages.length >= mostStages;
  jobs.compile(structuredClone(choices));
  saveLinkSoon();
}

/** @param {string} sentence */
function chooseWord(sentence) {
  if (sentenceInput.value !== sentence) sentenceInput.value = sentence;
  choices.sentence = sentence;
  jobs.judge(structuredClone(choices));
  saveLinkSoon();
}

function showOthers() {
  const rows = choices.others.map((file) => {
    const remove = element("button", { ariaLabel: `Remove ${file.name}` }, "Remove");
    remove.onclick = () => choose({ others: choices.others.filter((other) => other !== file) });
    return element("li", {}, file.name, " ", remove);
  });
  fill("others", ...rows);
  fill("file-names", ...[...choices.others, ...examples].map((file) => new Option(file.name)));
  if (rows.length > 0 || choices.start !== "") part("more", HTMLDetailsElement).open = true;
}

/**
 * Changes some choices, and the controls with them.
 * @param {Partial<Choices>} some
 */
function choose(some) {
  choices = { ...choices, ...some };
  if (some.grammar) setText(some.grammar.text);
  factorsInput.value = String(choices.factors);
  routeMenu.value = choices.route;
  startInput.value = choices.start;
  sentenceInput.value = choices.sentence;
  showStages(choices.stages, changed);
  showOthers();
  changed();
}

/**
 * @param {File[]} picked
 * @param {boolean} replacesGrammar
 */
async function openFiles(picked, replacesGrammar) {
  const files = [];
  for (const file of picked) {
    try {
      files.push(await readFile(file));
    } catch (error) {
      showFailure(`${file.name} cannot be opened: ${error instanceof Error ? error.message : error}.`);
      return;
    }
  }
  if (files.length === 0) return;
  if (!replacesGrammar) {
    choose({ others: [...files, ...choices.others] });
    return;
  }
  const grammar = mainFile(files);
  choose({ grammar, others: files.filter((file) => file !== grammar), start: "", sentence: "", stages: [] });
}

/** @param {boolean} replacesGrammar */
function pickFiles(replacesGrammar) {
  filePicker.value = "";
  filePicker.onchange = () => openFiles([...(filePicker.files ?? [])], replacesGrammar);
  filePicker.click();
}

async function followLink() {
  const fragment = location.hash.slice(1);
  try {
    choose(fragment ? await fromFragment(fragment) : choices);
    part("link-note", HTMLElement).hidden = true;
  } catch {
    choose(choices);
    part("link-note", HTMLElement).hidden = false;
  }
}

function addStage() {
  const kind = stageMenu.value;
  choose({ stages: [...choices.stages, { kind, argument: stageKinds.get(kind)?.first ?? "", after: false }] });
}

exampleMenu.append(
  element("option", { disabled: true }, "Your own"),
  ...examples.map(({ title }) => new Option(title)),
);
exampleMenu.onchange = () => {
  const example = examples[exampleMenu.selectedIndex - 1];
  choose(example ? ofExample(example) : (own ?? {}));
};
for (const box of ["source", "automaton", "marking", "closure", "output"]) {
  const button = part(`open-${box}`, HTMLButtonElement);
  button.onclick = () => {
    openListing(button.title, "Listing…");
    jobs.list(choices, box);
  };
}
part("syntax", HTMLButtonElement).onclick = async () => {
  openListing("The syntax", "");
  const warning = "You can also open or drop a file in another format, such as yacc, ANTLR, NLTK or BNF.";
  showListing({ text: await (await fetchFile("syntax.txt")).text(), latex: "", warning });
};
stageMenu.append(...[...stageKinds].map(([kind, { title }]) => new Option(title, kind)));
part("add", HTMLButtonElement).onclick = addStage;
part("cancel", HTMLButtonElement).onclick = () => jobs.cancel();
part("open", HTMLButtonElement).onclick = () => pickFiles(true);
part("attach", HTMLButtonElement).onclick = () => pickFiles(false);
routeMenu.onchange = () => choose({ route: routeMenu.value });
sentenceInput.oninput = () => chooseWord(sentenceInput.value);

textArea.oninput = () => {
  choices.grammar = { name: choices.grammar.name, text: textArea.value };
  changed();
};
startInput.oninput = () => {
  choices.start = startInput.value.trim();
  changed();
};
factorsInput.oninput = () => {
  if (!Number.isSafeInteger(factorsInput.valueAsNumber)) return;
  choices.factors = factorsInput.valueAsNumber;
  changed();
};

copyOnClick("copy-command", () => part("command", HTMLElement).textContent ?? "");
copyOnClick("copy-link", async () => {
  const link = await saveLink();
  if (link) return link;
  showFailure("These files are too large for a link.");
  throw new Error("there is no link");
});

document.ondragover = (event) => {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.add("dropping");
};
document.ondragleave = () => document.body.classList.remove("dropping");
document.ondrop = (event) => {
  document.body.classList.remove("dropping");
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  openFiles([...event.dataTransfer.files], true);
};

window.onhashchange = followLink;
await followLink();
