import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { CLIPBOARD, cellText, heading, newModel, paste, stroke, tableCell, typeIn } from "./editing.mjs";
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
  TABLET,
} from "./harness.mjs";

async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

pageTest("a table is edited by keyboard alone", async (page) => {
  await openExample(page, "dewater");
  await page.getByRole("grid").focus();
  await press(
    page,
    "ArrowDown",
    "F2",
    "End",
    "b",
    "Tab",
    "Space",
    "ArrowRight",
    "ArrowRight",
    "3",
    "Tab",
    "4",
    "Escape",
  );
  const row = await Promise.all(
    ["Name", "Direction", "Row", "Column"].map((name) => cellText(page, 2, name)),
  );
  assert.deepEqual(row, ["Q2b", "injection", "3", "16"]);

  await press(page, "Shift+ArrowDown", "Control+d", "Insert");
  assert.deepEqual([await cellText(page, 3, "Column"), await cellText(page, 8, "Name")], ["16", "Q8"]);
  await press(page, "Home", "Delete");
  assert.equal(await page.getByRole("grid").getAttribute("aria-rowcount"), "8");
  await press(page, ...Array(6).fill("Control+z"));
  assertNear(await objective(page), OPTIMA.dewater);
});

pageTest("a bad cell keeps its text and says why, and the project keeps its value", async (page) => {
  await openExample(page, "dewater");
  await typeIn(page, await tableCell(page, 3, "Row"), "99");
  await openTab(page, "Sums");
  await openTab(page, "Wells");
  await button(page, "1 cell to correct").click();
  const cell = await tableCell(page, 3, "Row");
  assert.equal(await cell.getAttribute("aria-invalid"), "true");
  assert.match(await cell.innerText(), /^99\s+There is no row 99, only 20 rows/);
  assert.deepEqual(await accessibilityFindings(page, ".edit-table"), []);
  assertNear(await objective(page), OPTIMA.dewater);
  await press(page, "Escape");
  assert.equal(await cellText(page, 3, "Row"), "8");
});

pageTest("a new name carries through, and stays text in the page and in CSV", async (page) => {
  await openExample(page, "dewatermb");
  await typeIn(page, await tableCell(page, 1, "Name"), "<b>x</b>");
  await typeIn(page, await tableCell(page, 2, "Name"), "=1+1");
  await openTab(page, "Binary");
  assert.equal(await cellText(page, 1, "Switches on"), "<b>x</b>");
  assert.equal(await page.locator("b", { hasText: /^x$/ }).count(), 0);
  assert.match(readFileSync(await download(page, button(page, "CSV")), "utf8"), /^BV2,'=1\+1,2000$/m);
  assertNear(await objective(page), OPTIMA.dewatermb);
});

pageTest("the map and the tables share one selection", async (page) => {
  await openExample(page, "dewater");
  await stroke(page, [14, 17]);
  const selected = page.getByRole("row", { selected: true });
  assert.match(await selected.innerText(), /^b-10/);
  await page.getByRole("grid").focus();
  await press(page, "ArrowUp");
  assert.equal(await page.locator(".inspector h2").innerText(), "b-09");
});

pageTest(
  "2,000 rows are pasted in one step, and only those near the view are in the page",
  async (page) => {
    await newModel(page);
    await page.getByLabel("Live").uncheck();
    await openTab(page, "Head limits");
    await page.getByRole("grid").focus();
    const line = (_, index) =>
      [`p${index}`, "drawdown", 1, 1 + (index % 20), 2 + (index % 27), "le", index].join("\t");
    await paste(page, Array.from({ length: 2000 }, line).join("\r\n"));
    await page.locator('[role=grid][aria-rowcount="2001"]').waitFor();
    await press(page, "Control+ArrowDown", "Shift+ArrowUp", "Shift+ArrowRight", "Control+c");
    assert.equal(await cellText(page, 2000, "Limit"), "1999");
    assert.equal(
      await page.evaluate(() => navigator.clipboard.readText()),
      "p1998\tdrawdown\np1999\tdrawdown\n",
    );
    assert.ok((await page.getByRole("row").count()) < 50);
    await press(page, "Control+z");
    assert.equal(await page.getByRole("grid").getAttribute("aria-rowcount"), "1");
  },
  CLIPBOARD,
);

const wellRows = (...rows) =>
  rows.map(([name, row, maximum]) => [name, "withdrawal", 1, row, 9, 1, 0, maximum].join("\t")).join("\n");

pageTest(
  "pending cells outlast undo and reload, and the verdict, Problems, Save and Export say so",
  async (page) => {
    await newModel(page);
    await page.getByRole("grid").focus();
    await paste(page, wellRows(["a", 5, "3,000"], ["b", "l5", 4000]));
    await page.locator('[role=grid][aria-rowcount="3"]').waitFor();
    await typeIn(page, await tableCell(page, 1, "Unit cost"), "2");
    await press(page, "Control+z");
    await page.getByTestId("save-state").getByText("Saved in this browser").waitFor();
    await page.reload();
    assert.equal(await settled(page), "1 cell to correct");
    assert.deepEqual([await cellText(page, 1, "Maximum"), await cellText(page, 2, "Row")], ["3000", "l5"]);

    await download(page, button(page, "Save"));
    await page.getByRole("alert").getByText("1 cell still to correct").waitFor();
    await button(page, "Dismiss").click();
    await page.getByTestId("export-deck").click();
    assert.match(await page.getByRole("dialog").innerText(), /cannot be exported.*Row of b reads “l5”/s);
    await press(page, "Escape");
    await openTab(page, "Problems");
    assert.match(await page.getByTestId("problems").innerText(), /Row of b reads “l5”/);
    await button(page, "Show").first().click();
    await typeIn(page, await tableCell(page, 2, "Row"), "15");
    assert.equal(await settled(page), "Optimal");
  },
  CLIPBOARD,
);

pageTest(
  "a paste below the rows adds to them, from the first column even after New",
  async (page) => {
    await openExample(page, "dewater");
    await (await tableCell(page, 2, "Maximum")).click();
    await button(page, "New").click();
    await page.waitForFunction(() => document.title.startsWith("Untitled"));
    await page.getByRole("grid").focus();
    const pasteWell = async (name, count) => {
      await paste(page, wellRows([name, count, 900]));
      await page.locator(`[role=grid][aria-rowcount="${count + 1}"]`).waitFor();
    };
    await pasteWell("Q3", 1);
    await pasteWell("Q1", 2);
    await (await tableCell(page, 1, "Row")).click();
    await page.getByText("Paste here to add rows").click();
    await pasteWell("Q2", 3);
    assert.deepEqual(await Promise.all([1, 2, 3].map((row) => cellText(page, row, "Name"))), [
      "Q3",
      "Q1",
      "Q2",
    ]);
    assert.equal(await settled(page), "Optimal");
  },
  CLIPBOARD,
);

pageTest("Enter leaves a list cell as it is", async (page) => {
  await openExample(page, "dewater");
  await page.getByRole("grid").focus();
  await press(page, "ArrowRight", "Enter", "Enter");
  assert.equal(await cellText(page, 1, "Direction"), "withdrawal");
  assert.ok(await button(page, "Undo").isDisabled());
});

pageTest("Ctrl+S and Ctrl+Enter use the value being typed, in a cell or a field", async (page) => {
  const before = await openExample(page, "dewater");
  await page.getByLabel("Live").uncheck();
  const saved = async () =>
    readFileSync(await download(page, { click: () => press(page, "Control+s") }), "utf8");
  await (await tableCell(page, 1, "Maximum")).click();
  await page.keyboard.type("12345");
  assert.match(await saved(), /12345/);
  await page.keyboard.type("500");
  await press(page, "Control+Enter");
  const capped = await objective(page);
  assert.ok(capped > before);

  const field = page.locator(".inspector").getByRole("textbox", { name: "Maximum" });
  await field.fill("23456");
  assert.match(await saved(), /23456/);
  await field.fill("500");
  await press(page, "Control+Enter");
  assertNear(await objective(page), capped);
});

pageTest(
  "by touch, a selected column is typed into, and the Wells table shows the rates that follow",
  async (page) => {
    const before = await openExample(page, "dewater");
    const rates = () => Promise.all([1, 2, 3, 4, 5, 6, 7].map((row) => cellText(page, row, "Optimal rate")));
    const total = (await rates()).reduce((sum, rate) => sum + Number(rate.replaceAll(",", "")), 0);
    assertNear(total * 1000, before, 1e-3);
    await heading(page, "Maximum").tap();
    const field = page.getByRole("textbox", { name: "Value for all 7 rows" });
    await field.tap();
    await page.keyboard.insertText("800");
    await field.press("Enter");
    assert.ok((await objective(page)) > before);
    assert.equal(await cellText(page, 7, "Maximum"), "800");
    assert.ok((await rates()).includes("800"));
    assert.deepEqual(await accessibilityFindings(page, ".edit-table"), []);
  },
  { viewport: TABLET, hasTouch: true },
);
