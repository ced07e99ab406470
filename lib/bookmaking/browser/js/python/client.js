// The page's side of Python: it starts the worker, queues requests, and ends them on Stop.

import { scripts } from "../site.js";

/** The folder of Python's files. */
export const address = new URL("python/", scripts).href;

// A copy that the browser kept from before a rebuild might not suit the new files.
const WORKER = new URL(`worker.js?${Date.now()}`, scripts);

const LOST = "Your code is still here, but Python's variables are gone.";
const FAILURES = {
  download: (why) => `Python could not be downloaded: ${why}. Check the connection, then run again.`,
  start: (why) =>
    `Python could not start (${why}). Close other tabs and run again, or download the notebook.`,
  memory: () => `Python ran out of memory. Look for a list or array that grows too large. ${LOST}`,
  recursion: () => `Python ran out of room for calls within calls. Look for a function that calls itself without end. ${LOST}`,
  crash: (why) => `Python stopped unexpectedly (${why}). ${LOST}`,
};
// The smallest programs that use exception references and vector instructions, as Python does.
const PROBES = ["\x01\x05\x01\x60\x01\x69\x00", "\x01\x05\x01\x60\x01\x7b\x00"];

const listeners = new Set();
const files = new Map();
const unsent = new Set();
let worker; // Undefined until Python is wanted.
let started; // The promise of the worker's start.
let running = false; // Whether it has started.
let kept; // What one worker leaves to make the next one's start quick.
let awaited; // The request that the worker is answering.
let queue = Promise.resolve();
let waiting = 0;
let stops = 0;

function supported() {
  const valid = (probe) =>
    WebAssembly.validate(Uint8Array.from(`\0asm\x01\0\0\0${probe}`, (c) => c.charCodeAt(0)));
  return window.Worker && window.DecompressionStream && window.WebAssembly && PROBES.every(valid);
}

function announce(progress) {
  python.progress = progress;
  for (const listener of listeners) listener(progress);
}

function ask(action, request, onOutput) {
  return new Promise((resolve, reject) => {
    awaited = { resolve, reject, onOutput };
    worker.postMessage({ action, request });
  });
}

function hear({ data }) {
  if (data.progress) announce(data.progress);
  else if (data.output) awaited.onOutput(data.output);
  else if (data.failure) awaited.reject(data.failure);
  else awaited.resolve(data.reply);
}

async function launch() {
  const mine = (worker = new Worker(WORKER));
  worker.onmessage = (event) => worker === mine && hear(event);
  worker.onerror = (event) => {
    event.preventDefault();
    const lost = { cause: "download", detail: "its script did not arrive" };
    if (worker === mine) awaited.reject(event.message ? { cause: "crash", detail: event.message } : lost);
  };
  for (const name of files.keys()) unsent.add(name);
  try {
    ({ kept } = await ask("start", { address, kept }));
    running = true;
  } catch (failure) {
    if (failure.stopped) throw failure;
    kept = undefined;
    throw failure.cause === "download" ? failure : { ...failure, cause: "start" };
  }
}

/** Nothing can interrupt a busy worker on a host that sends no special headers, so it is ended. */
function discard() {
  worker?.terminate();
  awaited?.reject({ stopped: true });
  worker = started = awaited = undefined;
  running = false;
  python.generation += 1;
  // Start the next one now, while the reader is mending the code.
  if (kept) (started = launch()).catch(() => {});
}

async function ready() {
  if (!running) announce({ phase: "starting" });
  await (started ??= launch());
  for (const name of unsent) {
    unsent.delete(name);
    await ask("write", { name, data: files.get(name) });
  }
}

/** Do a job after those before it. It is rejected with `{stopped}` if Stop comes first. */
function inTurn(job) {
  const before = stops;
  waiting += 1;
  const result = queue
    .then(() => (stops === before ? job() : Promise.reject({ stopped: true })))
    .catch((failure) => {
      if (!failure.stopped) discard();
      throw failure;
    })
    .finally(() => {
      waiting -= 1;
      if (!waiting) announce({ phase: "idle" });
    });
  queue = result.catch(() => {});
  return result;
}

function collect(outputs, output) {
  const last = outputs.at(-1);
  if (output.output_type === "stream" && last?.name === output.name) last.text += output.text;
  else outputs.push({ ...output });
}

async function execute(request, { onOutput, onProgress } = {}) {
  const result = { ok: false, stopped: false, outputs: [], seconds: 0 };
  const receive = (output) => {
    collect(result.outputs, output);
    onOutput?.(output);
  };
  const fail = (evalue) => {
    receive({ output_type: "error", ename: "PythonUnavailable", evalue, traceback: [evalue] });
    return result;
  };
  if (python.unavailable()) return fail(python.unavailable());

  const unwatch = onProgress && python.watch(onProgress);
  try {
    await inTurn(async () => {
      await ready();
      announce({ phase: "running" });
      const began = performance.now();
      Object.assign(result, await ask("run", request, receive));
      result.seconds = (performance.now() - began) / 1000;
    });
  } catch ({ stopped, cause = "crash", detail, message }) {
    if (stopped) result.stopped = true;
    else fail(FAILURES[cause](detail ?? message));
  }
  unwatch?.();
  return result;
}

export const python = {
  /** Rises whenever Python's variables are lost. */
  generation: 0,

  /** `phase` is idle, downloading (with `loaded` and `total` bytes), starting or running. */
  progress: { phase: "idle" },

  get busy() {
    return waiting > 0;
  },

  /** Return null, or a sentence that says why Python cannot run here and what to do. */
  unavailable() {
    if (!location.protocol.startsWith("http")) {
      return (
        "Python cannot run in a page that was opened from disk. Read the book online, or run " +
        "“python -m http.server” in the book's folder and open http://localhost:8000."
      );
    }
    if (supported()) return null;
    return (
      "This browser cannot run the book's Python. Use a recent Chrome, Edge, Firefox or Safari, " +
      "or download the notebook."
    );
  },

  /** Run a cell, and resolve to `{ok, stopped, outputs, seconds}`. Tracebacks call it `name`. */
  run: (code, options) => execute({ code, name: options?.name ?? "the cell" }, options),

  /** Run the page's own code beside `notebook` and `given`. The result also has its last `value`. */
  call: (code, given, options) => execute({ code, given: given ?? {} }, options),

  /** Put a file in Python's folder, where it will be again after a Stop. */
  async writeFile(name, data) {
    files.set(name, typeof data === "string" ? new TextEncoder().encode(data) : new Uint8Array(data));
    unsent.add(name);
  },

  async readFile(name) {
    if (!worker) return files.get(name) ?? null;
    return inTurn(() => ready().then(() => ask("read", { name }))).catch(() => null);
  },

  /** End the running request and those that are waiting. */
  stop() {
    if (python.busy) python.reset();
  },

  /** Forget every variable. */
  async reset() {
    stops += 1;
    discard();
  },

  /** Tell `listener` of each change of `progress`. Returns the function that ends this. */
  watch(listener) {
    listeners.add(listener);
    return () => listeners.delete(listener);
  },
};

window.payakornPython = python;
