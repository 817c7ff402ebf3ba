// Testing a plan, optimizing for a reliability, and the pool of workers behind both.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { explore, shows } from "./explore.mjs";
import { apply, settled as guideSettled, handOver } from "./guides.mjs";
import {
  accessibilityFindings,
  assertNear,
  button,
  DIST,
  download,
  find,
  OPTIMA,
  objective,
  openExample,
  openTab,
  PHONE,
  pageTest,
  pickFiles,
  ROOT,
  scratchFolder,
  settled,
  solveWithCommand,
} from "./harness.mjs";
import { cellPoint } from "./map.mjs";
import { regriddedDewater } from "./map-decks.mjs";

const CORES = 3;
const findings = (page) => page.locator('[data-testid="findings"]:not(.stale)');
const note = (page) => page.getByTestId("reliability-note");
const verdictIs = (page, text) =>
  shows(page.locator('[data-testid="status"][data-busy="false"] [data-testid="verdict"]'), text);

const curveIsDrawn = (page) =>
  page.locator('[data-testid="curve"][data-current="true"] .chart-frame svg').waitFor();

async function askFor(page, percent) {
  const field = page.getByRole("textbox", { name: /^Reliability/ });
  await field.fill(String(percent));
  await field.press("Enter");
}

/** What the command finds for the project as the page saves it. */
async function byCommand(page) {
  return solveWithCommand(await download(page, button(page, "Save")));
}

/** Runs in the page. It notes the size of each batch that a helper gets, and withholds them on request. */
function watchHelpers(cores) {
  Object.defineProperty(navigator, "hardwareConcurrency", { value: cores });
  Object.assign(window, { batches: new Map(), withholds: false, ended: new Set() });
  // Workers' clocks run fast, so that even a quick machine finds helpers worth starting.
  const hurry = "{ const now = performance.now.bind(performance); performance.now = () => 10 * now(); }";
  window.Blob = class extends Blob {
    constructor(parts, options) {
      const isWorker = typeof parts[0] === "string" && parts[0].includes("onmessage = ({ data })");
      super(isWorker ? [hurry, ...parts] : parts, options);
    }
  };
  const { postMessage, terminate } = Worker.prototype;
  Worker.prototype.postMessage = function (message, transfer) {
    if (message instanceof Uint8Array && new TextDecoder().decode(message).includes("run tasks")) {
      window.batches.set(this, [...(window.batches.get(this) ?? []), message.length]);
      if (window.withholds) return;
    }
    postMessage.call(this, message, transfer);
  };
  Worker.prototype.terminate = function () {
    window.ended.add(this);
    terminate.call(this);
  };
}

/** A model whose realizations are worth dealing out. */
async function openLarger(page) {
  await page.addInitScript(watchHelpers, CORES);
  await openExample(page, "seawater");
  const [widths, heights] = [Array(60).fill(50), Array(40).fill(50)];
  await pickFiles(
    page,
    regriddedDewater(widths, heights, (row, column) => [2 * row, 2 * column]),
  );
  await shows(page.getByTestId("rates"), "Q7");
  return objective(page);
}

const helpersAtWork = (page) => page.waitForFunction((cores) => window.batches.size === cores, CORES);
const allHelpersEnded = (page) =>
  page.waitForFunction(() => [...window.batches.keys()].every((worker) => window.ended.has(worker)));

pageTest("one click tests the optimum, on the map, in a histogram and in the memo", async (page) => {
  await openExample(page, "dewater");
  await button(page, "Test this plan").dblclick();
  await shows(findings(page), /hold together in \d+ of 100 realizations/);
  await shows(findings(page), "with 95% confidence");
  await shows(findings(page), "What matters most to the objective");
  await shows(page.getByTestId("realizations"), "usual ranges");
  assertNear(await objective(page), OPTIMA.dewater);
  assert.equal(await page.getByTestId("chances").locator("tbody tr").count(), 10);

  await button(page.getByTestId("chances"), "b-03").click();
  await page.getByRole("img", { name: "Chart: b-03" }).waitFor();
  const { x, y } = await cellPoint(page, 8, 13);
  await page.mouse.move(x, y);
  await shows(page.getByTestId("map-readout"), /holds in [\d.]+%/);
  await curveIsDrawn(page);
  assert.deepEqual(await accessibilityFindings(page), []);

  const [count] = (await findings(page).innerText()).match(/\d+ of 100 realizations/);
  assert.ok(readFileSync(await handOver(page, "Memo"), "utf8").includes(count));

  await button(page, "Change the realizations").click();
  await guideSettled(page);
  await apply(page, { Realizations: 30 });
  await shows(findings(page), "of 30 realizations");
});

pageTest("a reliability is an edit, and every view and file follows it", async (page) => {
  await openExample(page, "dewater");
  await find(page, "Optimize for a reliability");
  await verdictIs(page, "Optimal at 90%");
  const atNinety = await objective(page);
  assert.ok(atNinety > OPTIMA.dewater);
  assertNear((await byCommand(page)).objective, atNinety, 1e-9);
  await shows(findings(page), /binds? the plan/);

  await page.getByLabel("Slide the reliability").press("End");
  await verdictIs(page, "Optimal at 100%");
  assert.ok((await objective(page)) > atNinety);
  await page.keyboard.press("Control+z");
  await verdictIs(page, "Optimal at 90%");
  assertNear(await objective(page), atNinety, 1e-9);

  await openTab(page, "Report");
  await shows(page.getByTestId("report"), /90 of 100\s+realizations/i);
  assert.match(await download(page, button(page, "Save all outputs")), /outputs\.zip$/);
  const workbook = await download(page, button(page, "Save workbook"));
  const texts = "import sys, zipfile; print(zipfile.ZipFile(sys.argv[1]).read('xl/sharedStrings.xml'))";
  assert.match(execFileSync("python3", ["-c", texts, workbook], { encoding: "utf8" }), /fresh reliability/);
  assert.match(readFileSync(await handOver(page, "Memo"), "utf8"), /90% was asked for/);

  const scenarios = await explore(page, "Scenarios");
  await button(scenarios, "Keep").click();
  await button(scenarios, "Go back to it").waitFor();
  await shows(page.locator(".toolbar-project"), "Saved in this browser");
  await page.reload();
  await verdictIs(page, "Optimal at 90%");
  await shows(await explore(page, "Trade-off"), "not of a plan for a reliability");
  await button(page, "Back to the plain optimum").click();
  await verdictIs(page, /^Optimal$/);
  assertNear(await objective(page), OPTIMA.dewater);
  await explore(page, "Scenarios");
  await shows(page.getByTestId("scenario-changes"), "Reliability: 90% → none");
  await shows(page.getByTestId("scenario-objective"), "less");
});

pageTest("with Live off, a changed reliability leaves the findings stale", async (page) => {
  await openExample(page, "dewatermb");
  await find(page, "Test this plan");
  await shows(findings(page), "of 100 realizations");
  await page.getByLabel("Live").uncheck();
  await askFor(page, 60);
  await shows(page.locator('[data-testid="findings"].stale'), "of 100 realizations");
  await button(note(page), "Solve again").click();
  await verdictIs(page, "Optimal at 60%");
  assertNear((await byCommand(page)).objective, await objective(page), 1e-6);
});

pageTest("helpers get the model once, and give the command's plan", async (page) => {
  await openLarger(page);
  await find(page, "Optimize for a reliability");
  await verdictIs(page, "Optimal at 90%");
  const batches = await page.evaluate(() => [...window.batches.values()]);
  assert.equal(batches.length, CORES);
  for (const [first, ...later] of batches) assert.ok(later.every((size) => size < first / 4));
  assertNear((await byCommand(page)).objective, await objective(page), 1e-9);

  // Its coordinator deals to the same helpers.
  await curveIsDrawn(page);
  const dealt = () => page.evaluate(() => [...window.batches.values()].flat().length);
  const before = await dealt();
  await askFor(page, 75);
  await verdictIs(page, "Optimal at 75%");
  assert.equal(await dealt(), before);
});

pageTest("Cancel ends the helpers, and the next try finishes", async (page) => {
  const plain = await openLarger(page);
  const withhold = (withholds) =>
    page.evaluate((withholds) => Object.assign(window, { withholds }).batches.clear(), withholds);
  await withhold(true);
  await button(page, "Test this plan").click();
  await helpersAtWork(page);
  await button(note(page), "Cancel").click();
  await allHelpersEnded(page);
  assert.equal(await objective(page), plain);
  await withhold(false);
  await button(note(page), "Test again").click();
  await shows(findings(page), "of 100 realizations");

  await withhold(true);
  await button(page, "Change the realizations").click();
  await guideSettled(page);
  await apply(page, { Seed: 2 });
  await button(page, "Optimize for a reliability").click();
  await page.waitForFunction(() => window.batches.size > 0);
  await button(page.locator(".toolbar"), "Cancel").click();
  assert.equal(await settled(page), "Cancelled");
  await allHelpersEnded(page);

  await withhold(true);
  await button(note(page), "Solve again").click();
  await helpersAtWork(page);
  await withhold(false);
  await find(page, "DEWATERMB");
  await verdictIs(page, /^Optimal$/);
  assertNear(await objective(page), OPTIMA.dewatermb);
});

pageTest(
  "a reload while helpers work loses nothing, and a link gives the same plan",
  async (page, { context }) => {
    await openLarger(page);
    await page.evaluate(() => Object.assign(window, { withholds: true }));
    await find(page, "Optimize for a reliability");
    await helpersAtWork(page);
    await shows(page.locator(".toolbar-project"), "Saved in this browser");
    await page.reload();
    await verdictIs(page, "Optimal at 90%");

    await button(page, "Share").click();
    const elsewhere = await context.browser().newPage();
    await elsewhere.goto(await page.getByTestId("share-link").inputValue());
    await verdictIs(elsewhere, "Optimal at 90%");
    assertNear(await objective(elsewhere), await objective(page), 1e-9);
    await elsewhere.close();
  },
);

pageTest(
  "the single file tests a nonlinear plan, on a phone in the dark",
  async (page) => {
    const file = join(scratchFolder(), "gwm.html");
    execFileSync(process.execPath, [join(ROOT, "scripts/single-file.mjs"), DIST, file]);
    await page.goto(`${pathToFileURL(file).href}#example=seawater`);
    await objective(page);
    await button(page.getByRole("navigation", { name: "Panes" }), "Plan").click();
    await button(page, "Test this plan").click();
    await shows(findings(page), "of 100 realizations");
    await button(page, "Draw the curve").waitFor();
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), PHONE.width);
    assert.deepEqual(await accessibilityFindings(page), []);
  },
  { viewport: PHONE, colorScheme: "dark" },
);
