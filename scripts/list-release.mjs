// Writes the list of a built page's files into its service worker.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const SERVICE_WORKER = "service-worker.js";
const folder = process.argv[2] ?? process.env.TRUNK_STAGING_DIR;

/**
 * @param {string | Buffer} content
 * @returns {string}
 */
function integrity(content) {
  return `sha256-${createHash("sha256").update(content).digest("base64")}`;
}

// Trunk gives a worker's files the same names in every release, so a cache could pair them with another page.
for (const name of readdirSync(folder).filter((name) => /^annex(_bg)?\./.test(name))) {
  const hash = createHash("sha256")
    .update(readFileSync(join(folder, name)))
    .digest("hex");
  const [own, page] = [name.replace("annex", `annex-${hash.slice(0, 16)}`), join(folder, "index.html")];
  renameSync(join(folder, name), join(folder, own));
  writeFileSync(page, readFileSync(page, "utf8").replace(`"${name}"`, `"${own}"`));
}

const names = readdirSync(folder, { withFileTypes: true })
  .filter((entry) => entry.isFile() && entry.name !== SERVICE_WORKER)
  .map((entry) => entry.name)
  .sort();
const files = Object.fromEntries(names.map((name) => [name, integrity(readFileSync(join(folder, name)))]));
const release = JSON.stringify({ id: integrity(JSON.stringify(files)), files });
const path = join(folder, SERVICE_WORKER);
writeFileSync(
  path,
  readFileSync(path, "utf8").replace(/^const RELEASE = .*$/m, `const RELEASE = ${release};`),
);
