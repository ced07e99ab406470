// Downloading Python's files, and keeping them for later pages and visits.

const PATIENCE_MS = 60_000;

export class DownloadError extends Error {}

/** Do without the cache where the browser offers none, or has no room. */
const ignoring = (promise) => promise?.catch(() => undefined);

/** The files in `folder`. Several books may share a host, so each has a cache of its own. */
export function openStore(folder) {
  const cache = ignoring((async () => caches.open(`payakorn-python ${folder}`))());
  const address = (file) => new URL(file, folder).href;
  const find = async (file) => ignoring((await cache)?.match(address(file)));

  const store = {
    has: async (file) => Boolean(await find(file)),
    get: async (file) => ignoring((await find(file))?.blob()),
    put: async (file, blob) => ignoring((await cache)?.put(address(file), new Response(blob))),

    async keepOnly(files) {
      const wanted = files.map(address);
      for (const { url } of (await ignoring((await cache)?.keys())) ?? []) {
        if (!wanted.includes(url)) await ignoring((await cache).delete(url));
      }
    },

    /** The list of files is always asked for afresh, because the book may have been rebuilt. */
    async manifest() {
      const signal = AbortSignal.timeout(PATIENCE_MS);
      try {
        return await (await fetch(address("manifest.json"), { cache: "no-cache", signal })).json();
      } catch {
        throw new DownloadError("the list of its files did not arrive");
      }
    },

    /** Return a part as it was sent. `onShare` hears what share of it has come. */
    async download(part, onShare, fresh) {
      const watchdog = new AbortController();
      let timer;
      const wait = () => {
        clearTimeout(timer);
        timer = setTimeout(() => watchdog.abort(), PATIENCE_MS);
      };
      try {
        wait();
        const options = { signal: watchdog.signal, cache: fresh ? "reload" : "default" };
        return await receive(await fetch(address(part.file), options), part, (share) => {
          wait();
          onShare(share);
        });
      } catch (error) {
        throw error instanceof DownloadError ? error : new DownloadError("the connection was lost");
      } finally {
        clearTimeout(timer);
      }
    },
  };
  return store;
}

async function receive(response, part, onShare) {
  if (!response.ok) throw new DownloadError(`the server answered ${response.status}`);
  const reader = response.body.getReader();
  const chunks = [];
  let received = 0;
  for (let next; !(next = await reader.read()).done; ) {
    chunks.push(next.value);
    received += next.value.length;
    // A host that declares the compression has the browser undo it on the way.
    onShare(Math.min(received / (chunks[0][0] === 0x1f ? part.size : part.inflated), 1));
  }
  if (received !== part.size && received !== part.inflated) {
    throw new DownloadError("a file arrived incomplete");
  }
  return new Blob(chunks);
}

/** Return a part's content. Inflating it also tests its checksum. */
export async function inflate(blob, part) {
  const packed = blob.size !== part.inflated;
  const stream = packed ? blob.stream().pipeThrough(new DecompressionStream("gzip")) : blob.stream();
  return new Uint8Array(await new Response(stream).arrayBuffer());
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
