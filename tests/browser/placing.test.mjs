// A grid on its site: an image under the map, coordinates, and the guides that place, fit and refine.
import assert from "node:assert/strict";
import { cellText, tableCell, takeTool, typeIn } from "./editing.mjs";
import { answer, apply, guide, settled as guideSettled, openGuide } from "./guides.mjs";
import {
  accessibilityFindings,
  button,
  objective,
  openExample,
  openTab,
  pageTest,
  pickFiles,
  settled,
} from "./harness.mjs";
import { cellPoint, planPoint, readAt } from "./map.mjs";

/** 400 by 300 pixels, white, with a red square about the pixel 100, 100. */
async function sitePlan(page) {
  const url = await page.evaluate(() => {
    const canvas = Object.assign(document.createElement("canvas"), { width: 400, height: 300 });
    const context = canvas.getContext("2d");
    context.fillStyle = "white";
    context.fillRect(0, 0, 400, 300);
    context.fillStyle = "red";
    context.fillRect(80, 80, 40, 40);
    return canvas.toDataURL();
  });
  return Buffer.from(url.split(",")[1], "base64");
}

/** Pixels of 2.5 m, turned by the angle whose sine is 0.6, from a corner at 500000, 5600000. */
const WORLD_FILE = "2\n1.5\n1.5\n-2\n500001.75\n5599999.75\n";

/** Whether the map is redder at the first point of the plan than at the second. */
async function showsRed(page, red, white) {
  const green = async ([east, south]) =>
    page.getByTestId("map-picture").evaluate(
      (canvas, { x, y }) => {
        const box = canvas.getBoundingClientRect();
        return canvas.getContext("2d").getImageData(x - box.left, y - box.top, 1, 1).data[1];
      },
      await planPoint(page, east, south),
    );
  return (await green(white)) - (await green(red)) > 80;
}

async function untilRed(page, red, white) {
  for (let tries = 0; !(await showsRed(page, red, white)); tries++) {
    assert.ok(tries < 200, "the backdrop is not where it belongs");
    await page.waitForTimeout(50);
  }
}

pageTest("an image with a world file becomes a model that is placed, refined and kept", async (page) => {
  await openExample(page, "dewater");
  await pickFiles(page, { "plan.png": await sitePlan(page), "plan.pgw": WORLD_FILE });
  await guideSettled(page);
  assert.ok(await guide(page).locator('[type="submit"]').isDisabled());
  await answer(page, {
    "Which coordinates is it in?": "A system that I will name",
    "EPSG code, PROJ string or WKT": 32633,
  });
  assert.deepEqual(await accessibilityFindings(page, "dialog[open]"), []);
  await apply(page, { "Cell size": 50 });
  await settled(page);
  const [red, white] = [
    [225, 225],
    [625, 525],
  ];
  await untilRed(page, red, white);
  await button(page, "Site").click();
  assert.ok(!(await showsRed(page, red, white)));
  await button(page, "Site").click();

  const [, x, y] = (await readAt(page, 5, 5)).match(/X ([\d.]+), Y ([\d.]+)/);
  assert.ok(Math.hypot(x - 500_315, y - 5_599_955) < 5, `${x}, ${y}`);
  await takeTool(page, "Well");
  const point = await cellPoint(page, 8, 10);
  await page.mouse.click(point.x, point.y);
  await openTab(page, "Wells");
  assert.deepEqual([await cellText(page, 1, "X"), await cellText(page, 1, "Y")], ["500605", "5599985"]);
  await typeIn(page, await tableCell(page, 1, "X"), "500675");
  assert.deepEqual([await cellText(page, 1, "Row"), await cellText(page, 1, "Column")], ["9", "11"]);

  await openGuide(page, "Refine around the wells");
  await apply(page, { "Largest cell at a well": 5 });
  assert.deepEqual([await cellText(page, 1, "X"), await cellText(page, 1, "Y")], ["500675", "5599975"]);
  assert.ok(Number(await cellText(page, 1, "Row")) > 9);
  await objective(page);

  await page.getByText("Saved in this browser").first().waitFor();
  await page.reload();
  await settled(page);
  await untilRed(page, red, white);
  await openGuide(page, "Place the grid");
  await apply(page, { "Backdrop: plan.png": false });
  assert.equal(await button(page, "Site").count(), 0);
});

pageTest("two clicked points place an image", async (page) => {
  await openExample(page, "dewater");
  await pickFiles(page, { "scan.png": await sitePlan(page) });
  await guideSettled(page);
  for (const [across, down] of [
    [0.25, 1 / 3],
    [0.75, 1 / 3],
  ]) {
    const box = await guide(page).locator("svg[name] image").boundingBox();
    await page.mouse.click(box.x + across * box.width, box.y + down * box.height);
    await guideSettled(page);
  }
  await apply(page, {
    "X of A": 1000,
    "Y of A": 2000,
    "X of B": 1400,
    "Y of B": 2000,
    "Which coordinates is it in?": "The site's own, with no projection",
    "Cell size": 40,
  });
  await settled(page);
  await untilRed(page, [180, 180], [500, 420]);
  const [, x, y] = (await readAt(page, 5, 5)).match(/X ([\d.]+), Y ([\d.]+)/);
  assert.ok(Math.hypot(x - 980, y - 2020) < 6, `${x}, ${y}`);
});
