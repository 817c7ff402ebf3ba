// Processor time for each frame while a 500 by 500 grid, and then one of 50,000 polygons, is panned, zoomed and painted.
// Usage: node benches/map-frames.mjs     (after a release build of the page; see docs/performance.md)
import { voronoiProject } from "../tests/browser/grid-decks.mjs";
import { button, objective, pageTest, pickFiles, settled } from "../tests/browser/harness.mjs";
import { cellPoint, planPoint } from "../tests/browser/map.mjs";
import { regriddedDewater } from "../tests/browser/map-decks.mjs";

/** @typedef {import("playwright-core").Page} Page */

const SIDE = 500;
const FRAMES = 60;
const DABS = 9;

/**
 * Runs `step` once for each frame, and prints the milliseconds that the page's thread worked.
 * @param {Page} page
 * @param {string} name
 * @param {(frame: number) => Promise<void>} step
 * @param {number} frames
 */
async function measure(page, name, step, frames = FRAMES) {
  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  const clock = async () => {
    await page.evaluate(() => new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn))));
    const { metrics } = await session.send("Performance.getMetrics");
    return ["ScriptDuration", "TaskDuration"].map(
      (wanted) => 1000 * metrics.find((metric) => metric.name === wanted).value,
    );
  };
  const spent = [[], []];
  let before = await clock();
  for (let frame = 0; frame < frames; frame++) {
    await step(frame);
    const after = await clock();
    for (const kind of [0, 1]) spent[kind].push(after[kind] - before[kind]);
    before = after;
  }
  const [script, all] = spent.map((times) => {
    times.sort((first, second) => first - second);
    return `${times[frames >> 1].toFixed(1).padStart(5)} median ${times.at(-1).toFixed(1).padStart(5)} worst`;
  });
  console.log(`${name.padEnd(14)} script ${script}    whole thread ${all}`);
  await session.detach();
}

/** Each opens a model, and returns the point of the screen at which gestures start. */
async function rectangles(page) {
  const sides = Array(SIDE).fill(6);
  await pickFiles(
    page,
    regriddedDewater(sides, sides, (row, column) => [row * 25, column * 16]),
  );
  await page.getByRole("button", { name: `Grid ${SIDE}×${SIDE}` }).waitFor();
  await objective(page);
  return cellPoint(page, 420, 100);
}

async function polygons(page) {
  await pickFiles(page, voronoiProject(250, 200));
  await button(page, "Grid 50000").waitFor();
  await settled(page);
  return planPoint(page, 5000, 16_800);
}

/** @param {Page} page */
async function exercise(page, open) {
  await page.goto("./");
  await objective(page);
  const { x, y } = await open(page);
  await page.getByLabel("Live").uncheck();
  const sweep = (frame) => page.mouse.move(x + 3 * frame + 6, y + 30 * Math.sin(frame / 6));
  const drag = async (name) => {
    await page.mouse.move(x, y);
    await page.mouse.down();
    await measure(page, name, sweep);
    await measure(page, "  release", () => page.mouse.up(), 1);
  };
  const paint = async (name) => {
    await drag(name);
    await measure(page, "  click", (dab) => page.mouse.click(x + 20 * dab, y - 60), DABS);
  };
  await measure(page, "hover", sweep);
  await drag("pan");
  await measure(page, "zoom", (frame) => page.mouse.wheel(0, frame < FRAMES / 2 ? -60 : 60));
  await button(page, "Show the whole grid").click();
  await button(page, "Property").click();
  await page
    .getByLabel(/^Transmissivity/)
    .and(page.locator("input"))
    .fill("500");
  await page.getByLabel("Width in cells").selectOption("25");
  await paint("paint property");
  await button(page, "Boundary").click();
  await paint("paint boundary");
}

for (const open of [rectangles, polygons]) {
  for (const deviceScaleFactor of [1, 2]) {
    const name = `milliseconds for each frame of ${open.name}, at ${deviceScaleFactor} device pixels to the pixel`;
    pageTest(name, (page) => exercise(page, open), { deviceScaleFactor });
  }
}
