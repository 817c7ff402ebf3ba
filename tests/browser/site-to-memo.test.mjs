// The walk of docs/site-walk.md, and the guides off their straight path.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { shows } from "./explore.mjs";
import { answer, apply, guide, settled as guideSettled, handOver, openGuide } from "./guides.mjs";
import {
  accessibilityFindings,
  assertNear,
  button,
  download,
  dropPaths,
  OPTIMA,
  objective,
  openExample,
  PHONE,
  pageTest,
  pickFiles,
  scratchFolder,
  solveWithCommand,
} from "./harness.mjs";
import { conductivity, PIT, toUtm, WELLS, writeSite } from "./made-up-site.mjs";

const CELL = 15;
const DRY_LEVEL = 91;

async function answerLike(page, label, start) {
  const options = await guide(page).getByLabel(label, { exact: true }).locator("option").allInnerTexts();
  await answer(page, { [label]: options.find((option) => option.startsWith(start)) });
}

pageTest("a site's own files become a dewatering design and its memo", async (page, { context }) => {
  await openExample(page, "dewater");
  await dropPaths(page, await writeSite(page, scratchFolder()));
  await shows(guide(page), "Mill Road.png");
  await apply(page, { "Cell size": CELL, Top: 100, "Starting head": 96, "Bottom of layer 1": 70 });
  await shows(guide(page), "conductivity.tif");
  await answerLike(page, "Use as", "Conductivity");
  await apply(page);
  await shows(guide(page), "outlines.geojson");
  await apply(page);
  await shows(guide(page), "wells.csv");
  await answerLike(page, "Its coordinates are in", "The grid's system");
  assert.deepEqual(await accessibilityFindings(page, "dialog[open]"), []);
  await apply(page);
  await button(page, "Pose a common problem").click();
  await apply(page, { Area: "Excavation", "Head at most": DRY_LEVEL });
  await shows(page.locator(".toolbar"), "Optimal");
  const pumping = await objective(page);
  await shows(page.locator(".app-side"), "L/s");

  const saved = await download(page, button(page, "Save"));
  const { flow, management } = JSON.parse(readFileSync(saved, "utf8")).project;
  const columns = flow.grid.column_widths.length;
  assertNear(flow.grid.placement.rotation, 20);
  const sites = management.flow_variables.map(({ cells: [{ cell }] }) => [cell.column, cell.row]);
  assert.deepEqual(
    sites,
    WELLS.map((point) => point.map((metres) => Math.floor(metres / CELL))),
  );
  const centre = (index) => [((index % columns) + 0.5) * CELL, (Math.floor(index / columns) + 0.5) * CELL];
  const conductivities = flow.aquifer.layers[0].horizontal.cells;
  assertNear(conductivities[1234], conductivity(toUtm(centre(1234))[0]), 0.005);

  assertNear(solveWithCommand(saved).objective, pumping);

  const layers = await handOver(page, "GIS layers");
  const isInPit = ([x, y]) => x > PIT.left && x < PIT.right && y > PIT.top && y < PIT.bottom;
  const places = conductivities
    .map((_, index) => centre(index))
    .filter(isInPit)
    .map(toUtm);
  const input = places.map((place) => place.join(" ")).join("\n");
  const found = execFileSync(
    "gdallocationinfo",
    ["-valonly", "-geoloc", `/vsizip/${layers}/head-layer-1.tif`],
    { input },
  );
  const heads = String(found).trim().split("\n").map(Number);
  assert.deepEqual([heads.length, Math.max(...heads)], [77, DRY_LEVEL]);

  const path = await handOver(page, "Memo");
  const memo = await context.newPage();
  await memo.goto(pathToFileURL(path).href);
  for (const text of ["Mill Road", "DW-1", "L/s", "77 cells", "UTM zone 33N"])
    await shows(memo.locator("body"), text);
  assert.equal(await memo.locator("svg image").count(), 1);
});

const TABLE = "Name\tRow\tColumn\tMax rate (gpm)\nNew\t5\t5\t100\n";

pageTest("each dropped file is one undo step, and a double click applies only one", async (page) => {
  await openExample(page, "dewater");
  await pickFiles(page, { "a.csv": TABLE, "b.csv": TABLE.replace("New\t5", "Other\t6"), "c.csv": "nothing" });
  await guideSettled(page);
  await guide(page).locator('[type="submit"]').dblclick();
  await shows(guide(page), "b.csv");
  await guideSettled(page);
  await button(page, "Skip this file").click();
  await shows(guide(page), "This is no table");
  await page.keyboard.press("Escape");
  assert.equal(await button(page, "Undo").getAttribute("title"), "Undo: Add 1 well");
  await button(page, "Undo").click();
  assert.ok(await button(page, "Undo").isDisabled());
  assertNear(await objective(page), OPTIMA.dewater);
});

pageTest(
  "on a phone an area is tapped, a mistyped field keeps its text, and Enter applies",
  async (page) => {
    await openExample(page, "dewater");
    await openGuide(page, "Pose a common problem");
    const level = guide(page).locator('[name="Head at most"]');
    await level.pressSequentially("5o");
    await shows(guide(page), "is not a number");
    await page.keyboard.press("Backspace");
    await page.keyboard.type("2");
    assert.equal(await level.inputValue(), "52");
    for (const [x, y] of [
      [0.4, 0.4],
      [0.6, 0.4],
      [0.5, 0.6],
    ]) {
      await guideSettled(page);
      const { width, height } = await guide(page).locator("svg").boundingBox();
      await guide(page)
        .locator("svg")
        .tap({ position: { x: x * width, y: y * height } });
    }
    await shows(guide(page), "One limit covers");
    assert.ok(await guide(page).evaluate((form) => form.scrollWidth <= form.clientWidth));
    await level.press("Enter");
    await guide(page).waitFor({ state: "detached" });
    await shows(page.locator(".toolbar"), "Optimal");
  },
  { viewport: PHONE, hasTouch: true },
);
