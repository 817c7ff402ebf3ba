// Keeps one whole release for use offline. Online, the host answers first, so a new release shows at once.
// scripts/list-release.mjs fills in RELEASE at each build, which is how the browser sees that there is a new one.

/** @type {{ id: string, files: Record<string, string> }} The files' names, with their integrity hashes. */
const RELEASE = { id: "", files: {} };

/** How long a host may take to answer before the kept copy does, in milliseconds. */
const PATIENCE = 5000;
/** Other copies of the page on this host have caches of their own. */
const PREFIX = `gwm ${self.registration.scope} `;
const CACHE = PREFIX + RELEASE.id;

/**
 * Fails, and leaves the older release in place, unless every file is of this one.
 * @returns {Promise<void>}
 */
async function keepRelease() {
  // Some hosts add to HTML as they serve it, so that is not checked.
  const request = ([name, hash]) =>
    new Request(name, { cache: "no-cache", integrity: name.endsWith(".html") ? "" : hash });
  const requests = Object.entries(RELEASE.files).map(request);
  await (await caches.open(CACHE)).addAll(requests);
  await self.skipWaiting();
}

/** @returns {Promise<void>} */
async function dropOlderReleases() {
  const older = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(older.map((name) => caches.delete(name)));
  await self.clients.claim();
}

/**
 * @param {Request} request
 * @param {string} name
 * @returns {Promise<Response>}
 */
async function answer(request, name) {
  const kept = await (await caches.open(CACHE)).match(name);
  const asked = fetch(request, { cache: "no-cache" });
  if (!kept) return asked;
  const slow = new Promise((resolve) => setTimeout(resolve, PATIENCE));
  const fresh = await Promise.race([asked.catch(() => undefined), slow]);
  if (fresh && fresh.status < 400) return fresh;
  // A host may have redirected index.html to its folder, and a navigation refuses a redirected answer.
  return kept.redirected ? new Response(kept.body, kept) : kept;
}

self.addEventListener("install", (event) => event.waitUntil(keepRelease()));
self.addEventListener("activate", (event) => event.waitUntil(dropOlderReleases()));
self.addEventListener("fetch", (event) => {
  const { scope } = self.registration;
  const [address] = event.request.url.split(/[?#]/);
  const name = address.slice(scope.length) || "index.html";
  if (address.startsWith(scope) && Object.hasOwn(RELEASE.files, name)) {
    event.respondWith(answer(event.request, name));
  }
});
