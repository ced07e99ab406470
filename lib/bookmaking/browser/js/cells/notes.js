// What a cell says beforehand about its time.

function roughly(seconds) {
  if (seconds < 90) return `${5 * Math.round(seconds / 5)} seconds`;
  return `${Math.round(seconds / 60)} minutes`;
}

/**
 * `times` are those of the cells that a Run would run, its own last: a number of seconds, a text
 * such as ">40" if the cell was stopped then, or null if it was never timed.
 */
export function timeNote(times, slow) {
  const seconds = times.map((time) => Number(String(time ?? 0).replace(">", "")));
  const total = seconds.reduce((sum, each) => sum + each);
  const others = total - seconds[seconds.length - 1] > total / 4 ? ", with the cells that it needs" : "";
  if (times.some((time) => typeof time === "string")) {
    return `Very slow in a browser: over ${roughly(total)}${others}. The downloaded notebook is quicker.`;
  }
  if (total >= slow) return `Slow in a browser: about ${roughly(total)}${others}.`;
  return times.includes(null) ? "Not timed in a browser, and may be slow." : "";
}
