// Wells with a rate for each period, their demands and caps, and the charts over time.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { CLIPBOARD, cellText, newModel, paste, stroke, tableCell, takeTool, typeIn } from "./editing.mjs";
import { shows } from "./explore.mjs";
import { apply, settled as guideSettled } from "./guides.mjs";
import {
  accessibilityFindings,
  assertNear,
  button,
  download,
  objective,
  openExample,
  openTab,
  pageTest,
  solveWithCommand,
} from "./harness.mjs";

const inspector = (page) => page.getByRole("region", { name: "Selection" });

pageTest(
  "two wells get months, a pasted demand and a cap, and export with the optimum that is worked by hand",
  async (page) => {
    await newModel(page);
    await takeTool(page, "Well", null, { Maximum: "1000" });
    await stroke(page, [8, 10]);
    await stroke(page, [12, 20]);
    await typeIn(page, await tableCell(page, 2, "Unit cost"), "2");
    assert.equal(await page.getByRole("tab", { name: "Schedule" }).count(), 0);

    await openTab(page, "Schedule");
    await button(page, "Set up…").click();
    await guideSettled(page);
    await apply(page, { "First day": "2027-01-01" });
    await (await tableCell(page, 1, "Jan 2027")).click();
    await paste(page, Array(12).fill("1500").join("\n"));
    await shows(page.getByTestId("rates"), /2 of 2 wells in use/);
    assertNear(await objective(page), 365 * (1000 + 2 * 500));
    assert.equal(await (await tableCell(page, 4, "Feb 2027")).locator(".reading").innerText(), "500");

    await (await tableCell(page, 3, "Jan 2027")).click();
    await page.keyboard.press("End");
    await page.keyboard.type("200000");
    await page.keyboard.press("Enter");
    const capped = 200_000 + 2 * (365 * 1500 - 200_000);
    assertNear(await objective(page), capped);
    assert.equal(await cellText(page, 3, "Cap 2027"), "200000");
    assert.deepEqual(await accessibilityFindings(page, ".drawer"), []);

    const rates = readFileSync(await download(page, button(page.locator(".drawer"), "Rates")), "utf8");
    assert.match(rates, /^13,2027-12-01,2028-01-01,.*,1500$/m);
    assertNear(solveWithCommand(await download(page, page.getByTestId("export-deck"))).objective, capped);
  },
  CLIPBOARD,
);

pageTest("an opened deck's well is one on the map, in the tables and in the charts", async (page) => {
  const optimum = await openExample(page, "drought");
  await shows(page.getByTestId("rates"), /2 of 2 wells in use/);
  await stroke(page, [6, 20]);
  await shows(inspector(page).getByRole("heading"), /^Hill$/);
  await inspector(page).getByRole("textbox", { name: "Maximum" }).fill("0");
  await page.keyboard.press("Enter");
  await shows(page.getByTestId("rates"), /1 of 2 wells in use/);
  await page.getByRole("button", { name: /^Undo/ }).click();
  assertNear(await objective(page), optimum);

  await button(inspector(page), "Hill-May").click();
  await shows(inspector(page).getByRole("heading"), /^Hill-May$/);
  assert.equal(await cellText(page, 2, "Name"), "Hill");
  await page.getByLabel("Each variable").check();
  assert.equal(await cellText(page, 2, "Name"), "Bank-Jun");

  await openTab(page, "Over time");
  await shows(page.getByRole("img", { name: "Chart: Supply" }), /Bank[\s\S]*Hill[\s\S]*Demand/);
  await shows(page.getByRole("img", { name: "Chart: River" }), /At most[\s\S]*Binding/);
});
