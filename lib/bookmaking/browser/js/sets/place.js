// Where a run shows itself: its output, its progress and Stop, and what became of it.

import { element, say, status } from "./dom.js";

/** Say how a run failed, in words that still make sense when its traceback has gone. */
export function failure({ outputs }) {
  const { ename } = outputs.find((output) => output.output_type === "error") ?? {};
  return ename === "PythonUnavailable" ? "Python could not finish." : `The code stopped with ${ename}.`;
}

export function createPlace() {
  const place = {
    output: element("div", { class: "pk-shown" }),
    progress: element("div"),
    verdict: status(),
    running: false,
    /** Do a job, unless one is running here. Gives its result, or null if it has none. */
    async run(job) {
      if (place.running) return null;
      place.running = true;
      say(place.verdict, "");
      const result = await Promise.resolve(job()).finally(() => (place.running = false));
      if (result.halt) say(place.verdict, result.halt);
      return result.halt ? null : result;
    },
  };
  return place;
}
