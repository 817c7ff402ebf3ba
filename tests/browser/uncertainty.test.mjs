// Ranges, fields, and dropped tables of realizations.
import assert from "node:assert/strict";
import { shows } from "./explore.mjs";
import { answer, apply, guide, openGuide, settled } from "./guides.mjs";
import {
  accessibilityFindings,
  button,
  LAPTOP,
  openExample,
  PHONE,
  pageTest,
  pickFiles,
} from "./harness.mjs";

/** Its conductivity is the parameter HK_1. */
const DECK = {
  "m.nam": "LIST 2 m.lst\nDIS 11 m.dis\nBAS6 12 m.bas\nLPF 13 m.lpf\nPCG 14 m.pcg\n",
  "m.dis": "1 1 3 1 4 2\n0\nCONSTANT 10\nCONSTANT 10\nCONSTANT 10\nCONSTANT 0\n1 1 1 SS\n",
  "m.bas": "FREE\nINTERNAL 1 (FREE) 0\n-1 1 1\n-999\nCONSTANT 5\n",
  "m.lpf": "0 -888 1\n0\n0\n1\n0\n0\nHK_1 HK 20 1\n1 NONE ALL\n0\nCONSTANT 1\n",
  "m.pcg": "50 30 1\n1e-6 1e-6 1 2 1 0 1\n",
};
const TABLE = "real_name,hk_1\n0,10\n1,45\nbase,20\n";

const field = (page, label) => guide(page).locator(`[name="${label}"]`);

for (const viewport of [LAPTOP, PHONE]) {
  pageTest(
    `ranges and a field are set, kept over a reload, and removed, ${viewport.width} wide`,
    async (page) => {
      await openExample(page, "dewater");
      await openGuide(page, "Uncertainty");
      await answer(page, { Transmissivity: "3 to 1" });
      await shows(guide(page), "Put the lower end first.");
      await answer(page, {
        Transmissivity: "±10%",
        Realizations: 12,
        Add: "Patchy conductivity (a random field)",
      });
      await guide(page)
        .getByRole("img", { name: /One draw/ })
        .waitFor();
      assert.deepEqual(await accessibilityFindings(page, "form.guide"), []);
      assert.ok(await guide(page).evaluate((form) => form.scrollWidth <= form.clientWidth));
      await apply(page, { Factor: 4 });
      await page.getByText("Saved in this browser").first().waitFor({ state: "attached" });
      await page.reload();
      await page.locator('[data-testid="objective"][data-value]').waitFor({ state: "attached" });
      await openGuide(page, "Uncertainty");
      const values = ["Transmissivity", "Realizations", "Patches: factor"].map((label) =>
        field(page, label).inputValue(),
      );
      assert.deepEqual(await Promise.all(values), ["0.9 to 1.1", "12", "4"]);
      await apply(page, { "Remove them all": true });
      await openGuide(page, "Uncertainty");
      assert.equal(await field(page, "Realizations").inputValue(), "100");
      assert.equal(await field(page, "Patches: factor").count(), 0);
    },
    { viewport },
  );
}

pageTest(
  "a table that comes with its deck is offered, and one with faults names their lines",
  async (page) => {
    await openExample(page, "dewater");
    await pickFiles(page, { ...DECK, "prior.csv": TABLE, "wells.csv": "Name,X,Y\nA,1,2\n" });
    await settled(page);
    await shows(guide(page), "3 realizations of 1 parameter");
    await apply(page);
    await guide(page).waitFor({ state: "detached" });

    await pickFiles(page, { "posterior.csv": TABLE.replace("45", "") });
    await shows(guide(page).getByRole("alert"), "posterior.csv, line 3");
    assert.ok(await guide(page).locator('[type="submit"]').isDisabled());
    await button(guide(page), "Cancel").click();

    await pickFiles(page, { "posterior.csv": TABLE.replace("45", "25") });
    await shows(guide(page), "It takes the place of prior.csv.");
    await apply(page);
    await openGuide(page, "Uncertainty");
    await shows(guide(page), "posterior.csv");
  },
);
