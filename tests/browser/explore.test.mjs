// The what-if views, each against an answer found another way.
import assert from "node:assert/strict";
import { stroke } from "./editing.mjs";
import { curveShows, explore, fill, selectOnMap, shows } from "./explore.mjs";
import {
  accessibilityFindings,
  assertNear,
  button,
  leaveFocus,
  OPTIMA,
  objective,
  openExample,
  pageTest,
  settled,
} from "./harness.mjs";
import { openOldLesson } from "./learning.mjs";

pageTest("the trade-off curve gives the report's yields, and a click shows that plan", async (page) => {
  await openExample(page, "seawater");
  const view = await explore(page, "Trade-off");
  await view.getByLabel("Move", { exact: true }).selectOption("kind gradient");
  await fill(view, "From", "0.00375");
  await fill(view, "To", "0.00425");
  await curveShows(page, "Click the curve");

  await view.getByRole("img", { name: /^Chart/ }).click();
  await shows(page.getByTestId("verdict"), "What if");
  await fill(view, "Plan at", "0.00425");
  await shows(page.getByTestId("tradeoff-note"), "10,666");
  await shows(page.getByTestId("objective"), "10,666");
  await button(view, "Use this limit").click();
  await shows(page.getByTestId("verdict"), "Optimal");
  assertNear(await objective(page), 10_666, 1e-4);
});

pageTest("the curve marks its break points, and where the problem turns infeasible", async (page) => {
  await openExample(page, "dewater");
  await selectOnMap(page, 6, 13);
  const view = await explore(page, "Trade-off");
  await fill(view, "From", "49");
  await fill(view, "To", "53.3");
  // The published range of b-01 ends at 49.477 and 53.228.
  await curveShows(page, "2 break points");
  await fill(view, "From", "-5000");
  await shows(page.getByTestId("tradeoff-note"), "Infeasible below");
});

pageTest("a well put where the map says improves the plan, and a click adds one", async (page) => {
  await openExample(page, "dewater");
  const view = await explore(page, "Next well");
  await shows(page.getByTestId("next-well-note"), "The best place is layer 1");
  assert.equal(await page.locator(".map-topic option:checked").innerText(), "Value of a new well");
  await button(view, "Add a well there").click();
  await shows(page.getByTestId("rates"), "Q8");
  assert.ok((await objective(page)) < 0.99 * OPTIMA.dewater);
  await stroke(page, [3, 5]);
  await shows(page.getByTestId("rates"), "Q9");
});

pageTest("a depletion limit has a capture map, which leaves with its view", async (page) => {
  await openExample(page, "supply");
  const view = await explore(page, "Next well");
  await view.getByLabel("Effect on").selectOption("S02.11");
  await shows(page.locator(".map-topic"), "Capture at S02.11");
  await explore(page, "Equations");
  await page.locator(".map-topic", { hasNotText: "Capture" }).waitFor();
});

pageTest("a plan made by hand is costed, checked, and then measured against the optimum", async (page) => {
  await openExample(page, "dewater");
  const view = await explore(page, "Beat the optimizer");
  const card = page.getByTestId("by-hand");
  await shows(card, "It breaks b-01");
  await fill(view, "Q5", "4000");
  await shows(card, "It meets every limit");
  await shows(page.getByTestId("objective"), "4,000,000");
  assert.ok(!(await page.locator("body").innerText()).includes("2,865,655"));
  await button(view, "Reveal the optimum").click();
  await shows(card, "The optimum is 2,865,655 ft³. Yours is 1,134,345 ft³ behind");
  await explore(page, "Equations");
  await shows(page.getByTestId("verdict"), "Optimal");
});

pageTest("two variables show the feasible region, and the program is written out", async (page) => {
  await openExample(page, "dewatermb");
  const view = await explore(page, "Two variables");
  await view.getByLabel("Up", { exact: true }).selectOption("Q7");
  await shows(view.getByRole("img", { name: "Q7" }), "feasible");
  await explore(page, "Equations");
  await shows(page.getByTestId("equations"), "BV1 + BV2 + BV3 + BV4 + BV5 + BV6 + BV7 ≥ 3");

  await openOldLesson(page, "two-wells");
  await shows(page.getByTestId("slice-note"), "The simplex method starts with both off");
  await shows(page.locator(".explore-view"), "simplex path");
});

pageTest("a scenario is kept, compared, found after a reload, and gone back to", async (page) => {
  await openExample(page, "dewater");
  let view = await explore(page, "Scenarios");
  await view.getByLabel("Name of the scenario").fill("<b>first</b>");
  await button(view, "Keep").click();
  await shows(page.getByTestId("scenario-changes"), "Nothing differs yet");
  await selectOnMap(page, 6, 13);
  await fill(page.locator(".app-side"), /^Limit ft/, "52");

  for (const reloaded of [false, true]) {
    if (reloaded) {
      await shows(page.getByTestId("save-state"), "Saved in this browser");
      await page.reload();
      await settled(page);
      view = await explore(page, "Scenarios");
    }
    await shows(page.getByTestId("scenario-changes"), "b-01: limit from 50 to 52.");
    // Twice the published shadow price of 27,273.
    await shows(page.getByTestId("scenario-objective"), /54,54\d ft³ less/);
    await shows(page.getByTestId("scenario-rates"), "Q1");
    await shows(page.locator(".map-topic"), "Change of head");
    await shows(view.getByLabel("Compare"), "<b>first</b>");
  }
  await button(view, "Go back to it").click();
  await shows(page.getByTestId("scenario-changes"), "Nothing differs yet");
  assertNear(await objective(page), OPTIMA.dewater);
  await button(view, "Delete it").click();
  await shows(view, "Keep this result");
});

for (const colorScheme of ["light", "dark"]) {
  const views = {
    "Trade-off": "break point",
    "Next well": "best place",
    "Beat the optimizer": "It breaks",
    Scenarios: "Keep this result",
    "Two variables": "feasible",
    Equations: "subject to",
  };
  const check = async (page) => {
    await openOldLesson(page, "shadow-prices");
    await shows(page.getByTestId("lesson"), "1 of 3");
    assert.deepEqual(await accessibilityFindings(page), [], "the focus layout");
    await leaveFocus(page);
    for (const [title, text] of Object.entries(views)) {
      await shows(await explore(page, title), text);
      assert.deepEqual(await accessibilityFindings(page, ".drawer, .lesson"), [], title);
    }
    for (const dialog of ["Learn", "Share"]) {
      await button(page, dialog).click();
      await page.getByRole("dialog").waitFor();
      assert.deepEqual(await accessibilityFindings(page, "dialog"), [], dialog);
      await page.keyboard.press("Escape");
    }
  };
  pageTest(`what-if views and lessons pass axe-core in the ${colorScheme} theme`, check, { colorScheme });
}
