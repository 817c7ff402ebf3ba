import assert from "node:assert/strict";
import { cellText, heading, newModel, stroke, tableCell, takeTool, tools, typeIn } from "./editing.mjs";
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
import { DEWATER_SINGLE_LIMITS, DEWATER_WELLS } from "./map-decks.mjs";

pageTest("DEWATER is drawn on a new model, and then costed in the tables", async (page) => {
  await newModel(page);
  assert.equal(await settled(page), "Simulated");
  await takeTool(page, "Property", "Transmissivity", { Transmissivity: "50" });
  await button(page, "Fill layer").click();
  await takeTool(page, "Boundary", "Constant head", { Head: "80" });
  await button(page, "Line").click();
  await stroke(page, [1, 1], [20, 1]);
  await takeTool(page, "Well");
  for (const cell of DEWATER_WELLS) await stroke(page, cell);
  await takeTool(page, "Limit", "Head", { Limit: "50", Spacing: "2" });
  await stroke(page, [6, 13], [6, 17]);
  for (const cell of DEWATER_SINGLE_LIMITS) await stroke(page, cell);
  assertNear(await objective(page), OPTIMA.dewater);

  await openTab(page, "Wells");
  assert.equal(await heading(page, "Build cost").count(), 0);
  await page.getByLabel("Add a column").selectOption("Build cost");
  for (const [name, text] of [
    ["Unit cost", "0.02"],
    ["Build cost", "2000"],
    ["Minimum", "100"],
  ]) {
    await typeIn(page, heading(page, name), text);
  }
  await openTab(page, "Sums");
  await button(page, "Add").click();
  await typeIn(page, await tableCell(page, 1, "Sum of"), "BV*");
  await typeIn(page, await tableCell(page, 1, "Limit"), "3");
  assertNear(await objective(page), OPTIMA.dewatermb);
});

pageTest("a drawn transient model with a depletion limit has the command's optimum", async (page) => {
  await newModel(page);
  await button(page, "Periods 1").click();
  await page.getByLabel("Length of period 1").fill("90");
  await page.getByLabel("Steps of period 1").fill("2");
  await page.getByLabel("Flow in period 1").selectOption("transient");
  await page.getByLabel("Number of periods").fill("3");
  assert.deepEqual(await accessibilityFindings(page, "dialog"), []);
  await page.keyboard.press("Enter");

  await takeTool(page, "Stream");
  await stroke(page, [10, 2], [12, 14], [11, 29]);
  await stroke(page, [3, 20], [14, 20]);
  await takeTool(page, "Well");
  await stroke(page, [7, 10]);
  await stroke(page, [16, 16]);
  await takeTool(page, "Limit", "Depletion", { Limit: "4000" });
  await stroke(page, [11, 29]);
  await button(tools(page), "Maximize").click();
  const optimum = await objective(page);
  assert.equal(await settled(page), "Optimal");
  assert.equal(await cellText(page, 3, "Segment"), "3", "the tributary has split the stream");

  const exported = solveWithCommand(await download(page, page.getByTestId("export-deck")));
  assertNear(exported.objective, optimum);
  assert.ok(
    exported.constraints.some((limit) => limit.shadow_price > 0),
    "the limit binds",
  );
});

pageTest("each gesture is one step to undo and redo", async (page) => {
  const optima = [await openExample(page, "dewater")];
  await stroke(page, [7, 14], [5, 10], [7, 12]);
  optima.push(await objective(page));
  await takeTool(page, "Property", "Transmissivity", { Transmissivity: "20" });
  await stroke(page, [3, 8], [17, 8], [17, 22]);
  optima.push(await objective(page));
  assert.equal(new Set(optima).size, 3);

  for (const [keys, step] of [
    ["Control+z", 1],
    ["Control+z", 0],
    ["Control+y", 1],
    ["Control+y", 2],
  ]) {
    await page.keyboard.press(keys);
    assertNear(await objective(page), optima[step], 1e-9);
    assert.equal(await button(page, "Undo").isDisabled(), step === 0);
  }
});

pageTest("a limit's slider moves the optimum by its price, within the range that it marks", async (page) => {
  const before = await openExample(page, "dewater");
  await stroke(page, [6, 13]);
  const sentence = await page.getByTestId("price-sentence").innerText();
  const price = Number(sentence.match(/saves ([\d,]+) \S+ per/)[1].replaceAll(",", ""));
  const band = await page.locator(".slider .band").boundingBox();
  const slider = page.getByRole("slider", { name: "Limit of b-01" });
  const box = await slider.boundingBox();
  await page.mouse.move(box.x + box.width / 2, band.y + 4);
  await page.mouse.down();
  await page.mouse.move(band.x + 3, band.y + 4, { steps: 5 });
  const during = await objective(page);
  await page.mouse.up();

  const bound = Number(await slider.inputValue());
  assert.ok(bound < 50);
  assertNear(during - before, price * (50 - bound), 1e-3);
  assert.equal(Number(await cellText(page, 1, "Limit")), bound);
  assert.deepEqual(await accessibilityFindings(page, ".inspector"), []);
  await button(page, "Undo").click();
  assertNear(await objective(page), before, 1e-9);
  assert.equal(await slider.inputValue(), "50");
  assert.ok(await button(page, "Undo").isDisabled());
});

pageTest("the grid dialog says what a smaller grid would lose", async (page) => {
  await openExample(page, "dewater");
  await button(page, "Grid 20×30").click();
  await page.getByLabel("Column widths").fill("10*100 5*50");
  assert.match(await page.getByRole("dialog").getByRole("alert").innerText(), /15 sizes for 30 columns/);
  await page.getByLabel("Column widths").fill("10*100 20*50");
  await page.getByLabel("Rows", { exact: true }).fill("12");
  assert.match(
    await page.locator(".consequences").innerText(),
    /outside the grid: well Q7; limits b-09 and b-10/,
  );
  await button(page, "Apply").click();
  await button(page, "Grid 12×30").waitFor();
  assert.equal(await page.getByRole("grid").getAttribute("aria-rowcount"), "7");
  assert.ok((await objective(page)) > 0);
});

pageTest("text typed in the inspector is kept when the map is clicked next", async (page) => {
  await openExample(page, "dewater");
  await stroke(page, [6, 13]);
  await page.locator(".inspector").getByRole("textbox", { name: "Limit" }).fill("48");
  await stroke(page, [6, 15]);
  assert.deepEqual([await cellText(page, 1, "Limit"), await cellText(page, 2, "Limit")], ["48", "50"]);
});

pageTest("a tool draws with the number in its field, or not at all", async (page) => {
  await newModel(page);
  await takeTool(page, "Well", null, { "Maximum rate": "" });
  const field = tools(page).getByRole("textbox", { name: "Maximum rate" });
  await field.pressSequentially("25,00");
  await stroke(page, [5, 5]);
  await page.getByTestId("notice").getByText("Nothing was drawn").waitFor();
  await takeTool(page, "Stream");
  await takeTool(page, "Well");
  assert.deepEqual([await field.inputValue(), await field.getAttribute("aria-invalid")], ["25,00", "true"]);
  await field.fill("25,000");
  await stroke(page, [5, 5]);
  assert.equal(await cellText(page, 1, "Maximum"), "25000");
});
