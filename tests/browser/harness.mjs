// Runs tests against the built page in Chromium.
// GWM_DIST: the page's folder (dist). CHROMIUM: the browser (found on PATH). GWM_BIN: the command.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import axe from "axe-core";
import { chromium } from "playwright-core";
import { findChromium, serve } from "./server.mjs";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const DIST = resolve(process.env.GWM_DIST ?? join(ROOT, "dist"));
export const LAPTOP = { width: 1366, height: 768 };
export const TABLET = { width: 820, height: 1180 };
export const PHONE = { width: 390, height: 844 };
export const OPTIMA = { dewater: 2_865_655, dewatermb: 63_598.11, seawater: 14_087.82, supply: 53_021.68 };

/** Only a bound on a hang: an unoptimized build on a busy machine is slow. */
export const PATIENCE = 120_000;

let started;
const scratchFolders = [];

async function start() {
  assert.ok(existsSync(join(DIST, "index.html")), `no page in ${DIST}; build it with trunk`);
  const browser = await chromium.launch({ executablePath: findChromium() });
  return { browser, server: await serve(DIST) };
}

after(async () => {
  const running = await started?.catch(() => null);
  await running?.browser.close();
  running?.server.close();
  for (const folder of scratchFolders) rmSync(folder, { recursive: true, force: true });
});

/**
 * A test with a fresh browser profile and a blank page; `options` go to Playwright's `newContext`.
 * It fails on any uncaught error, console error, or request outside the page's own folder.
 * `page.goto("./")` is the page.
 */
export function pageTest(name, body, options = {}) {
  test(name, async () => {
    started ??= start();
    const { browser, server } = await started;
    const context = await browser.newContext({
      baseURL: server.url,
      viewport: LAPTOP,
      serviceWorkers: "block",
      ...options,
    });
    context.setDefaultTimeout(PATIENCE);
    const faults = [];
    context.on("weberror", (error) => faults.push(error.error().stack));
    context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    context.on("request", (request) => {
      const isOwn = [server.url, "blob:", "data:", "file:"].some((prefix) =>
        request.url().startsWith(prefix),
      );
      if (!isOwn) faults.push(`foreign request: ${request.url()}`);
    });
    try {
      await body(await context.newPage(), { context, faults });
    } catch (error) {
      error.message += faults.map((fault) => `\npage: ${fault}`).join("");
      throw error;
    } finally {
      await context.close();
    }
    assert.deepEqual(faults, []);
  });
}

/** The size of the page's files that `isCounted` accepts by name, each gzipped. */
export function downloadBytes(isCounted) {
  const sizes = readdirSync(DIST)
    .filter(isCounted)
    .map((name) => gzipSync(readFileSync(join(DIST, name))).length);
  return sizes.reduce((sum, size) => sum + size, 0);
}

/** Waits until nothing is being opened or solved, and returns the verdict, such as "Optimal". */
export async function settled(page) {
  await page.locator('[data-testid="status"][data-busy="false"]').waitFor();
  return page.getByTestId("verdict").innerText();
}

/** Waits for a current result, and returns its objective. */
export async function objective(page) {
  const verdict = await settled(page);
  if (verdict === "Estimate") await page.locator('[data-testid="objective"][data-value]').waitFor();
  const value = await page.getByTestId("objective").getAttribute("data-value");
  assert.ok(
    value !== null,
    `no objective: ${verdict}. ${await page.locator(".verdict, .notice").allInnerTexts()}`,
  );
  return Number(value);
}

export function assertNear(actual, expected, relative = 1e-5) {
  assert.ok(Math.abs(actual - expected) <= relative * Math.abs(expected), `${actual} is not ${expected}`);
}

/** Loads the page at an example's link, and returns the objective. */
export async function openExample(page, id) {
  await page.goto("about:blank");
  await page.goto(`./#example=${id}`);
  return objective(page);
}

export function button(page, name) {
  return page.getByRole("button", { name, exact: true });
}

const ALGORITHMS = ["Simplex", "Duality", "Branching", "Tangents", "Commons"];
const PLACES = {
  Results: ["Sensitivity", "Over time", "Iterations", "Section and budget", "Response", "Report"],
  Explore: [
    "Trade-off",
    "Next well",
    "Beat the optimizer",
    "Scenarios",
    "Reliability",
    "Two variables",
    "Equations",
  ],
};

/** A lesson opens in the focus layout, which has no tabs, tools or file buttons. */
export function leaveFocus(page) {
  return button(page, "Leave the focus layout").click();
}

/** Takes the first thing that Ctrl+K finds for `text`. */
export async function find(page, text) {
  await page.keyboard.press("Control+k");
  await page.getByLabel("Name to find").fill(text);
  await page.getByLabel("Name to find").press("Enter");
  await page.getByRole("dialog").waitFor({ state: "hidden" });
}

export function placeButton(page, name) {
  return button(page.getByRole("group", { name: "Places" }), name);
}

/** Goes to the tab's place, and takes it from the tabs or from the menu in which it waits. */
export async function openTab(page, name) {
  const isAlgorithm = ALGORITHMS.includes(name);
  const usualPlace = Object.keys(PLACES).find((key) => PLACES[key].includes(name)) ?? "Problem";
  const place = isAlgorithm ? "Explore" : usualPlace;
  if ((await placeButton(page, place).getAttribute("aria-pressed")) !== "true") {
    await placeButton(page, place).click();
  }
  const tab = page.getByRole("tab", { name, exact: true });
  if ((place !== "Problem" && !isAlgorithm) || (await tab.count())) return tab.click();
  await button(page, isAlgorithm ? "Algorithms" : "Add table").click();
  await page.locator(".drawer-add .choice", { has: page.getByText(name, { exact: true }) }).click();
}

/** Opens each tab of each place in turn, and calls `look` with its name. */
export async function visitEveryTab(page, look) {
  for (const place of ["Problem", "Results", "Explore"]) {
    await placeButton(page, place).click();
    for (const id of await page.getByRole("tab").evaluateAll((tabs) => tabs.map((tab) => tab.id))) {
      await page.locator(`#${id}`).click();
      await look(id.replace("tab-", ""));
    }
  }
}

/** An example's files as `{ name: text }`. */
export function exampleFiles(id) {
  const folder = join(ROOT, "examples", id);
  return Object.fromEntries(
    readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]),
  );
}

/** Gives `{ name: text or Buffer }` to the file picker. */
export async function pickFiles(page, files) {
  const payload = ([name, content]) => ({ name, mimeType: "text/plain", buffer: Buffer.from(content) });
  await page.getByTestId("open-files").setInputFiles(Object.entries(files).map(payload));
}

/** Drags files or folders from the disk onto the page. */
export async function dropPaths(page, paths) {
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: paths, dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"]) {
    await session.send("Input.dispatchDragEvent", { type, x: 500, y: 300, data });
  }
  await page.locator(".drop-zone").waitFor({ state: "hidden" });
}

/** A folder that is removed after the tests. */
export function scratchFolder() {
  scratchFolders.push(mkdtempSync(join(tmpdir(), "gwm-test-")));
  return scratchFolders.at(-1);
}

/** Clicks `control`, and returns the path of the file that it downloads. */
export async function download(page, control) {
  const [file] = await Promise.all([page.waitForEvent("download"), control.click()]);
  const path = join(scratchFolder(), file.suggestedFilename());
  await file.saveAs(path);
  return path;
}

/** What `gwm` prints, if it succeeds. */
export function runCommand(...parts) {
  const command = process.env.GWM_BIN ?? join(ROOT, "target/debug/gwm");
  return execFileSync(command, parts, { encoding: "utf8", timeout: PATIENCE, stdio: "pipe" });
}

/** The JSON of `gwm solve PATH`. */
export function solveWithCommand(path) {
  return JSON.parse(runCommand("solve", path, "--json", "--out", scratchFolder()));
}

/** axe-core's serious and critical findings in the page as it is, or in the part that `selector` names. */
export async function accessibilityFindings(page, selector = "html") {
  if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate(
    (part) => window.axe.run(part, { resultTypes: ["violations"] }),
    selector,
  );
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) =>
      nodes.slice(0, 3).map((node) => `${id}: ${node.target}: ${node.failureSummary}`),
    );
}
