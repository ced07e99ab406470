// Downloading Python's files, and keeping them for later pages and visits.

const PATIENCE_MS = 60_000;

export class DownloadError extends Error {}

/** Do without the cache where the browser offers none, or has no room. */
export const ignoring = (promise) => promise?.catch(() => undefined);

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
    onShare(Math.min(received / part.size, 1));
  }
  if (received !== part.size) throw new DownloadError("a file arrived incomplete");
  return new Blob(chunks);
}
