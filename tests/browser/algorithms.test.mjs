import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { explore, fill, selectOnMap, shows } from "./explore.mjs";
import {
  accessibilityFindings,
  assertNear,
  button,
  find,
  LAPTOP,
  OPTIMA,
  objective,
  openExample,
  openTab,
  PHONE,
  pageTest,
  pickFiles,
  placeButton,
  ROOT,
  TABLET,
} from "./harness.mjs";
import { card, press } from "./learning.mjs";

const note = (page) => page.getByTestId("algorithm-note");
const handle = (page, name) => page.getByRole("slider", { name, exact: true });
const reads = async (grip) => Number(await grip.getAttribute("aria-valuenow"));

/** Waits until the toolbar, and so the map, shows the plan with this name and objective. */
async function planOnShow(page, name, text) {
  await shows(page.getByTestId("verdict"), name);
  await shows(page.getByTestId("objective"), text);
}

async function assertBesideMap(page) {
  const [map, view] = [page.getByTestId("map"), page.locator(".explore-view")];
  assert.ok((await map.isVisible()) && (await view.isVisible()));
  const [first, second] = [await map.boundingBox(), await view.boundingBox()];
  for (const box of [first, second]) assert.ok(box.width > 300 && box.height > 120, JSON.stringify(box));
  assert.ok(first.y + first.height <= second.y || second.x + second.width <= first.x);
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
}

/** Drags a handle by so many pixels, with a finger if the device has one. */
async function drag(page, grip, right, down) {
  await grip.scrollIntoViewIfNeeded();
  const box = await grip.boundingBox();
  const at = (share) => ({
    x: box.x + box.width / 2 + share * right,
    y: box.y + box.height / 2 + share * down,
  });
  if (await page.evaluate(() => navigator.maxTouchPoints > 0)) {
    const session = await page.context().newCDPSession(page);
    const touch = (type, touchPoints) => session.send("Input.dispatchTouchEvent", { type, touchPoints });
    await touch("touchStart", [at(0)]);
    for (const share of [0.5, 0.75, 1]) await touch("touchMove", [at(share)]);
    return touch("touchEnd", []);
  }
  await page.mouse.move(at(0).x, at(0).y);
  await page.mouse.down();
  await page.mouse.move(at(1).x, at(1).y, { steps: 4 });
  await page.mouse.up();
}

pageTest("the algorithms wait behind one menu, and share any screen with the map", async (page) => {
  await openExample(page, "dewatermb");
  await placeButton(page, "Explore").click();
  assert.equal(await page.getByRole("tab").count(), 7);
  await shows(await explore(page, "Duality"), "Primal");
  assert.equal(await page.getByRole("tab").count(), 8);
  await find(page, "Focus layout");
  for (const viewport of [LAPTOP, TABLET, PHONE]) {
    await page.setViewportSize(viewport);
    for (const title of ["Simplex", "Duality", "Branching", "Two variables"]) {
      await find(page, title);
      await page.locator(".algorithm, .grips").waitFor();
      await assertBesideMap(page);
    }
  }
});

for (const [device, options] of [
  ["laptop", { viewport: LAPTOP }],
  ["phone", { viewport: PHONE, hasTouch: true, colorScheme: "dark" }],
]) {
  const test = (name, body) => pageTest(`${name}, on a ${device}`, body, options);

  test("a student pivots to the optimum, and is told why a pick is wrong", async (page) => {
    await openExample(page, "dewater");
    await find(page, "Simplex");
    await shows(note(page), "Phase 1: this plan breaks 10 limits");
    await planOnShow(page, "This basis", /^0 ft³/);
    await assertBesideMap(page);
    await button(page, "Enter Q1, at 0").click();
    await button(page, "Stop at b-01 slack").click();
    await shows(note(page), "moved by 2,131 ft³/d. But b-02 is met sooner, at 1,974 ft³/d");
    assert.deepEqual(await accessibilityFindings(page, ".drawer"), []);
    await button(page, "Stop at b-02 slack").click();
    await planOnShow(page, "This basis", /^1,974,/);

    await find(page, "Equations");
    await shows(page.getByTestId("verdict"), "Optimal");
    await find(page, "Simplex");
    await shows(note(page), "Q1 rose by 1,974 ft³/d");
    await button(page, "Step back").click();
    await planOnShow(page, "This basis", /^0 ft³/);
    await button(page, "Pivot").click();
    await shows(note(page), "Q1 rose by 1,974 ft³/d");
    await button(page, "End phase 1").click();
    await button(page, "To the end").click();
    await shows(note(page), "Optimal: no column lowers the objective, which is 2,865,655 ft³");
    await planOnShow(page, "This basis", "2,865,655");
    await button(page, "Enter Q3, at 0").click();
    await shows(note(page), "raises the objective by 15.77: the wrong way");
    await button(page, "Compare rules").click();
    const totals = page.getByTestId("rules").locator("tbody td:nth-child(2)");
    assert.deepEqual(await totals.allInnerTexts(), ["15", "20", "11"]);
  });

  test("the dual has the same objective, and a pair selects its limit", async (page) => {
    await openExample(page, "dewater");
    await find(page, "Duality");
    await shows(page.getByTestId("objectives"), /Minimize.*= 2,865,655 ft³.*Maximize.*= 2,865,655 ft³/);
    const table = page.getByTestId("duality");
    assert.equal(await table.getByText("● tight").count(), 10 + 7 + 7);
    await button(table, "b-10").click();
    await shows(table, "raising it by 1 changes the objective by −51,544");
    await page.locator(".inspector", { hasText: "51,544" }).waitFor({ state: "attached" });
    assert.deepEqual(await accessibilityFindings(page, ".drawer"), []);
  });

  test("a student branches, steps back, and lets the search finish", async (page) => {
    await openExample(page, "dewater");
    await find(page, "Branching");
    await shows(page.locator(".explore-view"), "no binary variable");
    await openExample(page, "dewatermb");
    await find(page, "Branching");
    await planOnShow(page, "Subproblem", "$63,313");
    await page.getByTitle("Branch on BV6").click();
    await shows(note(page), "BV6 is whole already");
    await page.locator(".site.fraction").first().click();
    await shows(note(page), "3 subproblems");
    await button(page, "Step back").click();
    await shows(note(page), "1 subproblem, 1 open");
    await button(page, "To the end").click();
    await shows(note(page), "Optimal: $63,598");
    await planOnShow(page, "Subproblem", "$63,598");
    await page
      .getByRole("button", { name: /Pruned/ })
      .first()
      .click();
    await shows(note(page), "does not beat the best real plan, $63,598");
    assert.deepEqual(await accessibilityFindings(page, ".drawer"), []);
  });

  test("the objective's line slides, and a dragged limit is one undo step", async (page) => {
    await openExample(page, "dewater");
    await find(page, "Two variables");
    const [line, limit] = [handle(page, "The objective's line"), handle(page, "The line of b-03")];
    const reading = page.getByTestId("slice-reading");
    await drag(page, line, 40, -30);
    await shows(reading, "Some meet every limit");
    await shows(page.getByTestId("verdict"), "This plan");
    assert.ok((await reads(line)) > OPTIMA.dewater);
    await line.press("Home");
    await line.press("ArrowDown");
    await shows(reading, "None meets every limit");
    await line.press("ArrowUp");
    await shows(page.getByTestId("verdict"), "Optimal");

    await drag(page, limit, 30, -20);
    await page.locator('.grip[aria-label$="b-03"]:not([aria-valuenow="50"])').waitFor();
    assert.ok((await reads(limit)) < 50 && (await objective(page)) > OPTIMA.dewater + 1);
    await page.keyboard.press("Control+z");
    await page.locator('.grip[aria-label$="b-03"][aria-valuenow="50"]').waitFor();
    assertNear(await objective(page), OPTIMA.dewater);
    await limit.press("Shift+ArrowLeft");
    await page.locator('.grip[aria-label$="b-03"]:not([aria-valuenow="50"])').waitFor();
    assert.ok((await reads(limit)) > 50 && (await objective(page)) < OPTIMA.dewater - 1);
  });
}

pageTest("a changed problem starts the simplex afresh, which proves it infeasible", async (page) => {
  await openExample(page, "dewater");
  await openTab(page, "Simplex");
  await button(page, "Pivot").click();
  await shows(page.getByTestId("pivots"), "1 pivot");
  await selectOnMap(page, 6, 13);
  await fill(page.locator(".app-side"), /^Limit ft/, "-5000");
  await shows(page.getByTestId("pivots"), "0 pivots");
  await button(page, "End phase 1").click();
  await shows(note(page), "Infeasible: no column lowers the shortfall, so b-01 cannot be met");
  await shows(await explore(page, "Duality"), "There is no optimum");
});

pageTest("the picture stays when a limit is dragged until there is no plan", async (page) => {
  const [start] = readFileSync(join(ROOT, "lessons/degeneracy.toml"), "utf8").split("[[step]]");
  await openExample(page, "dewater");
  await pickFiles(page, { "a.toml": `${start}[[step]]\ntext = "Drag."\nshow = "Two variables"` });
  const permit = handle(page, "The line of Permit");
  await drag(page, permit, 0, 50);
  await shows(page.getByTestId("verdict"), "Infeasible");
  await shows(page.getByTestId("slice-reading"), "No plan in this picture");
  await drag(page, permit, 0, -60);
  await shows(page.getByTestId("verdict"), "Optimal");
});

pageTest("pivots outlast a step of a lesson that leaves the problem as it is", async (page) => {
  await page.goto("./#lesson=pivots");
  await button(page, "Pivot").click();
  await fill(card(page), "Your answer", "2131");
  await press(page, "Next");
  await shows(card(page), "2 of 8");
  await planOnShow(page, "This basis", /^2,130,/);
});
