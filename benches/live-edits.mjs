// How quickly the page answers: its size, each example from scratch, a moved limit, and a long table.
// Usage: node benches/live-edits.mjs [FOLDER...]     (after a release build; each folder holds a linear deck)
import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { CLIPBOARD, newModel, paste } from "../tests/browser/editing.mjs";
import {
  downloadBytes,
  OPTIMA,
  objective,
  openExample,
  openTab,
  pageTest,
} from "../tests/browser/harness.mjs";

/** @typedef {import("playwright-core").Page} Page */

const REPEATS = 21;

/**
 * @param {string} name
 * @param {number[]} times
 */
function print(name, times) {
  times.sort((first, second) => first - second);
  const [median, worst] = [times[times.length >> 1], times.at(-1)].map((time) => time.toFixed(1).padStart(6));
  console.log(`${name.padEnd(34)} ${median} ms median ${worst} worst`);
}

/**
 * Runs in the page. From a step of the slider until the new objective is in the page, and until it has been drawn.
 * @param {HTMLInputElement} slider
 * @param {number} repeats
 * @returns {Promise<number[][]>}
 */
async function timeSlider(slider, repeats) {
  const objective = document.querySelector('[data-testid="objective"]');
  const times = [[], []];
  for (let turn = 0; turn < repeats; turn++) {
    const before = objective.dataset.value;
    const changed = new Promise((resolve) => {
      const watcher = new MutationObserver(() => {
        if (![before, undefined].includes(objective.dataset.value)) resolve(watcher.disconnect());
      });
      watcher.observe(objective, { attributes: true });
    });
    await new Promise((rested) => setTimeout(() => requestAnimationFrame(() => setTimeout(rested)), 200));
    const start = performance.now();
    slider.stepUp(turn % 2 ? -1 : 1);
    slider.dispatchEvent(new Event("input", { bubbles: true }));
    await changed;
    times[0].push(performance.now() - start);
    await new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn)));
    times[1].push(performance.now() - start);
  }
  return times;
}

/**
 * @param {Page} page
 * @param {string} name
 */
async function moveLimit(page, name) {
  await openTab(page, "Sensitivity");
  await page.locator(".sensitivity tr", { hasText: "Binding" }).first().getByRole("button").click();
  const [answered, drawn] = await page
    .getByRole("slider", { name: /^Limit of/ })
    .evaluate(timeSlider, REPEATS);
  print(`${name}: limit moved, answered`, answered);
  print(`${name}: limit moved, drawn`, drawn);
}

console.log(`first load: ${(downloadBytes() / 1e6).toFixed(2)} MB gzipped`);

pageTest("examples", async (page) => {
  for (const id of Object.keys(OPTIMA)) {
    const times = [];
    while (times.length < 5) {
      await openExample(page, id);
      times.push(Number(await page.getByTestId("status").getAttribute("data-milliseconds")));
    }
    print(`${id}: solved in a new worker`, times);
  }
  await openExample(page, "dewater");
  await moveLimit(page, "dewater");
});

for (const folder of process.argv.slice(2)) {
  pageTest(folder, async (page) => {
    await openExample(page, "dewater");
    await page.getByTestId("open-files").setInputFiles(readdirSync(folder).map((name) => join(folder, name)));
    await page.waitForFunction(() => !document.title.startsWith("dewater"));
    await objective(page);
    await moveLimit(page, basename(folder));
  });
}

/**
 * Runs in the page. The time between frames while the table scrolls.
 * @param {HTMLElement} table
 * @returns {Promise<number[]>}
 */
async function timeScrolling(table) {
  const frame = () => new Promise(requestAnimationFrame);
  const times = [];
  for (let before = await frame(); times.length < 60; before += times.at(-1)) {
    table.scrollTop += 78;
    times.push((await frame()) - before);
  }
  return times;
}

/** @param {Page} page */
async function scrollTable(page) {
  await newModel(page);
  await openTab(page, "Head limits");
  await page.getByRole("grid").focus();
  const line = (_, row) => [`p${row}`, "drawdown", 1, 1 + (row % 20), 2 + (row % 27), "le", row].join("\t");
  await paste(page, Array.from({ length: 2000 }, line).join("\n"));
  await page.locator('[role="grid"][aria-rowcount="2001"]').waitFor();
  await page.waitForTimeout(2000);
  print("2,000 rows: between frames", await page.getByRole("grid").evaluate(timeScrolling));
}

pageTest("table", scrollTable, CLIPBOARD);
