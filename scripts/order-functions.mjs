// Puts like functions of each wasm module side by side, where gzip can find their repeats: it looks back only 32 kB.
// Usage: node scripts/order-functions.mjs FOLDER
import { execFileSync } from "node:child_process";
import { appendFileSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const SECTIONS = { custom: 0, code: 10 };
const FUNCTION_NAMES = 1;
/** Functions are compared by their phrases: runs of this many bytes. */
const PHRASE_BYTES = 6;
/** A phrase that more functions hold is within reach in any order. */
const MOST_HOLDERS = 200;
/** The next function is the one most like this much of the code before it. */
const RECENT_BYTES = 20_000;
/** A function's likeness is divided by its length to this power. */
const LENGTH_POWER = 0.7;

/**
 * The number of imported functions, which are counted first, and the code of the others.
 * @param {Buffer} module
 * @returns {{ imported: number, bodies: Buffer[] }}
 */
function readFunctions(module) {
  let at = 8;
  const number = () => {
    for (let value = 0, shift = 0; ; shift += 7) {
      value |= (module[at] & 127) << shift;
      if (module[at++] < 128) return value;
    }
  };
  const block = () => {
    const length = number();
    at += length;
    return module.subarray(at - length, at);
  };
  while (module[at++] !== SECTIONS.code) block();
  number();
  const imports = WebAssembly.Module.imports(new WebAssembly.Module(module));
  const imported = imports.filter(({ kind }) => kind === "function").length;
  return { imported, bodies: Array.from({ length: number() }, block) };
}

/**
 * For each function, the phrases that it shares with a few others.
 * @param {Buffer[]} bodies
 * @returns {{ holders: number[], recent: number }[][]}
 */
function sharedPhrases(bodies) {
  const known = new Map();
  const phrases = bodies.map((body, index) => {
    const own = [];
    for (let at = 0; at + PHRASE_BYTES <= body.length; at++) {
      const key = body.readUIntLE(at, PHRASE_BYTES);
      let phrase = known.get(key);
      if (!phrase) {
        phrase = { holders: [], recent: 0 };
        known.set(key, phrase);
      }
      if (phrase.holders.at(-1) === index) continue;
      phrase.holders.push(index);
      own.push(phrase);
    }
    return own;
  });
  return phrases.map((own) =>
    own.filter(({ holders }) => holders.length > 1 && holders.length <= MOST_HOLDERS),
  );
}

/**
 * The functions' indices, each followed by the one that best repeats the code so far.
 * @param {Buffer[]} bodies
 * @returns {number[]}
 */
function orderByLikeness(bodies) {
  const phrases = sharedPhrases(bodies);
  const likeness = new Float64Array(bodies.length);
  const weights = bodies.map((body) => body.length ** -LENGTH_POWER);
  // A phrase counts once while any recent function holds it, and a rare one counts for more.
  const count = (index, change) => {
    for (const phrase of phrases[index]) {
      const was = Math.sign(phrase.recent);
      phrase.recent += change;
      const worth = (Math.sign(phrase.recent) - was) / Math.log(1 + phrase.holders.length);
      if (worth) for (const holder of phrase.holders) likeness[holder] += worth * weights[holder];
    }
  };
  const order = [];
  for (let oldest = 0, recentBytes = 0; order.length < bodies.length; ) {
    let next = 0;
    for (let index = 1; index < likeness.length; index++) if (likeness[index] > likeness[next]) next = index;
    likeness[next] = -Infinity;
    order.push(next);
    count(next, 1);
    recentBytes += bodies[next].length;
    while (recentBytes > RECENT_BYTES && order[oldest] !== next) {
      count(order[oldest], -1);
      recentBytes -= bodies[order[oldest++]].length;
    }
  }
  return order;
}

/**
 * A section that names each function by its place in `order`.
 * @param {number} imported
 * @param {number[]} order
 * @returns {Buffer}
 */
function namesByPlace(imported, order) {
  const number = (value) => (value < 128 ? [value] : [(value & 127) | 128, ...number(value >> 7)]);
  const block = (bytes) => [...number(bytes.length), ...bytes];
  const names = [];
  order.forEach((index, place) => {
    names[index] = [...number(imported + index), ...block(Buffer.from(String(place).padStart(6, "0")))];
  });
  const functions = [FUNCTION_NAMES, ...block([...number(names.length), ...names.flat()])];
  return Buffer.from([SECTIONS.custom, ...block([...block(Buffer.from("name")), ...functions])]);
}

const folder = process.argv[2] ?? process.env.TRUNK_STAGING_DIR;
for (const name of readdirSync(folder).filter((name) => name.endsWith(".wasm"))) {
  const path = join(folder, name);
  const { imported, bodies } = readFunctions(readFileSync(path));
  appendFileSync(path, namesByPlace(imported, orderByLikeness(bodies)));
  // wasm-opt renumbers the calls, and drops the names. The levels make it write as tightly as it read.
  const options = ["--reorder-functions-by-name", "--optimize-level=3", "--shrink-level=2"];
  execFileSync("wasm-opt", [path, "-o", path, ...options], { stdio: "inherit" });
}
