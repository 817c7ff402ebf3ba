// Usage: node bench_browser.mjs FOLDER RUNS. Run by scripts/bench.
// Gives the deck's files to the built page in Chromium, and prints as JSON the objective and,
// for each run, the seconds from choosing the files until the page holds the result.
// With --reliability for FOLDER, it prints the seconds that 100 realizations of DEWATER take to optimize,
// and that each move of the slider takes to be answered: with the usual ranges, and with fields of conductivity.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import { findChromium, serve } from "../tests/browser/server.mjs";

const DIST = process.env.GWM_DIST ?? fileURLToPath(new URL("../dist", import.meta.url));
const RESULT = '[data-testid="objective"][data-value]';
const PATIENCE = 600_000;

/**
 * Runs in the page, and leaves there a promise of the next result.
 * @param {string} selector
 */
function startStopwatch(selector) {
  const objective = () => document.querySelector(selector)?.dataset.value;
  const example = objective();
  let start;
  let pressed = false;
  const chosen = () => (start ??= performance.now());
  for (const type of ["input", "change"]) document.addEventListener(type, chosen, { capture: true });
  window.benchResult = new Promise((resolve) => {
    new MutationObserver(() => {
      if (objective() && objective() !== example) {
        resolve({ objective: Number(objective()), seconds: (performance.now() - start) / 1000 });
      }
      // A large model waits to be asked.
      const explanation = document.querySelector('[data-testid="explanation"]');
      if (!pressed && explanation?.textContent.includes("Not solved yet")) {
        pressed = true;
        [...document.querySelectorAll("button")].find((button) => /Solve$/.test(button.textContent)).click();
      }
    }).observe(document.body, { subtree: true, childList: true, attributes: true });
  });
}

/**
 * One run, in a fresh profile whose page has solved only its first example.
 * @param {import("playwright-core").Browser} browser
 * @param {string} url
 * @param {string[]} files
 * @returns {Promise<{objective: number, seconds: number}>}
 */
async function timeDeck(browser, url, files) {
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  page.setDefaultTimeout(PATIENCE);
  await page.goto(`${url}#example=dewater`);
  await page.locator(RESULT).waitFor();
  await page.evaluate(startStopwatch, RESULT);
  await page.getByTestId("open-files").setInputFiles(files);
  const result = await page.waitForFunction(() => window.benchResult);
  const value = await result.jsonValue();
  await page.close();
  return value;
}

/**
 * Runs in the page: the seconds from `act` until the frame that shows the optimum at `percent`.
 * @param {{ act: "button" | "slider", percent: number }} step
 * @returns {Promise<number>}
 */
function timeAnswer({ act, percent }) {
  const text = (id) => document.querySelector(`[data-testid="${id}"]`);
  const start = performance.now();
  if (act === "button") {
    [...document.querySelectorAll("button")].find((own) => /^Optimize for a/.test(own.textContent)).click();
  } else {
    const slider = Object.assign(document.querySelector('[aria-label="Slide the reliability"]'), {
      value: percent,
    });
    for (const type of ["input", "change"]) slider.dispatchEvent(new Event(type, { bubbles: true }));
  }
  return new Promise((resolve) => {
    const observer = new MutationObserver(() => {
      if (text("verdict").textContent !== `Optimal at ${percent}%` || !text("objective").dataset.value)
        return;
      observer.disconnect();
      requestAnimationFrame(() => resolve((performance.now() - start) / 1000));
    });
    observer.observe(document.body, {
      subtree: true,
      childList: true,
      attributes: true,
      characterData: true,
    });
  });
}

/**
 * One run in a fresh profile, by Ctrl+K, so that no realization has been simulated before. The moves follow at once,
 * while the curve is traced.
 * @param {import("playwright-core").Browser} browser
 * @param {string} url
 * @param {boolean} hasFields
 * @returns {Promise<{ optimized: number, moved: number[] }>}
 */
async function timeReliability(browser, url, hasFields) {
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  await page.goto(`${url}#example=dewater`);
  await page.locator(RESULT).waitFor();
  await page.evaluate(() => globalThis.loadAnnex());
  if (hasFields) {
    const file = JSON.parse(
      readFileSync(new URL("../page/built-in/dewater.gwm.json", import.meta.url), "utf8"),
    );
    const fields = [{ name: "K", coverage: "everywhere", factor: 2, correlation_length: 500 }];
    Object.assign(file.project, { name: "fields", uncertainty: { fields, count: 100, seed: 1 } });
    const buffer = Buffer.from(JSON.stringify({ ...file, version: 2 }));
    await page
      .getByTestId("open-files")
      .setInputFiles({ name: "fields.gwm.json", mimeType: "application/json", buffer });
    await page.waitForFunction(() => document.title.includes("fields"));
    await page.locator(RESULT).waitFor();
  }
  await page.keyboard.press("Control+k");
  await page.getByLabel("Name to find").fill("Optimize for a reliability");
  const optimized = await page.evaluate(timeAnswer, { act: "button", percent: 90 });
  const moved = [];
  for (const percent of [95, 80, 100, 70, 85, 50, 99, 60, 91]) {
    moved.push(await page.evaluate(timeAnswer, { act: "slider", percent }));
  }
  await page.close();
  return { optimized, moved };
}

const [folder, runs] = process.argv.slice(2);
const browser = await chromium.launch({ executablePath: findChromium() });
const server = await serve(DIST);
try {
  const results = [];
  if (folder === "--reliability") {
    while (results.length < Number(runs)) {
      const ranges = await timeReliability(browser, server.url, false);
      results.push({ ranges, fields: await timeReliability(browser, server.url, true) });
    }
    console.log(JSON.stringify(results));
  } else {
    const entries = readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isFile());
    const files = entries.map((entry) => join(folder, entry.name));
    while (results.length < Number(runs)) results.push(await timeDeck(browser, server.url, files));
    const seconds = results.map((result) => result.seconds);
    console.log(JSON.stringify({ objective: results[0].objective, seconds }));
  }
} finally {
  await browser.close();
  server.close();
}
