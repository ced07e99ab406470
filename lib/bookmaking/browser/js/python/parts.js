// Getting the content of Python's files, from wherever a good copy is nearest.

import { ZSTDDecoder } from "zstddec/stream";
import { DownloadError, ignoring } from "./store.js";

/** Return a part's content. Inflating it also tests its checksum. */
async function inflate(blob, part) {
  const decoder = new ZSTDDecoder();
  await decoder.init();
  const content = new Uint8Array(part.inflated);
  let [filled, idle] = [0, 0];
  for (const piece of decoder.decodeStreaming([new Uint8Array(await blob.arrayBuffer())])) {
    // On damaged input the decoder gives nothing, for ever.
    if (!piece.length && ++idle > 10) throw new Error("damaged");
    content.set(piece, filled);
    filled += piece.length;
  }
  if (filled !== part.inflated) throw new Error("cut short");
  return content;
}

/**
 * Give each part's content to `use`, from `held`, the cache or the network, and return the results.
 * A copy that is damaged or cut short is downloaded once more. `held` gains the good copies.
 */
export async function obtain(store, parts, held, use, onProgress) {
  const shares = new Map();
  const report = (part, share) => {
    const before = shares.get(part);
    if (share < 1 && share - before < 0.005) return;
    shares.set(part, share);
    let [loaded, total] = [0, 0];
    for (const [{ size }, got] of shares) [loaded, total] = [loaded + size * got, total + size];
    onProgress(loaded < total ? { phase: "downloading", loaded, total } : { phase: "starting" });
  };

  async function download(part, fresh) {
    shares.delete(part);
    report(part, 0);
    const blob = await store.download(part, (share) => report(part, share), fresh);
    const content = await inflate(blob, part).catch(() => {
      throw new DownloadError("a file arrived damaged");
    });
    await store.put(part.file, blob);
    held[part.file] = blob;
    return content;
  }

  async function one(part) {
    held[part.file] ??= await store.get(part.file);
    const stored = held[part.file] && (await ignoring(inflate(held[part.file], part)));
    return use(part, stored ?? (await download(part, false).catch(() => download(part, true))));
  }

  // Let every part finish, so that what did arrive is kept for the next try.
  const results = parts.map(one);
  await Promise.allSettled(results);
  return Promise.all(results);
}
