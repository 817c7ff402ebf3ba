import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import {
  assertNear,
  button,
  download,
  exampleFiles,
  OPTIMA,
  objective,
  openExample,
  openTab,
  pageTest,
  pickFiles,
  settled,
} from "./harness.mjs";
import { regriddedDewater } from "./map-decks.mjs";

/** DEWATER with one file changed. */
function dewaterWith(extension, pattern, replacement) {
  const files = exampleFiles("dewater");
  files[`dewater.${extension}`] = files[`dewater.${extension}`].replaceAll(pattern, replacement);
  return files;
}

/** Records each verdict that the toolbar shows from the moment the page loads. */
function recordVerdicts(page) {
  return page.addInitScript(() => {
    window.verdicts = [];
    new MutationObserver(() => {
      const verdict = document.querySelector('[data-testid="verdict"]')?.textContent;
      if (verdict && verdict !== window.verdicts.at(-1)) window.verdicts.push(verdict);
    }).observe(document, { subtree: true, characterData: true, childList: true });
  });
}

pageTest("the first screen is a solved example, and the menu and links open the others", async (page) => {
  await page.goto("./");
  assertNear(await objective(page), OPTIMA.dewater);
  await button(page, "Examples").click();
  await page.getByRole("button", { name: /DEWATERMB/ }).click();
  assertNear(await objective(page), OPTIMA.dewatermb);
  assert.match(page.url(), /#example=dewatermb$/);
  for (const id of ["seawater", "supply"]) assertNear(await openExample(page, id), OPTIMA[id], 1e-4);
});

pageTest("a link that names nothing gives a message and an example", async (page) => {
  assertNear(await openExample(page, "nowhere"), OPTIMA.dewater);
  assert.match(await page.getByRole("alert").innerText(), /no example "nowhere"/);
});

pageTest("SEAWATER's iterations arrive one by one", async (page) => {
  await recordVerdicts(page);
  await openExample(page, "seawater");
  const verdicts = await page.evaluate(() => window.verdicts);
  const iterations = verdicts.filter((verdict) => verdict.startsWith("Iteration"));
  assert.ok(iterations.length > 1, `${verdicts}`);
  assert.deepEqual(
    iterations,
    iterations.map((_, index) => `Iteration ${index + 1}`),
  );
  assert.ok(verdicts.slice(0, verdicts.indexOf("Iteration 1")).includes("Estimate"), `${verdicts}`);
  assert.equal(verdicts.at(-1), "Optimal");
});

pageTest("a dragged limit of a nonlinear model shows an estimate, which SLP then confirms", async (page) => {
  await recordVerdicts(page);
  const before = await openExample(page, "seawater");
  await openTab(page, "Sensitivity");
  await page.getByRole("row").filter({ hasText: "Binding" }).getByRole("button").first().click();
  const slider = await page.locator(".app-side").getByRole("slider").first().boundingBox();
  await page.evaluate(() => window.verdicts.splice(0));
  await page.mouse.move(slider.x + 0.4 * slider.width, slider.y + slider.height / 2);
  await page.mouse.down();
  await page.waitForFunction(() => window.verdicts.includes("Estimate"));
  assert.notEqual(await objective(page), before);
  assert.equal(await settled(page), "Optimal");
  await page.mouse.up();
  await button(page, "Undo").click();
  assertNear(await objective(page), before);
});

pageTest("a long solve is cancelled, and holds up neither an export nor another project", async (page) => {
  await openExample(page, "dewater");
  const files = exampleFiles("supply");
  files["supply.dis"] = files["supply.dis"].replaceAll(/^(9\d) +1 +1 /gm, "$1 1000 1.001 ");
  await pickFiles(page, files);
  await button(page, "Cancel").click();
  assert.equal(await settled(page), "Cancelled");
  assert.equal(await page.getByTestId("objective").getAttribute("data-value"), null);

  await button(page, "Solve").click();
  await button(page, "Cancel").waitFor();
  assert.match(await download(page, page.getByTestId("export-deck")), /supply\.zip$/i);
  await pickFiles(page, exampleFiles("dewater"));
  assertNear(await objective(page), OPTIMA.dewater);
});

pageTest("a large model waits to be solved, and the next small one is live again", async (page) => {
  await openExample(page, "seawater");
  const sides = Array(700).fill(100);
  await pickFiles(page, regriddedDewater(sides, sides));
  await page.getByText("Not solved yet").waitFor();
  assert.equal(await page.getByLabel("Live").isChecked(), false);
  await pickFiles(page, exampleFiles("dewater"));
  assertNear(await objective(page), OPTIMA.dewater);
  assert.equal(await page.getByLabel("Live").isChecked(), true);
});

pageTest("a worker that never answers is cancelled, and the next solves", async (page) => {
  await openExample(page, "dewater");
  await page.workers()[0].evaluate(() => {
    self.onmessage = null;
  });
  await button(page, "Solve").click();
  await button(page, "Cancel").waitFor();
  await page.keyboard.press("Control+.");
  assert.equal(await settled(page), "Cancelled");
  await page.keyboard.press("Control+Enter");
  assertNear(await objective(page), OPTIMA.dewater);
});

pageTest("a crash in the worker gives a message and a fresh worker", async (page) => {
  await openExample(page, "dewater");
  await page.workers()[0].evaluate(() => {
    self.onmessage = () => {
      throw new WebAssembly.RuntimeError("unreachable");
    };
  });
  await button(page, "Solve").click();
  assert.match(await page.getByRole("alert").innerText(), /crashed.*unreachable/);
  assert.equal(await settled(page), "Solver failed");
  await button(page, "Solve").click();
  assertNear(await objective(page), OPTIMA.dewater);
});

pageTest("a page whose module cannot be loaded says so", async (page) => {
  await page.route("**/*.wasm", (route) => route.fulfill({ body: "not a module" }));
  await page.goto("./");
  await page.getByText(/could not start .*WebAssembly.* Reload the page/).waitFor();
});

pageTest("a worker that cannot start gives a message", async (page) => {
  await page.addInitScript(() => {
    window.Worker = function refuse() {
      throw new Error("workers are forbidden");
    };
  });
  await page.goto("./");
  assert.match(await page.getByRole("alert").first().innerText(), /could not start: workers are forbidden/);
});

pageTest("a conflict is named, one click relaxes it, and undo brings it back", async (page) => {
  await openExample(page, "dewater");
  await pickFiles(page, dewaterWith("hedcon", "b-02  1  6 15  LE  50", "floor  1  6 13  GE  52"));
  assert.equal(await settled(page), "Infeasible");
  const names = await page.getByTestId("conflict").getByRole("button").allInnerTexts();
  assert.ok(names.includes("floor") && names.length > 1, `${names}`);
  await button(page, "Apply this change").click();
  assert.equal(await settled(page), "Optimal");

  await page.getByLabel("Live").uncheck();
  await page.keyboard.press("Control+z");
  assert.equal(await settled(page), "Out of date");
  assert.equal(await page.getByTestId("objective").getAttribute("data-value"), null);
  await page.getByLabel("Live").check();
  assert.equal(await settled(page), "Infeasible");
});

pageTest("a maximum that causes a conflict is named", async (page) => {
  await openExample(page, "dewater");
  await pickFiles(page, dewaterWith("varcon", "20000", "100"));
  assert.equal(await settled(page), "Infeasible");
  assert.match(await page.getByTestId("explanation").innerText(), /maximum of Q\d/);
});

pageTest("rates, prices and the report tell the solution", async (page) => {
  await openExample(page, "dewater");
  assert.match(await page.getByTestId("rates").locator(".bar").first().innerText(), /Q1\s+1,077/);
  await openTab(page, "Sensitivity");
  const row = page.getByTestId("sensitivity").getByRole("row").filter({ hasText: "b-01" });
  assert.match(await row.innerText(), /head ≤ 50 ft.*-27,27\d.*raising it saves 27,27\d ft³ per ft, from/s);
  await openTab(page, "Report");
  const shown = await page.getByTestId("report").textContent();
  assert.match(shown, /2\.86565\dE\+06/);
  assert.equal(readFileSync(await download(page, button(page, "Save report")), "utf8"), shown);
  assert.match(await download(page, button(page, "Save all outputs")), /outputs\.zip$/);
});
