// The stages besides the permutation closure, and the command line that they make.

/** @import {Choices, Stage} from "./types.js" */
import { element, fill } from "./dom.js";

export const mostStages = 12; // as in the Go package job

/**
 * Each kind has the name of its flag. One without a first argument takes none.
 * @type {Map<string, {title: string, first?: string, takesFile?: boolean}>}
 */
export const stageKinds = new Map([
  ["intersect", { title: "Keep words that match", first: ".{0,6}" }],
  ["minus", { title: "Drop words that match", first: ".{0,4}" }],
  ["hom", { title: "Homomorphism", first: "a -> x y" }],
  ["invhom", { title: "Inverse homomorphism", first: "x -> a, *" }],
  ["union", { title: "Union with", first: "dyck.mcfg", takesFile: true }],
  ["concat", { title: "Concatenate with", first: "dyck.mcfg", takesFile: true }],
  ["substitute", { title: "Substitute", first: "a -> dyck.mcfg" }],
  ["fsa", { title: "Keep an FSA’s words", first: "", takesFile: true }],
  ["star", { title: "Kleene star" }],
  ["reverse", { title: "Reverse" }],
  ["normal", { title: "Normal form", first: "binary" }],
]);

/**
 * Shows a row of controls for each stage. They change the list in place.
 * @param {Stage[]} stages
 * @param {() => void} changed
 */
export function showStages(stages, changed) {
  const rows = stages.map((stage) => {
    const { title, first, takesFile } = stageKinds.get(stage.kind) ?? { title: stage.kind };
    const place = element(
      "select",
      { ariaLabel: `When to apply: ${title}` },
      new Option("Before the closure"),
      new Option("After the closure"),
    );
    place.selectedIndex = Number(stage.after);
    place.onchange = () => {
      stage.after = place.selectedIndex === 1;
      changed();
    };
    const argument = element("input", { value: stage.argument, ariaLabel: title, spellcheck: false });
    argument.hidden = first === undefined;
    if (takesFile) argument.setAttribute("list", "file-names");
    argument.oninput = () => {
      stage.argument = argument.value;
      changed();
    };
    const remove = element("button", { ariaLabel: `Remove: ${title}` }, "Remove");
    remove.onclick = () => {
      stages.splice(stages.indexOf(stage), 1);
      showStages(stages, changed);
      document.getElementById("add-stage")?.focus();
      changed();
    };
    return element("li", {}, place, title, argument, remove);
  });
  fill("stages", ...rows);
}

/** @param {string} argument */
function quotedForShell(argument) {
  return /^[\w./-]+$/.test(argument) ? argument : `'${argument.replaceAll("'", "'\\''")}'`;
}

/**
 * @param {Choices} choices
 * @param {string} lexicon the name of the file that is one, or ""
 */
export function commandLine({ grammar, start, factors, route, stages }, lexicon) {
  const flagsOf = (/** @type {Stage} */ { kind, argument }) =>
    stageKinds.get(kind)?.first === undefined ? [`-${kind}`] : [`-${kind}`, argument];
  return [
    "mcfc",
    "compile",
    grammar.name.startsWith("-") ? `./${grammar.name}` : grammar.name,
    ...(lexicon ? ["-lexicon", lexicon] : []),
    ...(start ? ["-start", start] : []),
    ...stages.filter((stage) => !stage.after).flatMap(flagsOf),
    "-perm",
    String(factors),
    ...stages.filter((stage) => stage.after).flatMap(flagsOf),
    ...(route === "auto" ? [] : ["-route", route]),
  ]
    .map(quotedForShell)
    .join(" ");
}
