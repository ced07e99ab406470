// The page's side of `cells/inside/`, the Python that plans the runs and makes the report.

import { python } from "../python/client.js";
import { scripts } from "../site.js";

const ZIP = ".page.zip";
const IMPORT = `
import os, sys
if "payakorn_page" not in sys.modules:
    sys.path.append(os.path.abspath("${ZIP}"))
    os.environ["PAYAKORN_DATA"] = os.getcwd()
import payakorn_page as page
`;

/** The early end of a job. `state` is failed or stopped, and the message is for the reader. */
export class Halt extends Error {
  constructor(state, message) {
    super(message);
    this.state = state;
  }
}

export function halt({ stopped, outputs }) {
  if (stopped) return new Halt("stopped", "Stopped.");
  const error = outputs.find((output) => output.output_type === "error");
  return new Halt("failed", error?.evalue || "Python stopped unexpectedly. Try again.");
}

export function connect(address) {
  let written = false;
  let queue = Promise.resolve();
  let stops = 0;

  async function write() {
    const response = await fetch(new URL(address, scripts)).catch(() => null);
    if (!response?.ok) throw new Halt("failed", "A file could not be fetched. Check your connection, and try again.");
    await python.writeFile(ZIP, new Uint8Array(await response.arrayBuffer()));
    written = true;
  }

  return {
    /** Run our own code, in which `page` is the package, and return its value. */
    async call(code, given = {}) {
      if (python.unavailable()) throw new Halt("failed", python.unavailable());
      // Python is asked first, so that a Stop while the file is on its way has something to stop.
      if (!written) {
        const [started] = await Promise.all([python.call("None", {}), write()]);
        if (!started.ok) throw halt(started);
      }
      const result = await python.call(IMPORT + code, given);
      if (!result.ok) throw halt(result);
      return result.value;
    },

    /** Do jobs one at a time, since each is several calls. Stop ends those that are waiting too. */
    inTurn(job) {
      const before = stops;
      const turn = queue.then(() => {
        if (stops !== before) throw new Halt("stopped", "Stopped.");
        return job().catch((error) => {
          if (error.state === "stopped") stops += 1;
          throw error;
        });
      });
      queue = turn.catch(() => {});
      return turn;
    },
  };
}
