"use strict";
// The web worker. Its first message is the compiled mcfc.wasm, and each later one is a job.

importScripts("wasm_exec.js");

/**
 * What wasm_exec.js and mcfc.wasm add to the worker.
 * @typedef {object} Globals
 * @property {new () => {importObject: WebAssembly.Imports, run(instance: WebAssembly.Instance): Promise<void>}} Go
 * @property {(job: string, reply: (part: string) => void) => void} mcfc
 */

const globals = /** @type {Globals} */ (/** @type {unknown} */ (self));

/** @param {WebAssembly.Module} module */
async function start(module) {
  const go = new globals.Go();
  go.run(await WebAssembly.instantiate(module, go.importObject));
}

let started = Promise.resolve();

self.onmessage = async (/** @type {MessageEvent<WebAssembly.Module | string>} */ { data }) => {
  if (typeof data !== "string") {
    started = start(data);
    return;
  }
  try {
    await started;
    globals.mcfc(data, (part) => self.postMessage(JSON.parse(part)));
    self.postMessage({ done: true });
  } catch (error) {
    self.reportError(error);
  }
};
