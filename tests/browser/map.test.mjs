import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import {
  accessibilityFindings,
  button,
  download,
  exampleFiles,
  objective,
  openExample,
  pageTest,
  pickFiles,
  settled,
  TABLET,
} from "./harness.mjs";
import { cellPoint, readAt } from "./map.mjs";
import { regriddedDewater } from "./map-decks.mjs";

const summary = (page) => page.getByTestId("map-picture").getAttribute("aria-label");
const scale = async (page) => Number(await page.getByTestId("map").getAttribute("data-scale"));
const show = (page, label) => page.getByLabel("Show on the map").selectOption({ label });

/** The picture's red, green and blue at the centre of a cell. */
async function colourAt(page, row, column) {
  return page.getByTestId("map-picture").evaluate(
    (canvas, { x, y }) => {
      const box = canvas.getBoundingClientRect();
      const copy = new OffscreenCanvas(1, 1).getContext("2d");
      copy.drawImage(
        canvas,
        Math.round((box.left - x) * devicePixelRatio),
        Math.round((box.top - y) * devicePixelRatio),
      );
      return [...copy.getImageData(0, 0, 1, 1).data.slice(0, 3)];
    },
    await cellPoint(page, row, column),
  );
}

const saturation = (colour) => Math.max(...colour) - Math.min(...colour);

async function openFiles(page, files) {
  await openExample(page, "supply");
  await pickFiles(page, files);
  await button(page, "Next period").waitFor({ state: "detached" });
  return settled(page);
}

async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

pageTest("heads, drawdown, properties, wells and limits can be read under the pointer", async (page) => {
  await openExample(page, "dewater");
  assert.match(await summary(page), /^Head from 4\d\.\d+ ft to 80 ft\. 4 pumping wells\. 4 binding limits$/);
  assert.equal(await readAt(page, 3, 1), "Row 3, column 1 · Head 80 ft · Constant head");
  assert.equal(await readAt(page, 6, 13), "Row 6, column 13 · Head 50 ft · b-01: head ≤ 50 ft, binding");
  assert.match(await readAt(page, 7, 14), /Q1: 1,077 ft³\/d$/);
  await show(page, "Drawdown");
  // Without pumping the head falls evenly, to 80 - 20 × 12 / 29 in column 13.
  assert.match(await readAt(page, 6, 13), /Drawdown 21\.72 ft/);
  await show(page, "Transmissivity");
  assert.match(await readAt(page, 2, 2), /Transmissivity 50 ft²\/d/);
});

pageTest("layers, periods and streams", async (page) => {
  await openExample(page, "seawater");
  await page.getByRole("button", { name: /^\d+ binding in layer 2$/ }).click();
  assert.match(await readAt(page, 3, 28), /gd-04: gradient ≥ 0\.00375/);
  assert.match(await summary(page), /Layer 2/);
  await openExample(page, "supply");
  await page.getByRole("slider", { name: "Period" }).fill("7");
  await show(page, "Depletion");
  await cellPoint(page, 1, 1);
  assert.match(await summary(page), /^Depletion from .* ft³\/d\. End of period 7/);
  assert.deepEqual(await accessibilityFindings(page, ".map"), []);
});

pageTest("every reach of a junction is read, each with its own flow", async (page) => {
  await openExample(page, "supply");
  await show(page, "Streamflow");
  const readings = [...(await readAt(page, 14, 22)).matchAll(/Streamflow ([\d,]+) \S+ · Stream ([^·]+)/g)];
  assert.equal(new Set(readings.map(([, , reach]) => reach)).size, 3, await readAt(page, 14, 22));
  assert.equal(new Set(readings.map(([, flow]) => flow)).size, 3);
});

pageTest("an uneven grid is drawn and read to scale", async (page) => {
  const widths = Array.from({ length: 30 }, (_, column) => (column < 5 ? 400 : 40));
  await openFiles(page, regriddedDewater(widths, Array(20).fill(100)));
  const [first, second, tenth, eleventh] = await Promise.all(
    [1, 2, 10, 11].map((column) => cellPoint(page, 18, column)),
  );
  assert.ok(Math.abs((second.x - first.x) / (eleventh.x - tenth.x) - 10) < 1e-6);
  assert.match(await readAt(page, 18, 10), /^Row 18, column 10 /);
  const [high, low] = [await colourAt(page, 1, 2), await colourAt(page, 1, 20)];
  assert.ok(high[1] > low[1] + 30, `${high} is not lighter than ${low}`);
});

pageTest("the mouse pans and zooms about the pointer", async (page) => {
  await openExample(page, "dewater");
  const [whole, start] = [await scale(page), await cellPoint(page, 17, 5)];
  await page.mouse.move(start.x, start.y);
  await page.mouse.wheel(0, -200);
  await page.mouse.down();
  await page.mouse.move(start.x + 80, start.y - 50, { steps: 3 });
  await page.mouse.up();
  const end = await cellPoint(page, 17, 5);
  assert.ok((await scale(page)) > 1.2 * whole);
  assert.ok(Math.hypot(end.x - start.x - 80, end.y - start.y + 50) < 1);
  await button(page, "Show the whole grid").click();
  assert.deepEqual(await cellPoint(page, 17, 5), start);
});

pageTest(
  "two fingers zoom, and draw nothing",
  async (page, { context }) => {
    await openExample(page, "dewater");
    await button(page, "Well").click();
    const [whole, { x, y }] = [await scale(page), await cellPoint(page, 17, 10)];
    const session = await context.newCDPSession(page);
    for (const [type, spread] of [
      ["touchStart", 30],
      ["touchMove", 45],
      ["touchMove", 60],
      ["touchEnd", 0],
    ]) {
      const touchPoints = spread ? [-1, 1].map((side) => ({ id: side + 1, x: x + side * spread, y })) : [];
      await session.send("Input.dispatchTouchEvent", { type, touchPoints });
      await cellPoint(page, 17, 10);
    }
    assert.ok(Math.abs((await scale(page)) / whole - 2) < 0.01);
    assert.ok(await page.getByRole("button", { name: /^Undo/ }).isDisabled());
  },
  { viewport: TABLET, hasTouch: true },
);

pageTest("the keyboard pans, zooms, places a well, paints and cancels", async (page) => {
  const optimum = await openExample(page, "dewater");
  const [map, whole] = [page.getByTestId("map"), await scale(page)];
  await map.focus();
  await press(page, "+");
  const before = await cellPoint(page, 1, 1);
  await press(page, "Shift+ArrowRight");
  assert.ok((await cellPoint(page, 1, 1)).x < before.x - 50 && (await scale(page)) > whole);
  await button(page, "Well").press("Enter");
  await map.focus();
  await press(
    page,
    "0",
    "Home",
    "Control+ArrowRight",
    "ArrowRight",
    "ArrowRight",
    ...Array(5).fill("ArrowDown"),
    "Enter",
  );
  await page
    .getByTestId("map-readout")
    .getByText(/^Row 6, column 13 /)
    .waitFor();
  assert.ok((await objective(page)) < optimum);
  await button(page, "Boundary").press("Enter");
  await map.focus();
  await press(page, "Home", "ArrowRight", "Space", "ArrowRight", "ArrowRight", "Space");
  await press(page, "ArrowDown", "Space", "ArrowDown", "Escape");
  assert.match(await readAt(page, 1, 3), /Constant head/);
  assert.doesNotMatch(await readAt(page, 2, 4), /Constant head/);
});

pageTest("a painted property is shown, and a stale result is grey", async (page) => {
  await openExample(page, "dewater");
  assert.ok(saturation(await colourAt(page, 19, 4)) > 60);
  await page.getByLabel("Live").uncheck();
  await button(page, "Property").click();
  await page
    .getByLabel(/^Transmissivity/)
    .and(page.locator("input"))
    .fill("500");
  const { x, y } = await cellPoint(page, 3, 5);
  await page.mouse.click(x, y);
  assert.notDeepEqual(await colourAt(page, 3, 5), await colourAt(page, 3, 6));
  assert.match(await summary(page), /^Transmissivity from 50 ft²\/d to 500 ft²\/d/);
  await button(page, "Select").click();
  await page.getByTestId("map-caveat").getByText("Result out of date").waitFor();
  assert.ok(saturation(await colourAt(page, 19, 4)) < 12);
});

pageTest("the members of a conflict are lit, and names stay text", async (page) => {
  const files = exampleFiles("dewater");
  files["dewater.hedcon"] = files["dewater.hedcon"].replace(/^b-01 .*$/m, "<b>x</b> 1 6 13 GE 79 1");
  assert.equal(await openFiles(page, files), "Infeasible");
  assert.match(await summary(page), /conflicting item/);
  assert.match(await readAt(page, 6, 13), /<b>x<\/b>: head ≥ 79 ft.*, in conflict/);
});

pageTest(
  "the map is sharp on a dense screen, follows the theme, and saves as a picture",
  async (page) => {
    await openExample(page, "dewater");
    const picture = page.getByTestId("map-picture");
    const margin = await colourAt(page, 1, 1).then(() =>
      picture.evaluate((canvas) => canvas.getContext("2d").getImageData(2, 2, 1, 1).data[1]),
    );
    const [pixels, shown] = await picture.evaluate((canvas) => [canvas.width, canvas.clientWidth]);
    assert.ok(margin < 60);
    assert.equal(pixels, 2 * shown);
    const path = await download(page, button(page, "Save the map as a picture"));
    const file = readFileSync(path);
    assert.match(path, /dewater_Head\.png$/);
    assert.deepEqual([file.toString("latin1", 1, 4), file.readUInt32BE(16)], ["PNG", pixels]);
  },
  { deviceScaleFactor: 2, colorScheme: "dark" },
);

pageTest("many changes in one frame cause one redraw", async (page) => {
  await openExample(page, "dewater");
  await cellPoint(page, 1, 1);
  const redraws = await page.getByTestId("map").evaluate(async (canvas) => {
    const frame = () => new Promise(requestAnimationFrame);
    const context = canvas.previousElementSibling.getContext("2d");
    let count = 0;
    await frame();
    context.putImageData = () => count++;
    for (let turn = 0; turn < 5; turn++) {
      canvas.dispatchEvent(new WheelEvent("wheel", { deltaY: -20 }));
      for (let wait = 0; wait < 20; wait++) await null;
    }
    await frame().then(frame);
    return count;
  });
  assert.equal(redraws, 1);
});
