// A long branch and bound: its bound and gap while it runs, and what Cancel keeps.
import assert from "node:assert/strict";
import {
  accessibilityFindings,
  button,
  exampleFiles,
  objective,
  openExample,
  openTab,
  pageTest,
  pickFiles,
  settled,
} from "./harness.mjs";

/** The fewest of 40 equal wells that meet a demand of 7.5 of them, which the plain tree never proves. */
function equalWells() {
  const each = (line) => Array.from({ length: 40 }, (_, index) => `${line(index + 1)}\n`).join("");
  const wells = each((well) => `Q${well} 1 1 ${2 + (well % 15)} ${5 + Math.floor(well / 15)} W Y 1`);
  return {
    ...exampleFiles("dewatermb"),
    "dewatermb.decvar": `0 0\n40 0 40\n${wells}${each((well) => `B${well} 1 Q${well}`)}`,
    "dewatermb.objfnc": `0\nMIN WSDV\n40 0 40\n${each((well) => `Q${well} 0`)}${each((well) => `B${well} 1`)}`,
    "dewatermb.varcon": `0\n${each((well) => `Q${well} 0 20 0`)}`,
    "dewatermb.sumcon": `0\n1\nDEMAND 40 GE 150\n${each((well) => `Q${well} 1`)}`,
    "dewatermb.hedcon": "0\n1 0 0 0\nWET 1 10 15 GE 1 1\n",
    "dewatermb.soln": "LP\n2\n10000 100000000\n0.5\n1 10 0.5\n0 0\n0\n",
  };
}

pageTest("a long search shows its gap, and Cancel keeps its best plan", async (page) => {
  await openExample(page, "dewatermb");
  await openTab(page, "Iterations");
  await page.getByTestId("subproblem-standing").getByText("Gap 0%.").waitFor();
  assert.equal(await page.getByLabel("Plain tree").count(), 0);

  await pickFiles(page, equalWells());
  await page.getByLabel("Plain tree").waitFor();
  assert.equal(await objective(page), 8);
  assert.equal(await settled(page), "Optimal");

  await page.getByLabel("Plain tree").check();
  await page.getByTestId("standing").getByText("Best plan 8. Bound 7.5. Gap 6.3%.").waitFor();
  assert.deepEqual(await accessibilityFindings(page, '[data-testid="explanation"]'), []);
  await button(page, "Cancel").click();
  await page.getByTestId("explanation").getByText("within 6.3% of the best possible").waitFor();
  assert.equal(await settled(page), "Cancelled");
  assert.equal(await objective(page), 8);
  assert.ok(await page.getByTestId("branching").isVisible());

  await page.getByLabel("Plain tree").uncheck();
  await page.getByTestId("verdict").getByText("Optimal").waitFor();
});
