// Shapefiles and rasters that GDAL writes, dropped on the page.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { newModel } from "./editing.mjs";
import {
  accessibilityFindings,
  button,
  dropPaths,
  PHONE,
  pageTest,
  pickFiles,
  scratchFolder,
} from "./harness.mjs";

const [WEST, SOUTH] = [600_000, 5_300_000];

function polygon(name, [left, bottom, right, top]) {
  const corners = [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
    [left, bottom],
  ];
  const coordinates = [corners.map(([x, y]) => [WEST + x, SOUTH + y])];
  return { type: "Feature", properties: { name }, geometry: { type: "Polygon", coordinates } };
}

/** Outlines in UTM as a zipped shapefile, and a surface in degrees that falls short of the east. */
function siteFiles() {
  const folder = scratchFolder();
  const gdal = (line) => execFileSync(line.split(" ")[0], line.split(" ").slice(1), { cwd: folder });
  const features = [polygon("Site", [-440, -240, 440, 240]), polygon("<b>Pit</b>", [-60, -60, 60, 60])];
  writeFileSync(join(folder, "site.geojson"), JSON.stringify({ type: "FeatureCollection", features }));
  gdal("ogr2ogr -a_srs EPSG:32633 site.shp.zip site.geojson");
  const row = Array.from({ length: 18 }, (_, column) => 40 + column).join(" ");
  const header = `ncols 18\nnrows 20\nxllcorner ${WEST - 600}\nyllcorner ${SOUTH - 500}\ncellsize 50\n`;
  writeFileSync(join(folder, "top.asc"), header + `${row}\n`.repeat(20));
  gdal("gdalwarp -s_srs EPSG:32633 -t_srs EPSG:4326 -dstnodata -1 -co COMPRESS=LZW top.asc top.tif");
  return { outlines: join(folder, "site.shp.zip"), surface: join(folder, "top.tif") };
}

const field = (page, label) => page.locator(`.guide [name="${label}"]`);
const says = (page, text) => page.locator(".guide").getByText(text).first().waitFor();

async function apply(page) {
  await page.locator(".guide[aria-busy=false]").waitFor();
  await button(page, "Apply").click();
  await page.locator(".guide").waitFor({ state: "hidden" });
}

pageTest("a shapefile places the grid and gives a limit, and a raster gives the top", async (page) => {
  const { outlines, surface } = siteFiles();
  await newModel(page);
  await dropPaths(page, [outlines]);
  await says(page, "It holds 2 polygons.");
  assert.ok(await button(page, "Apply").isDisabled());
  await field(page, "The grid is not placed yet").selectOption("Centre the grid on this data");
  await field(page, "Features").selectOption("<b>Pit</b>");
  await field(page, "Use as").selectOption("Limits on head");
  await field(page, "Limit").fill("55");
  await says(page, "It adds 1 limit, held in 16 cells.");
  assert.deepEqual(await accessibilityFindings(page, ".guide"), []);
  await apply(page);

  await dropPaths(page, [surface]);
  await says(page, "It is reprojected from WGS 84");
  await field(page, "Use as").selectOption("Top");
  await field(page, "Multiply by").fill("-1");
  await says(page, "The raster has no data for");
  await field(page, "Cells without data").selectOption("Fill from the nearest cells");
  await says(page, "This would put the bottom above the top in 600 active cells.");
  await field(page, "Multiply by").fill("3.28");
  await says(page, /Top will be from 1[34]\d/);
  await apply(page);
  for (const step of ["Set top from a raster", "Add site.shp"]) {
    assert.match(await button(page, "Undo").getAttribute("title"), new RegExp(step, "i"));
    await button(page, "Undo").click();
  }
  assert.ok(await button(page, "Undo").isDisabled());
});

pageTest(
  "a damaged file is named with its fault, and the next one follows",
  async (page) => {
    const whole = readFileSync(siteFiles().surface);
    await newModel(page);
    await pickFiles(page, { "cut.tif": whole.subarray(0, whole.length - 20), "top.tif": whole });
    await says(page, "cut.tif: the TIFF is damaged or cut short");
    await button(page, "Skip this file").click();
    await field(page, "The grid is not placed yet").selectOption("Centre the grid on this data");
    assert.equal(await field(page, "System of the grid").inputValue(), "EPSG:32633");
    await field(page, "Use as").selectOption("Conductivity");
    await says(page, "multiplied by its cell's present thickness");
    assert.ok(await page.locator(".guide").evaluate((guide) => guide.scrollWidth <= guide.clientWidth));
  },
  { viewport: PHONE },
);
