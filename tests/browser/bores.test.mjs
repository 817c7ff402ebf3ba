// Wells with a water level of their own.
import assert from "node:assert/strict";
import { cellText, stroke } from "./editing.mjs";
import { shows } from "./explore.mjs";
import {
  assertNear,
  button,
  download,
  OPTIMA,
  objective,
  openExample,
  openTab,
  pageTest,
  settled,
  solveWithCommand,
} from "./harness.mjs";

pageTest(
  "a well is given a radius, a screen and a limit on its level, and exports with them",
  async (page) => {
    await openExample(page, "dewater");
    await stroke(page, [7, 14]);
    const inspector = page.getByRole("region", { name: "Selection" });
    await inspector.getByText("Screen and water level").click();
    const type = async (label, text) => {
      await inspector.getByLabel(label).first().fill(text);
      await page.keyboard.press("Tab");
    };
    await type("Radius", "0.5");
    await type("Screen", "100 to 0");
    await shows(page.getByTestId("well-level"), /The water in Q1 stands at/);
    assertNear(await objective(page), OPTIMA.dewater);

    await button(inspector, "Limit its water level").click();
    await inspector.getByRole("textbox", { name: "Limit" }).fill("30");
    await page.keyboard.press("Enter");
    await shows(page.getByTestId("price-sentence"), /^Binding/);
    const limited = await objective(page);
    assert.ok(limited > OPTIMA.dewater, `${limited}`);

    await page.reload();
    assert.equal(await settled(page), "Optimal");
    await openTab(page, "Wells");
    assert.equal(await cellText(page, 1, "Screen"), "100 to 0");
    assertNear(solveWithCommand(await download(page, page.getByTestId("export-deck"))).objective, limited);
  },
);
