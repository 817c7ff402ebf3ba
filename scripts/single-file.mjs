// Packs a built page into one HTML file that works from disk: node scripts/single-file.mjs DIST OUTPUT
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { extname, join } from "node:path";

/** @type {Record<string, string>} */
const TYPES = {
  ".css": "text/css;charset=utf-8",
  ".js": "text/javascript;charset=utf-8",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

const [folder, output] = process.argv.slice(2);
if (!output) {
  console.error("usage: node scripts/single-file.mjs DIST OUTPUT");
  process.exit(2);
}
const names = new Set(readdirSync(folder).filter((name) => name !== "service-worker.js"));

/**
 * A quoted name of one of the page's files becomes the file itself.
 * @param {string} quoted
 * @param {string} quote
 * @param {string} name
 * @returns {string}
 */
function embed(quoted, quote, name) {
  const type = TYPES[extname(name)];
  if (!type || !names.has(name)) return quoted;
  return `${quote}data:${type};base64,${readFileSync(join(folder, name), "base64")}${quote}`;
}

const page = readFileSync(join(folder, "index.html"), "utf8")
  .replace(/ integrity="[^"]*"/g, "")
  .replace(/(["'])(?:\.\/)?([\w.-]+)\1/g, embed);
writeFileSync(output, page);
console.log(`${output}: ${(page.length / 1e6).toFixed(1)} MB`);
