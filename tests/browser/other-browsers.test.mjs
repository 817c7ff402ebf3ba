// The main jobs in Firefox and WebKit: solve, draw, paste, save and reload, export.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import { Key } from "selenium-webdriver";
import { assertNear, OPTIMA, solveWithCommand } from "./harness.mjs";
import { HOMEWORK } from "./learning.mjs";
import { cellCentre, DRAWN_MAP } from "./map.mjs";
import { DEWATER_SINGLE_LIMITS, DEWATER_WELLS } from "./map-decks.mjs";
import { otherBrowsersTest } from "./webdriver.mjs";

const NAME = '[aria-label="Project name"]';

/** Waits for an optimum that `isWanted` accepts, and returns it. */
async function optimum(page, isWanted) {
  const read = () => {
    const status = document.querySelector('[data-testid="status"][data-busy="false"]');
    return status?.textContent.includes("Optimal") && status.querySelector("[data-value]")?.dataset.value;
  };
  return page.until("the optimum", async () => {
    const value = Number(await page.driver.executeScript(read));
    return value && isWanted(value) && value;
  });
}

const near = (expected) => (value) => Math.abs(value - expected) <= 1e-5 * expected;

async function stroke(page, ...cells) {
  const map = await page.until("the map", () => page.find(DRAWN_MAP));
  const points = [];
  for (const [row, column] of cells) {
    points.push(await page.driver.executeScript(cellCentre, map, { row, column }));
  }
  await page.drag(...points);
}

const toolField = (label) => `//*[@class="tool-options"]//label[starts-with(., "${label}")]//input`;

otherBrowsersTest("every example is solved, and its map and charts are drawn", async (page) => {
  for (const [id, expected] of Object.entries(OPTIMA)) {
    await page.open(`#example=${id}`);
    await optimum(page, near(expected));
    await page.assertNoFaults();
  }
  const colours = (canvas) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return new Set(new Uint32Array(data.buffer)).size;
  };
  const picture = await page.find('[data-testid="map-picture"]');
  await page.until("a coloured map", async () => (await page.driver.executeScript(colours, picture)) > 100);
  await page.press("Results");
  await page.press("Section and budget");
  await page.shows(".charts-aquifer", "Recharge");
});

otherBrowsersTest("DEWATER is drawn, pasted, reloaded, saved, exported and opened again", async (page) => {
  await page.open();
  await page.press("New");
  await page.shows('[data-testid="verdict"]', "Simulated");
  await page.press("Property");
  await page.fill(toolField("Transmissivity"), "50");
  await page.press("Fill layer");
  await page.press("Boundary");
  await page.fill(toolField("Head"), "80");
  await page.click('button[aria-label="Line"]');
  await stroke(page, [1, 1], [10, 1], [20, 1]);
  await page.press("Well");
  for (const cell of DEWATER_WELLS) await stroke(page, cell);
  await page.shows("#tab-wells", "7");

  const limits = [[6, 13], [6, 15], [6, 17], ...DEWATER_SINGLE_LIMITS];
  await page.copy(
    limits.map((cell, index) => [`b${index}`, "head", 1, ...cell, "le", 50].join("\t")).join("\n"),
  );
  await page.press("Add table");
  await page.click('//button[strong[starts-with(., "Head limits")]]');
  await page.click(".sheet-foot");
  await page.control("v");
  const drawn = await optimum(page, near(OPTIMA.dewater));

  await page.fill(NAME, "Site");
  await page.shows("title", "Site");
  await page.shows('[data-testid="save-state"]', "Saved in this browser");
  await page.reload();
  assertNear(await optimum(page, Boolean), drawn, 1e-9);
  assert.equal(await page.find(NAME).getProperty("value"), "Site");

  await page.press("Export");
  assertNear(solveWithCommand(await page.downloaded(".zip")).objective, drawn);
  await page.click('[aria-label="Save plan as CSV"]');
  assert.match(readFileSync(await page.downloaded(".csv"), "utf8"), /\nQ1,withdrawal,1077\./);
  await page.press("Save");
  const project = await page.downloaded(".gwm.json");
  await page.press("New");
  await page.shows("title", "Untitled");
  await page.find('[data-testid="open-files"]').sendKeys(project);
  await optimum(page, near(drawn));
});

otherBrowsersTest("a drag over a table selects cells and no text, and a cell takes typing", async (page) => {
  await page.open("#example=dewater");
  const before = await optimum(page, Boolean);
  const cell = (row, column) => `[role=row][aria-rowindex="${row + 1}"] > :nth-child(${column})`;
  const middle = async (selector) => {
    const { x, y, width, height } = await page.find(selector).getRect();
    return { x: x + width / 2, y: y + height / 2 };
  };
  await page.drag(await middle(cell(1, 3)), await middle(cell(2, 4)), await middle(cell(3, 5)));
  await page.until("a block of cells", () => page.find(`${cell(2, 4)}.in-block`));
  assert.equal(await page.driver.executeScript(() => getSelection().toString()), "");

  await page.click(cell(1, 4));
  await page.type("3", Key.ENTER);
  await optimum(page, (value) => !near(before)(value));
  await page.control("z");
  await optimum(page, near(before));
});

otherBrowsersTest("an assignment opens from its link, with its formula and its own numbers", async (page) => {
  await page.open(`#assignment=1.${deflateSync(readFileSync(HOMEWORK)).toString("base64url")}`);
  await page.fill('[aria-label="Your name or number"]', "Ada Lovelace");
  await page.shows(".lesson math", "730");
  await page.fill('[aria-label="Your answer"]', "2222");
  await page.shows(".lesson", "Saved.");
  await stroke(page, [13, 16]);
  await page.shows(".inspector h2", "Q7");
});
