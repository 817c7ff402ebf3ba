import assert from "node:assert/strict";
import { cellText, heading, takeTool } from "./editing.mjs";
import { refinedDewater, voronoiProject } from "./grid-decks.mjs";
import {
  assertNear,
  button,
  download,
  objective,
  openExample,
  openTab,
  pageTest,
  pickFiles,
  settled,
  solveWithCommand,
} from "./harness.mjs";
import { planPoint } from "./map.mjs";

async function open(page, files, gridButton) {
  await openExample(page, "supply");
  await pickFiles(page, files);
  await button(page, gridButton).waitFor();
  await settled(page);
}

/** Presses on the first `[east, south]`, and releases on the last. */
async function drag(page, ...points) {
  for (const [place, point] of points.entries()) {
    const { x, y } = await planPoint(page, ...point);
    await page.mouse.move(x, y, { steps: place ? 3 : 1 });
    if (place === 0) await page.mouse.down();
  }
  await page.mouse.up();
}

async function readout(page, point) {
  if (point) {
    const { x, y } = await planPoint(page, ...point);
    await page.mouse.move(x, y);
  }
  await planPoint(page, 0, 0);
  return page.getByTestId("map-readout").innerText();
}

/** Solves, and checks the answer against the command's for the saved project. */
async function solve(page) {
  await page.keyboard.press("Control+Enter");
  const found = await objective(page);
  assertNear(found, solveWithCommand(await download(page, button(page, "Save"))).objective);
  return found;
}

pageTest("a well and a limit are placed on polygons, and the limit sets the rate", async (page) => {
  const files = voronoiProject(18, 12);
  const { cells } = JSON.parse(files["voronoi.gwm.json"]).project.flow.grid.polygons;
  const [well, limit] = [116, 118].map((index) => [cells[index].centre[0], 1200 - cells[index].centre[1]]);
  await open(page, files, "Grid 216");
  await takeTool(page, "Well", null, { "Maximum rate": "1000000" });
  await drag(page, well);
  await takeTool(page, "Limit", null, { Limit: "80" });
  await button(page, "At least").click();
  await drag(page, limit);
  await takeTool(page, "Select");
  const rate = await solve(page);
  assert.ok(rate > 1000 && rate < 1e6, `${rate}`);
  assert.match(await readout(page, limit), /^Cell 119 · Head 80 ft · .*binding/);

  await openTab(page, "Wells");
  assert.equal(await cellText(page, 1, "Cell"), "117");
  assert.equal(await heading(page, "Row").count(), 0);
  await page.getByTestId("map").focus();
  await readout(page, well);
  await page.keyboard.press("ArrowRight");
  assert.match(await readout(page), /^Cell 118 /);
  await openTab(page, "Section and budget");
  await button(page, "North to south").click();
  await page.getByText("Section: north to south through cell 119").first().waitFor();
  await button(page, "Grid 216").click();
  assert.match(await page.getByRole("dialog").innerText(), /polygons, which cannot be changed/);
});

pageTest("a child is drawn in its parent, and takes a well in the sublayer on show", async (page) => {
  await open(page, refinedDewater(), "Grid 20×30");
  const before = await objective(page);
  assert.match(await readout(page, [1050, 450]), /^Row 5, column 11 · Head/);
  assert.match(await readout(page, [1350, 450]), /^Grid 2, layer 1, row 8, column 8 · Head/);
  await button(page, "Next sublayer").click();
  await takeTool(page, "Well", null, { "Unit cost": "0.01" });
  await drag(page, [550, 850]);
  await drag(page, [550, 850], [1350, 450]);
  await openTab(page, "Wells");
  const place = [];
  for (const name of ["Grid", "Layer", "Row", "Column"]) place.push(await cellText(page, 8, name));
  assert.deepEqual(place, ["2", "2", "8", "8"]);
  assert.ok((await solve(page)) < 0.9 * before);
  await takeTool(page, "Select");
  assert.match(await readout(page, [1350, 450]), /^Grid 2, layer 2, row 8, column 8 · Head .* · Q8: [1-9]/);

  await openTab(page, "Section and budget");
  await page.getByText("Section: grid 2, row 8").first().waitFor();
  await openTab(page, "Next well");
  await page.getByText("The best place is").or(page.getByText("No such well")).waitFor();
  assert.match(await readout(page, [1250, 250]), /^Grid 2, .* · Value of a new well/);
});
