// The memo and the GIS layers, from the page.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { shows } from "./explore.mjs";
import { handOver } from "./guides.mjs";
import {
  accessibilityFindings,
  button,
  download,
  find,
  objective,
  openExample,
  openTab,
  PHONE,
  pageTest,
  pickFiles,
  ROOT,
  runCommand,
  scratchFolder,
} from "./harness.mjs";

const MARKUP = `<img src=x onerror="alert(1)">&amp;`;

/** Opens a saved memo in a tab of its own. */
async function openMemo(context, path) {
  const memo = await context.newPage();
  await memo.goto(pathToFileURL(path).href);
  return memo;
}

/** DEWATER, turned by a right angle and set down in UTM zone 33. */
function placedDewater() {
  const file = JSON.parse(readFileSync(join(ROOT, "page/built-in/dewater.gwm.json"), "utf8"));
  file.version = 2;
  file.project.name = MARKUP;
  file.project.flow.grid.placement = {
    origin: [500_000, 5_400_000],
    rotation: 90,
    crs: { name: "UTM zone 33N", definition: "EPSG:32633" },
    scale: 0.3048,
  };
  return JSON.stringify(file);
}

pageTest("the memo is the command's, prints, and keeps markup as text", async (page, { context }) => {
  const folder = scratchFolder();
  writeFileSync(join(folder, "site.gwm.json"), placedDewater());
  await openExample(page, "supply");
  await pickFiles(page, { "site.gwm.json": placedDewater() });
  await shows(page.getByTestId("rates"), "1,077");
  await objective(page);
  const memo = await openMemo(context, await handOver(page, "Memo"));
  assert.equal(await memo.getByRole("heading", { level: 1 }).innerText(), MARKUP);
  assert.equal(await memo.locator("script, img").count(), 0);
  assert.deepEqual(await accessibilityFindings(memo), []);
  assert.match((await memo.pdf({ format: "A4" })).toString("latin1"), /\/Count [34]\b/);

  runCommand("solve", join(folder, "site.gwm.json"), "--out", folder, "--export", join(folder, "memo.html"));
  const text = await memo.locator("main").innerText();
  assert.match(text, /Pump 4 of the 7 wells/);
  assert.equal(text, await (await openMemo(context, join(folder, "memo.html"))).locator("main").innerText());
});

pageTest("GDAL finds a limit's head in the page's raster", async (page) => {
  await openExample(page, "supply");
  await pickFiles(page, { "site.gwm.json": placedDewater() });
  await shows(page.getByTestId("rates"), "1,077");
  await objective(page);
  await openTab(page, "Report");
  const zip = `/vsizip/${await download(page, button(page, "Save GIS layers"))}`;
  // b-01 binds at 50 ft, 1,250 ft along the rows from the origin and 1,450 ft across them.
  const place = [500_000 - 1450 * 0.3048, 5_400_000 + 1250 * 0.3048].map(String);
  const gdal = (program, ...parts) => execFileSync(program, parts, { encoding: "utf8" });
  assert.equal(
    Number(gdal("gdallocationinfo", "-valonly", "-geoloc", `${zip}/head-layer-1.tif`, ...place)),
    50,
  );
  assert.match(gdal("ogrinfo", "-so", "-al", `${zip}/wells.geojson`), /Feature Count: 7\nExtent: \(14\.99/);
});

pageTest("a plan made by hand is saved as that, and a stale one is not saved", async (page, { context }) => {
  await openExample(page, "dewater");
  await openTab(page, "Beat the optimizer");
  await page.getByLabel("Q1", { exact: true }).fill("500");
  await page.keyboard.press("Tab");
  await shows(page.getByTestId("by-hand"), "500,000");
  const path = await handOver(page, "Memo");
  assert.match(path, /dewater_Your_plan-memo\.html$/);
  const text = await (await openMemo(context, path)).locator("main").textContent();
  assert.match(
    text,
    /Your plan.*only simulated, and do not meet every limit.*500 ft³\/d.*Drawdown at these rates/s,
  );

  await page.bringToFront();
  await openTab(page, "Sensitivity");
  await page.getByLabel("Live").uncheck();
  await page.getByLabel("Project name").fill("changed");
  await page.keyboard.press("Tab");
  await find(page, "memo");
  await shows(page.getByTestId("notice"), "Solve the problem first");
});

pageTest(
  "on a phone, layers of a grid that is not placed come with a warning",
  async (page) => {
    await openExample(page, "dewater");
    assert.match(await handOver(page, "GIS layers"), /dewater-layers\.zip$/);
    await shows(page.getByTestId("notice"), "grid's own coordinates");
  },
  { viewport: PHONE },
);
