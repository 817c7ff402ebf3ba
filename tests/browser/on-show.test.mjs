// One thing is on show, everything agrees with it, and it can be saved as a table.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { stroke, tableCell, typeIn } from "./editing.mjs";
import { curveShows, explore, fill, selectOnMap, shows } from "./explore.mjs";
import { button, download, objective, openExample, openTab, pageTest, settled } from "./harness.mjs";
import { readAt } from "./map.mjs";

const saved = async (page, name) => {
  const path = await download(page, page.getByRole("button", { name }).first());
  return { path, text: readFileSync(path, "utf8") };
};
const mapWords = (page) => page.getByTestId("map-picture").getAttribute("aria-label");

pageTest("the hydrograph follows an iteration, and a plan by hand takes its place", async (page) => {
  await openExample(page, "seawater");
  await openTab(page, "Section and budget");
  await shows(page.getByRole("img", { name: /^Chart: Row/ }), "Head");
  const optimum = await saved(page, /^Save Row .* as CSV/);
  await openTab(page, "Iterations");
  await page.getByRole("slider", { name: "Iteration" }).fill("1");
  await openTab(page, "Section and budget");
  await shows(page.getByRole("img", { name: /^Chart: Row/ }), "Head");
  const first = await saved(page, /^Save Row .* as CSV/);
  assert.notEqual(first.text, optimum.text);
  assert.match((await saved(page, /^Save Section.* as a picture/)).text, /layer 1, period 1, Iteration 1/);

  await explore(page, "Beat the optimizer");
  await shows(page.getByTestId("verdict"), "Your plan");

  await openTab(page, "Iterations");
  await page.getByRole("slider", { name: "Iteration" }).fill("1");
  assert.match((await saved(page, /^Save Step size as a picture/)).text, /Step size – iteration 1 of \d/);
  assert.match((await saved(page, "Save predictions as CSV")).text, /predicted,simulated.*\ngd-01,/s);
  await fill(await explore(page, "Trade-off"), "Plan at", "0.003");
  await shows(page.getByTestId("verdict"), "What if");
  assert.match(await mapWords(page), /What if/);
});

pageTest("every saved chart says what it is of", async (page) => {
  await openExample(page, "dewatermb");
  const picture = async () => (await saved(page, /^Save (?!the map).* as a picture/)).text;
  await openTab(page, "Iterations");
  await page.getByRole("slider", { name: "Subproblem" }).fill("2");
  assert.match(await picture(), /– subproblem 2 of \d+/);
  await openExample(page, "dewater");
  const view = await explore(page, "Trade-off");
  await view.getByLabel("Move", { exact: true }).selectOption("one b-01");
  await curveShows(page, "break point");
  await fill(view, "Plan at", "53");
  assert.match(await picture(), /– trade-off of b-01, What if at 53/);
  await shows(await explore(page, "Two variables"), "feasible");
  assert.match(await picture(), /– the linear program/);
  await page.getByLabel("Live").uncheck();
  await stroke(page, [7, 14], [5, 10]);
  await openTab(page, "Response");
  assert.match(await picture(), /– the linear program\. Out of date/);
});

pageTest("a compared scenario is drawn with its own wells", async (page) => {
  await openExample(page, "dewater");
  const view = await explore(page, "Scenarios");
  const keep = async (name) => {
    await objective(page);
    await fill(view, "Name of the scenario", name);
    await shows(view.getByLabel("Compare"), name);
  };
  await keep("first");
  await stroke(page, [7, 14], [6, 11]);
  await keep("second");
  await stroke(page, [6, 11], [16, 8]);
  await objective(page);
  for (const [from, to, cell] of [
    ["first", "second", [6, 11]],
    ["second", "first", [7, 14]],
  ]) {
    await view.getByLabel("Compare").selectOption({ label: from });
    await view.getByLabel("With").selectOption({ label: to });
    await shows(page.getByTestId("verdict"), "Scenario");
    assert.match(await readAt(page, ...cell), /Q1: /);
    assert.doesNotMatch(await readAt(page, 16, 8), /Q1/);
  }
});

pageTest("results that rest on stand-ins say so everywhere, and are neither saved nor kept", async (page) => {
  await openExample(page, "dewater");
  await button(await explore(page, "Scenarios"), "Keep").click();
  await page.getByTestId("scenario-changes").waitFor();
  await openTab(page, "Wells");
  await typeIn(page, await tableCell(page, 1, "Maximum"), "900");
  await typeIn(page, await tableCell(page, 3, "Row"), "l5");
  await objective(page);
  assert.match(await mapWords(page), /Stand-in values/);
  await shows(page.getByTestId("rates"), "Stand-in values");

  const downloads = [];
  page.on("download", (file) => downloads.push(file.suggestedFilename()));
  for (const [tab, ...names] of [
    ["Sensitivity", "Save plan as CSV", "Save prices as CSV"],
    ["Report", "Save memo", "Save GIS layers", "Save report", "Save all outputs", "Save workbook"],
    ["Scenarios", "Keep", "Save as CSV"],
    ["Response", /^Save Response.* as CSV/],
  ]) {
    await openTab(page, tab);
    await page.getByTestId("stand-in-note").getByText("1 cell still to correct").waitFor();
    for (const name of names) {
      await button(page, name).click();
      await shows(page.getByTestId("notice"), "rests on stand-ins");
      await button(page, "Dismiss").click();
    }
  }
  assert.match((await saved(page, /^Save Response.* as a picture/)).text, /Stand-in values/);
  assert.equal(downloads.length, 1);
  assert.equal(await (await explore(page, "Scenarios")).getByLabel("Compare").locator("option").count(), 2);
  await button(page, "Show which").click();
  await shows(page.getByTestId("problems"), "l5");
});

pageTest(
  "a trade-off's plan is judged by its own limits, and a range without plans says so",
  async (page) => {
    await openExample(page, "dewater");
    const view = await explore(page, "Trade-off");
    await view.getByLabel("Move", { exact: true }).selectOption("kind head");
    await fill(view, "Plan at", "53");
    await shows(page.getByTestId("verdict"), "What if");
    assert.match(await mapWords(page), /binding limit/);
    assert.doesNotMatch(await mapWords(page), /broken/);
    await fill(view, "From", "-9000");
    await fill(view, "To", "-8000");
    await shows(view, "There is no plan anywhere from -9,000 to -8,000");
  },
);

pageTest("with Live off, Explore withdraws what no longer holds", async (page) => {
  await openExample(page, "dewater");
  await explore(page, "Next well");
  await shows(page.getByTestId("next-well-note"), "The best place");
  await page.getByLabel("Live").uncheck();
  await button(page, "Add a well there").click();
  await page.getByTestId("explore-stale").waitFor();
  assert.ok(await page.getByTestId("next-well-note").isHidden());
  await button(page, "Solve again").click();
  await page.getByTestId("next-well-note").waitFor();
});

pageTest("the map of a new well can be chosen again, and outlasts its limit", async (page) => {
  await openExample(page, "dewater");
  await selectOnMap(page, 6, 13);
  await explore(page, "Next well");
  const [topic, chosen] = [page.locator(".map-topic"), page.locator(".map-topic option:checked")];
  await shows(topic, "Response of b-01");
  await topic.selectOption({ label: "Drawdown" });
  await topic.selectOption("overlay");
  assert.match(await mapWords(page), /Response of b-01/);
  await page.getByTestId("map").press("Delete");
  await shows(topic, "Value of a new well");
  assert.equal(await chosen.innerText(), "Value of a new well");
});

pageTest("the optimum's own rates match it by hand, and a miss has its size", async (page) => {
  await openExample(page, "dewater");
  const bars = await page.getByTestId("rates").locator(".bar").allInnerTexts();
  const view = await explore(page, "Beat the optimizer");
  await shows(page.getByTestId("by-hand"), /It breaks b-01 by [\d.]+ ft/);
  for (const [name, rate] of bars.map((bar) => bar.trim().split(/\s+/))) {
    await fill(view, name, rate.replace(",", ""));
  }
  await button(view, "Reveal the optimum").click();
  await shows(page.getByTestId("by-hand"), "You matched it");
});

pageTest("the plan, the prices, a chart and the workbook are saved", async (page) => {
  await openExample(page, "dewatermb");
  await shows(page.getByTestId("rates"), /Sites built: Q\d/);
  assert.match((await saved(page, "Save plan as CSV")).text, /^\ufeffname,kind,value.*\nQ1,withdrawal,\d/);
  await openTab(page, "Sensitivity");
  assert.match((await saved(page, "Save prices as CSV")).text, /shadow price.*\nb-01,/);
  await openTab(page, "Response");
  assert.match((await saved(page, /^Save Response.* as CSV/)).text, /well,b-01.*\nQ1,-0\.\d/);
  await openTab(page, "Report");
  await settled(page);
  const workbook = await saved(page, "Save workbook");
  assert.ok(workbook.path.endsWith(".xlsx") && workbook.text.includes("xl/worksheets/sheet5.xml"));
});
