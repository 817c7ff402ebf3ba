// Rates in a chosen unit, and the cost of energy.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { cellText, heading, tableCell, takeTool, tools, typeIn } from "./editing.mjs";
import { apply, settled as guideSettled, openGuide } from "./guides.mjs";
import {
  assertNear,
  button,
  download,
  find,
  OPTIMA,
  objective,
  openExample,
  openTab,
  pageTest,
  settled,
  solveWithCommand,
} from "./harness.mjs";

const LITRES = "L/s: litres a second";
const LITRE_A_SECOND = 86.4 / 0.3048 ** 3;

const shown = (text) => Number(text.replace(/[^\d.e-]/g, ""));

pageTest("rates are shown and typed in the unit that is chosen beside them", async (page) => {
  await openExample(page, "dewater");
  const rates = page.getByTestId("rates");
  await rates.getByTitle("Choose the unit of rates").click();
  await apply(page, { "Rates in": LITRES });
  assertNear(await objective(page), OPTIMA.dewater);
  assert.match(await rates.innerText(), /0\.9392 L\/s withdrawn/);
  assert.match(await heading(page, "Maximum").innerText(), /L\/s/);
  assertNear(shown(await cellText(page, 1, "Maximum")), 20_000 / LITRE_A_SECOND, 1e-6);

  await typeIn(page, await tableCell(page, 1, "Maximum"), "0.3");
  await typeIn(page, await tableCell(page, 2, "Maximum"), "864 m3/d");
  await settled(page);
  const typed = [
    cellText(page, 1, "Maximum"),
    cellText(page, 2, "Maximum"),
    cellText(page, 1, "Optimal rate"),
  ];
  assert.deepEqual(await Promise.all(typed), ["0.3", "10", "0.3"]);
  const plan = await download(page, button(page, "Save plan as CSV"));
  assert.match(readFileSync(plan, "utf8"), /Q1,withdrawal,0\.3,L\/s,0,0\.3,/);

  await find(page, "Q1");
  assert.match(await page.getByTestId("price-sentence").innerText(), /per L\/s/);
  await page.getByRole("slider", { name: "Maximum of Q1" }).press("ArrowLeft");
  assert.equal(await cellText(page, 1, "Maximum"), "0.295");
  await takeTool(page, "Well");
  assert.equal(await tools(page).getByRole("textbox", { name: "Maximum rate L/s" }).inputValue(), "7");
});

pageTest("energy becomes the cost of a plan, as the command has it", async (page) => {
  await openExample(page, "dewater");
  const rates = page.getByTestId("rates");
  assert.doesNotMatch(await rates.innerText(), /kWh/);
  await openTab(page, "Objective");
  await button(page, "Energy cost…").click();
  await guideSettled(page);
  await apply(page, { Tariff: 0.15, "Delivery level": 100 });
  const cost = await objective(page);
  const [, energy] = (await rates.innerText()).match(/Energy: ([\d,.]+) kWh/);
  assertNear(0.15 * shown(energy), cost, 1e-3);
  await find(page, "Q1");
  assert.match(await page.getByTestId("price-sentence").innerText(), /Its lift is [\d.]+ ft\. Energy:/);

  const saving = page.waitForEvent("download");
  await find(page, "Save the project");
  const path = `${await (await saving).path()}.gwm.json`;
  await (await saving).saveAs(path);
  const solved = solveWithCommand(path);
  assertNear(solved.objective, cost, 1e-9);
  assertNear(
    solved.energy.reduce((sum, well) => sum + well.cost, 0),
    cost,
    1e-9,
  );

  for (const view of ["Two variables", "Equations", "Simplex"]) {
    await find(page, view);
    await page.getByText("This view needs a linear objective").waitFor();
  }
  await openGuide(page, "Energy cost");
  await apply(page, { Tariff: 0.3 });
  assertNear(await objective(page), 2 * cost, 1e-9);
});
