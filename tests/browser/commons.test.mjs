// The game of the commons, on a laptop and on a phone.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { algorithm, fill, shows } from "./explore.mjs";
import {
  accessibilityFindings,
  button,
  download,
  LAPTOP,
  openExample,
  PHONE,
  pageTest,
  settled,
} from "./harness.mjs";

const cells = (table, name) => table.getByRole("row", { name }).locator("td").allInnerTexts();

async function paste(view, text) {
  const box = view.getByLabel("Pasted bids");
  if (!(await box.isVisible())) await view.getByText("Paste bids").click();
  await box.fill(text);
  await button(view, "Read the bids").click();
}

async function reload(page) {
  await page
    .getByTestId("save-state")
    .filter({ hasText: "Saved in this browser" })
    .waitFor({ state: "attached" });
  await page.reload();
  await settled(page);
  return algorithm(page, "Commons");
}

for (const [device, viewport] of Object.entries({ laptop: LAPTOP, phone: PHONE })) {
  pageTest(
    `on a ${device}, rounds are typed and pasted, outlast a reload, and leave as CSV`,
    async (page) => {
      await openExample(page, "commons");
      let view = await algorithm(page, "Commons");
      const table = page.getByTestId("round-table");
      await fill(view, "Alder m³/d", "5000");
      await shows(view.getByRole("alert"), "Alder can pump 3,000 m³/d at most.");
      await button(view, "Play round 1").click();
      await shows(page.locator(".notices"), "Correct the marked bids first.");
      await fill(view, "Alder m³/d", "1000");
      await button(view, "Play round 1").click();
      // 365 × 1,000 × (0.30 − 0.005 × 7.58)
      await shows(table.getByRole("row", { name: /^Alder/ }), "7.58");
      assert.match((await cells(table, /^Alder/))[2], /^\$95,6\d\d$/);
      await shows(page.getByTestId("round-limits"), "It meets every limit.");
      await shows(page.getByTestId("objective"), "$95,6");

      const messy = "Farm\tBid\nbirch\t3,000\nCedar\tlots\nOak\t10\nElm\t3000";
      await paste(view, messy);
      await shows(page.getByTestId("bids-read"), "Line 3: Cedar's bid. “lots” is not a number.");
      await shows(page.getByTestId("bids-read"), "Line 4: there is no well or owner “Oak”.");
      view = await reload(page);
      assert.equal(await view.getByLabel("Pasted bids").inputValue(), messy);
      assert.equal(await view.getByLabel("Birch m³/d").inputValue(), "3000");
      await paste(view, "Cedar: 2,000");
      await shows(page.getByTestId("bids-read"), "Read 1 bid.");
      await button(view, "Play round 2").click();
      await shows(page.getByTestId("round-limits"), "It breaks Village by");
      await shows(page.getByTestId("objective"), (await cells(table, /^All/))[2]);
      assert.ok(await page.getByTestId("map").isVisible());
      assert.deepEqual(await accessibilityFindings(page, ".explore"), []);
      await button(view, "Previous round").click();
      await shows(page.getByTestId("objective"), "$95,6");

      const lines = readFileSync(await download(page, button(view, "Save the rounds as CSV")), "utf8");
      assert.equal(lines.trim().split("\n").length, 13);
      assert.match(lines, /\n2,Cedar,Cedar,2000,/);
      await button(view, "Take back").click();
      await button(view, "Play round 2").waitFor();
      assert.equal(await view.getByLabel("Cedar m³/d").inputValue(), "2000");
    },
    { viewport },
  );

  pageTest(
    `on a ${device}, the tax leads selfish play to the joint optimum, whoever owns the wells`,
    async (page) => {
      await openExample(page, "commons");
      const view = await algorithm(page, "Commons");
      const [rates, payoffs] = [page.getByTestId("compare-rates"), page.getByTestId("compare-payoffs")];
      await button(view, "Compare").click();
      await shows(page.getByTestId("compare-story"), "It breaks Village by 21.04 m.");
      assert.deepEqual(await cells(rates, /^All/), ["12,185", "6,078", "6,078"]);
      assert.deepEqual(await cells(payoffs, /^All, plus tax/), ["$272,764", "$391,645", "$391,645"]);
      await shows(page.getByTestId("verdict"), "Selfish play");
      await button(view, "Taxed").click();
      await shows(page.getByTestId("verdict"), "Under the tax");
      assert.deepEqual(await accessibilityFindings(page, ".explore"), []);
      await button(view, "Use as the next bids").click();
      await button(view, "Play round 1").click();
      await shows(page.getByTestId("round-table"), "Tax");

      await button(view, "Prices").click();
      for (const well of ["Alder", "Birch"])
        await fill(view.getByRole("group", { name: well }), "Owner", "<b>Ann");
      await fill(view, "Price of lift $/m³ per m", "0");
      await shows(view.getByRole("alert"), "Expected more than 0.");
      await fill(view, "Price of lift $/m³ per m", "0.01");
      assert.deepEqual(await accessibilityFindings(page, ".explore"), []);
      await button(view, "Compare").click();
      const [selfish, joint, taxed] = await cells(rates, /^<b>Ann/);
      assert.ok(joint === taxed && selfish !== joint);
      assert.equal(await rates.locator("tbody tr").count(), 5);
    },
    { viewport },
  );
}

pageTest("a game stays with its own project, and a nonlinear one says why it has none", async (page) => {
  await openExample(page, "commons");
  const view = await algorithm(page, "Commons");
  await button(view, "Play round 1").click();
  await button(view, "Play round 2").waitFor();
  for (const [id, text] of [
    ["dewater", "Play round 1"],
    ["seawater", "needs a linear aquifer"],
  ]) {
    await page.evaluate((id) => {
      location.hash = `example=${id}`;
    }, id);
    await page.waitForFunction((id) => document.title.startsWith(id), id);
    await shows(await algorithm(page, "Commons"), text);
  }
});
