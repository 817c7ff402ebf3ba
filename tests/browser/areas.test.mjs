import assert from "node:assert/strict";
import { cellText, newModel, stroke, takeTool, tools } from "./editing.mjs";
import {
  accessibilityFindings,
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

async function drawArea(page, kind, settings, ...corners) {
  await takeTool(page, "Limit", kind, settings);
  await button(tools(page), "Area").click();
  await stroke(page, ...corners);
}

pageTest("a drawn area is one limit with one price, and exports with the same optimum", async (page) => {
  await openExample(page, "dewater");
  await drawArea(page, "Head", { Limit: "50" }, [6, 11], [14, 21]);
  const cost = await objective(page);
  assert.ok(cost > 1.001 * OPTIMA.dewater, "the block needs more pumping");
  const inspector = page.getByRole("region", { name: "Selection", exact: true });
  assert.match(await inspector.innerText(), /head ≤ 50 ft over 99 cells/);
  assert.match(await page.getByTestId("price-sentence").innerText(), /^Binding: raising it/);
  assert.equal(await inspector.getByRole("slider").count(), 1);
  await openTab(page, "Head limits");
  assert.equal(await cellText(page, 11, "Covers"), "99 cells");
  assert.deepEqual(await accessibilityFindings(page), []);
  assertNear(solveWithCommand(await download(page, page.getByTestId("export-deck"))).objective, cost);
});

pageTest("a locked limit sends the least change to the other, and two locked ones say so", async (page) => {
  await openExample(page, "dewater");
  await takeTool(page, "Limit", "Head", { Limit: "75" });
  await button(tools(page), "At least").click();
  await drawArea(page, "Head", {}, [2, 12], [3, 18]);
  assert.equal(await settled(page), "Infeasible");
  const verdict = page.getByTestId("explanation");
  await button(verdict, "Lock h1").click();
  await settled(page);
  assert.equal(await button(verdict, "Lock h1").count(), 0);
  while ((await button(verdict, "Apply this change").count()) > 0) {
    await verdict
      .getByRole("button", { name: /^Lock / })
      .first()
      .click();
    await settled(page);
  }
  assert.match(await verdict.innerText(), /Only locked limits/);
  await button(verdict, "Unlock h1").click();
  await settled(page);
  await button(verdict, "Apply this change").click();
  assert.equal(await settled(page), "Optimal");
});

pageTest("the depletion tool takes a reach of river", async (page) => {
  await newModel(page);
  await takeTool(page, "Boundary", "River");
  await stroke(page, [3, 20], [17, 20]);
  await takeTool(page, "Well");
  await stroke(page, [10, 16]);
  await takeTool(page, "Limit", "Depletion", { Limit: "300" });
  await button(tools(page), "At least").click();
  await stroke(page, [5, 20], [14, 20]);
  assert.equal(await settled(page), "Optimal");
  assert.match(
    await page.getByRole("region", { name: "Selection", exact: true }).innerText(),
    /of 10 river or drain cells/,
  );
  assert.match(await page.getByTestId("price-sentence").innerText(), /^Binding/);
});
