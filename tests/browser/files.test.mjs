import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { tableCell, typeIn } from "./editing.mjs";
import {
  assertNear,
  button,
  download,
  dropPaths,
  exampleFiles,
  OPTIMA,
  objective,
  openExample,
  openTab,
  pageTest,
  pickFiles,
  ROOT,
  scratchFolder,
  settled,
  solveWithCommand,
  visitEveryTab,
} from "./harness.mjs";

/** Writes an example's files into one folder, naming each other as the USGS's do. */
function flatWithWindowsPaths(id) {
  const folder = scratchFolder();
  return Object.entries(exampleFiles(id)).map(([name, text]) => {
    const namesFiles = /\.(nam|gwm)$/.test(name);
    writeFileSync(join(folder, name), namesFiles ? text.replaceAll(` ${id}.`, ` ..\\data\\${id}.`) : text);
    return join(folder, name);
  });
}

pageTest("each example's files, dropped flat with ..\\data\\ paths, give its optimum", async (page) => {
  await openExample(page, "dewatermb");
  for (const [id, optimum] of Object.entries(OPTIMA)) {
    await dropPaths(page, flatWithWindowsPaths(id));
    assertNear(await objective(page), optimum, 1e-4);
  }
});

pageTest("a folder of several decks asks which, whether dropped or picked", async (page) => {
  await openExample(page, "dewater");
  await dropPaths(page, [join(ROOT, "examples")]);
  await page
    .getByRole("dialog")
    .getByRole("button", { name: /dewatermb\.nam/ })
    .click();
  assertNear(await objective(page), OPTIMA.dewatermb);
  await page.getByTestId("open-folder").setInputFiles(join(ROOT, "examples"));
  await page
    .getByRole("dialog")
    .getByRole("button", { name: /dewater\.nam/ })
    .click();
  assertNear(await objective(page), OPTIMA.dewater);
});

pageTest("missing files are listed, and accepted afterwards", async (page) => {
  await openExample(page, "dewatermb");
  const { "dewater.bcf": flow, "dewater.hedcon": limits, ...rest } = exampleFiles("dewater");
  const missing = page.getByRole("list", { name: "Missing files" }).getByRole("listitem");
  await pickFiles(page, rest);
  await settled(page);
  assert.deepEqual((await missing.allInnerTexts()).sort(), ["dewater.bcf", "dewater.hedcon"]);

  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button(page, "Add files…").click()]);
  await chooser.setFiles({ name: "dewater.bcf", mimeType: "text/plain", buffer: Buffer.from(flow) });
  await settled(page);
  assert.deepEqual(await missing.allInnerTexts(), ["dewater.hedcon"]);
  await pickFiles(page, { "dewater.hedcon": limits });
  assertNear(await objective(page), OPTIMA.dewater);
});

pageTest("a broken deck shows file, line and text, changes nothing, and opens once mended", async (page) => {
  await openExample(page, "dewatermb");
  const files = exampleFiles("dewater");
  const limits = files["dewater.hedcon"];
  await pickFiles(page, {
    ...files,
    "dewater.hedcon": limits.replace("6 15  LE  50", "6 15  LE  <i>fifty</i>"),
  });
  const shown = await page.getByRole("dialog").getByTestId("problems").innerText();
  assert.match(shown, /dewater\.hedcon, line 5: .*b-02 +1 +6 15 +LE +<i>fifty<\/i>/s);
  assertNear(await objective(page), OPTIMA.dewatermb);
  await pickFiles(page, { "dewater.hedcon": limits });
  assertNear(await objective(page), OPTIMA.dewater);
});

pageTest("a saved project and an exported zip open again, here and in the command", async (page) => {
  await openExample(page, "dewatermb");
  const paths = [
    await download(page, button(page, "Save")),
    await download(page, page.getByTestId("export-deck")),
  ];
  for (const path of paths) {
    await button(page, "New").click();
    await settled(page);
    await page.getByTestId("open-files").setInputFiles(path);
    assertNear(await objective(page), OPTIMA.dewatermb);
    assertNear(solveWithCommand(path).objective, OPTIMA.dewatermb);
  }
});

pageTest("names from files stay text in every view", async (page) => {
  await openExample(page, "dewatermb");
  const rename = ([name, text]) => [name, text.replaceAll("Q1", "<b>x</b>").replaceAll("b-01", "<b>y</b>")];
  await pickFiles(page, Object.fromEntries(Object.entries(exampleFiles("dewater")).map(rename)));
  assertNear(await objective(page), OPTIMA.dewater);
  await page.getByTestId("rates").getByRole("button", { name: "<b>x</b>" }).click();
  await visitEveryTab(page, async () => {
    assert.equal(
      await page
        .locator("b")
        .filter({ hasText: /^[xy]$/ })
        .count(),
      0,
    );
  });
  await openTab(page, "Sensitivity");
  assert.match(await page.getByTestId("sensitivity").innerText(), /<b>y<\/b>/);
  await openTab(page, "Report");
  assert.match(await page.getByTestId("report").innerText(), /<b>x<\/b>/);
});

pageTest("after a bad zip, missing files that come with another deck complete the first", async (page) => {
  await openExample(page, "dewater");
  await pickFiles(page, { "site.zip": "PK cut short" });
  await page.getByRole("dialog").getByText("the zip cannot be read").waitFor();
  const { "dewatermb.dis": _grid, ...rest } = exampleFiles("dewatermb");
  rest["dewatermb.nam"] = rest["dewatermb.nam"].replace("dewatermb.dis", "dewater.dis");
  await pickFiles(page, rest);
  await page.getByRole("list", { name: "Missing files" }).getByText("dewater.dis").waitFor();
  await pickFiles(page, exampleFiles("dewater"));
  assertNear(await objective(page), OPTIMA.dewatermb);
});

pageTest("an export keeps the letters of the project's name, and shows its warnings", async (page) => {
  await openExample(page, "dewater");
  await page.getByLabel("Project name").fill("Río 井戸");
  await openTab(page, "States");
  await button(page, "Add").click();
  await button(page, "Add").click();
  await typeIn(page, await tableCell(page, 2, "Quantity"), "storage");
  assert.match(await download(page, page.getByTestId("export-deck")), /Río_井戸\.zip$/);
  assert.match(await page.getByRole("dialog").innerText(), /Exported, with warnings.*storage changes/s);
});
