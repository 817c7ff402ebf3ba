// Handing the page to a class: links, offline use, new releases, and the single file.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { fill, selectOnMap, shows } from "./explore.mjs";
import {
  assertNear,
  button,
  DIST,
  download,
  downloadBytes,
  OPTIMA,
  objective,
  openExample,
  pageTest,
  pickFiles,
  ROOT,
  scratchFolder,
  settled,
} from "./harness.mjs";
import { serve } from "./server.mjs";

function runScript(name, ...words) {
  execFileSync(process.execPath, [join(ROOT, "scripts", name), ...words]);
}

/** Eases one of DEWATER's limits, and returns the new objective once the work is saved. */
async function editDewater(page) {
  await openExample(page, "dewater");
  await selectOnMap(page, 6, 13);
  await fill(page.locator(".app-side"), /^Limit ft/, "52");
  await shows(page.getByTestId("save-state"), "Saved in this browser");
  return objective(page);
}

async function shareLink(page) {
  await button(page, "Share").click();
  const link = await page.getByTestId("share-link").inputValue();
  await page.keyboard.press("Escape");
  return link;
}

pageTest("a share link carries an edited project to another browser", async (page, { context }) => {
  const edited = await editDewater(page);
  const link = await shareLink(page);
  const elsewhere = await context.browser().newPage();
  await elsewhere.goto(link);
  assertNear(await objective(elsewhere), edited, 1e-12);
  assert.ok(edited < OPTIMA.dewater - 50_000);
  await elsewhere.close();
});

pageTest("a damaged or oversized link gives a message and leaves saved work alone", async (page) => {
  const edited = await editDewater(page);
  const link = await shareLink(page);
  for (const [bad, message] of [
    [link.slice(0, -200), "damaged"],
    [link + "A".repeat(40_000), "more than a link may"],
  ]) {
    await page.goto("about:blank");
    await page.goto(bad);
    await shows(page.locator(".notice"), message);
    assertNear(await objective(page), edited, 1e-12);
  }
});

pageTest("a project too large for a link is offered as a file", async (page) => {
  await openExample(page, "dewater");
  const saved = JSON.parse(readFileSync(await download(page, button(page, "Save")), "utf8"));
  saved.project.name = "long";
  saved.project.description = Array.from({ length: 6000 }, (_, index) => Math.sqrt(index)).join(" ");
  await pickFiles(page, { "long.gwm.json": JSON.stringify(saved) });
  await page.waitForFunction(() => document.title.startsWith("long"));
  await button(page, "Share").click();
  await shows(page.getByRole("dialog"), "Too large for a link");
  assert.match(await download(page, button(page, "Save as a file")), /long\.gwm\.json$/);
});

/** The name of the one release that the browser keeps, once it is not `old`. */
async function keptRelease(page, old) {
  for (let tries = 0; tries < 600; tries++) {
    const names = await page.evaluate(async () => (navigator.serviceWorker.controller ? caches.keys() : []));
    if (names.length === 1 && names[0] !== old) return names[0];
    await page.waitForTimeout(200);
  }
  assert.fail("the browser keeps no new release");
}

pageTest(
  "a new release shows at the next visit, and the page then works without its host",
  async (page, { faults }) => {
    const folder = scratchFolder();
    cpSync(DIST, folder, { recursive: true });
    const host = await serve(folder);
    try {
      await page.goto(host.url);
      await settled(page);
      const first = await keptRelease(page);
      const index = join(folder, "index.html");
      writeFileSync(index, readFileSync(index, "utf8").replace("<body>", '<body data-release="second">'));
      runScript("list-release.mjs", folder);
      await page.reload();
      await page.locator('[data-release="second"]').waitFor();
      await settled(page);
      await keptRelease(page, first);
    } finally {
      host.close();
    }
    await page.goto("about:blank");
    await page.goto(`${host.url}#example=supply`);
    assertNear(await objective(page), OPTIMA.supply);
    await page.locator('[data-release="second"]').waitFor();
    // This test's own host is foreign to the harness.
    faults.splice(0, faults.length, ...faults.filter((fault) => !fault.includes(host.url)));
  },
  { serviceWorkers: "allow" },
);

const isAnnex = (name) => name.includes("annex");

pageTest(
  "the first solved screen needs under 2 MB gzipped, and none of the annex",
  async (page, { faults }) => {
    const bytes = downloadBytes((name) => !isAnnex(name));
    assert.ok(bytes < 2e6, `${bytes} bytes`);
    await page.route(/annex/, (route) => route.abort());
    assertNear(await openExample(page, "supply"), OPTIMA.supply);
    await page.getByTestId("export-deck").click();
    await shows(page.locator(".notice"), "could not be loaded");
    await page.unroute(/annex/);
    assert.match(await download(page, page.getByTestId("export-deck")), /supply\.zip$/);
    faults.splice(0, faults.length, ...faults.filter((fault) => !fault.includes("ERR_FAILED")));
  },
);

pageTest("the single file solves from disk", async (page, { context }) => {
  const path = join(scratchFolder(), "gwm.html");
  runScript("single-file.mjs", DIST, path);
  await context.setOffline(true);
  await page.goto(`${pathToFileURL(path)}#example=seawater`);
  assertNear(await objective(page), OPTIMA.seawater);
  assert.match(await download(page, page.getByTestId("export-deck")), /seawater\.zip$/);
});
