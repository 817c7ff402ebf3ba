// Verdicts on nonlinear problems, and the remedies that come with them.
import assert from "node:assert/strict";
import { shows } from "./explore.mjs";
import { button, objective, openExample, pageTest, pickFiles, settled } from "./harness.mjs";
import { openOldLesson } from "./learning.mjs";

/** One well at the end of a row of three water-table cells, which can give it at most about 1,000. */
function thinAquifer({ maximum, demand }) {
  const files = {
    nam: "LIST 2 m.lst\nDIS 11 m.dis\nBAS6 12 m.bas\nBCF6 13 m.bcf\nGWM 14 m.gwm",
    dis: "1 1 3 1 4 1\n0\nCONSTANT 100\nCONSTANT 100\nCONSTANT 50\nCONSTANT 0\n1 1 1 SS",
    bas: "FREE\nINTERNAL 1 (FREE) -1\n-1 1 1\n-999\nCONSTANT 22",
    bcf: "0 -888 0 1 1 0\n1\nCONSTANT 1\nCONSTANT 10",
    gwm: "DECVAR m.decvar\nOBJFNC m.objfnc\nVARCON m.varcon\nHEDCON m.hedcon\nSOLN m.soln",
    decvar: "1 0\n1 0 0\nQ1 1 1 1 3 W Y 1",
    objfnc: "1\nMAX WSDV\n1 0 0\nQ1 1",
    varcon: `1\nQ1 0 ${maximum} 0`,
    hedcon: demand ? "1\n1 0 0 0\nlow 1 1 3 LE 15 1" : "1\n0 0 0 0",
    soln: "SLP\n50 10000 2000\n1e-5 1e-5 0.05 0.005 2\n1 10 0.5 0.5 5\n1 0 1\n0",
  };
  return Object.fromEntries(Object.entries(files).map(([ending, text]) => [`m.${ending}`, `${text}\n`]));
}

pageTest("a well that draws its cell dry keeps its best plan, and takes the limit offered", async (page) => {
  await openExample(page, "dewater");
  await pickFiles(page, thinAquifer({ maximum: 20000 }));
  assert.equal(await settled(page), "Not converged");
  await shows(page.getByTestId("explanation"), /well Q1.*goes dry.*Q1wet: head ≥/s);
  const kept = await objective(page);
  await button(page, "Add this limit").click();
  await shows(page.getByTestId("verdict"), "Optimal");
  const limited = await objective(page);
  assert.ok(limited < kept && limited > 0.95 * kept, `${limited} after ${kept}`);
});

pageTest("infeasible on a water table says that it is local, and its remedy gives a plan", async (page) => {
  await openExample(page, "dewater");
  await pickFiles(page, thinAquifer({ maximum: 100, demand: true }));
  assert.equal(await settled(page), "Infeasible");
  await shows(page.getByTestId("explanation"), "This verdict is local");
  await button(page, "Apply this change").click();
  await shows(page.getByTestId("verdict"), "Optimal");
});

pageTest("an optimum that is not confirmed has a button that solves by SLP", async (page) => {
  await openOldLesson(page, "nonlinearity");
  await button(page, "Solve by SLP").waitFor();
  assert.doesNotMatch(await page.getByTestId("explanation").innerText(), /\de\d/);
  await button(page, "Solve by SLP").click();
  await shows(page.getByTestId("verdict"), "Optimal");
});
