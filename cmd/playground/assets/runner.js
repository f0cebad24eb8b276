/** @import {Job, Reply} from "./types.js" */

/** A Runner does one job at a time in a worker. To cancel a job, it replaces the worker. */
export class Runner {
  /** @type {WebAssembly.Module} */
  #module;
  /** @type {Worker} */
  #worker;
  /** It is set while a job runs. @type {((reply: Reply) => void) | null} */
  #listener = null;

  /** @param {WebAssembly.Module} module */
  constructor(module) {
    this.#module = module;
    this.#worker = this.#newWorker();
  }

  get isBusy() {
    return this.#listener !== null;
  }

  /**
   * @param {Job} job
   * @param {(reply: Reply) => void} listener
   */
  run(job, listener) {
    this.cancel();
    this.#listener = listener;
    this.#worker.postMessage(JSON.stringify(job));
  }

  cancel() {
    if (!this.isBusy) return;
    this.#listener = null;
    this.#worker.onmessage = null;
    this.#worker.terminate();
    this.#worker = this.#newWorker();
  }

  #newWorker() {
    const worker = new Worker(new URL("worker.js", import.meta.url));
    worker.postMessage(this.#module);
    worker.onmessage = (/** @type {MessageEvent<Reply>} */ { data }) => {
      const listener = this.#listener;
      if (data.done) this.#listener = null;
      listener?.(data);
    };
    worker.onerror = (event) => {
      event.preventDefault();
      const listener = this.#listener;
      this.cancel();
      listener?.({ failure: { message: `The browser stopped this job (${event.message}). Try the command line.` } });
      listener?.({ done: true });
    };
    return worker;
  }
}
