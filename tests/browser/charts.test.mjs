import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import {
  button,
  download,
  exampleFiles,
  objective,
  openExample,
  openTab,
  pageTest,
  pickFiles,
} from "./harness.mjs";
import { cellPoint } from "./map.mjs";

const chart = (page, title) => page.getByRole("img", { name: `Chart: ${title}` });

pageTest("the slider steps through SEAWATER's iterations, and the map follows", async (page) => {
  await openExample(page, "seawater");
  await openTab(page, "Iterations");
  const count = Number(await page.getByTestId("iterations").getAttribute("data-count"));
  const summary = () => page.getByTestId("map-picture").getAttribute("aria-label");
  const last = await summary();
  await chart(page, "Objective")
    .locator("circle")
    .nth(count - 1)
    .waitFor();
  await page.getByRole("slider", { name: "Iteration" }).fill("1");
  await page.getByTestId("map-caveat").getByText("Iteration 1").waitFor();
  assert.notEqual((await summary()).split(". ")[0], last.split(". ")[0]);
  const rows = await page.getByTestId("predictions").locator("tbody tr").allInnerTexts();
  const cells = rows.map((row) => row.split("\t"));
  assert.ok(
    cells.length === 33 && cells.some(([, , predicted, simulated]) => predicted !== simulated),
    `${rows}`,
  );
  await page.getByRole("slider", { name: "Iteration" }).fill(`${count}`);
  await page.getByTestId("map-caveat").waitFor({ state: "detached" });
  assert.equal(await summary(), last);
});

pageTest("branch and bound shows its bound, its best plan and why each node was closed", async (page) => {
  await openExample(page, "dewatermb");
  await openTab(page, "Iterations");
  await chart(page, "Objective").getByText("Best plan").waitFor();
  await chart(page, "Subproblems").getByText("New best").waitFor();
  const slider = page.getByRole("slider", { name: "Subproblem" });
  const sentences = [];
  for (let node = 1; node <= Number(await slider.getAttribute("max")); node++) {
    await slider.fill(`${node}`);
    sentences.push(await page.getByTestId("subproblem").innerText());
  }
  assert.match(sentences[0], /^With nothing fixed: .* split in two\.$/);
  assert.match(
    sentences.findLast((sentence) => sentence.includes("every site")),
    /63,598/,
  );
});

pageTest(
  "the section and the hydrograph follow the cell clicked, and a chart saves as a picture",
  async (page) => {
    await openExample(page, "supply");
    await openTab(page, "Section and budget");
    const { x, y } = await cellPoint(page, 20, 12);
    await page.mouse.click(x, y);
    await chart(page, "Row 20, column 12").getByText("Reference").waitFor();
    await button(page, "Along the column").click();
    await page
      .getByRole("img", { name: "Chart: Section: column 12", exact: true })
      .getByText("From the north (ft)")
      .waitFor();
    const path = await download(
      page,
      page.getByRole("button", { name: /^Save Water budget.* as a picture/ }),
    );
    const read = (text) =>
      [...new DOMParser().parseFromString(text, "image/svg+xml").querySelectorAll("text")].map((node) =>
        node.textContent.trim(),
      );
    const words = await page.evaluate(read, readFileSync(path, "utf8"));
    assert.ok(
      ["Recharge", "Streams", "Storage"].every((term) => words.includes(term)),
      `${words}`,
    );
  },
);

pageTest("the response matrix reads in words, and names stay text", async (page) => {
  const files = exampleFiles("dewater");
  files["dewater.hedcon"] = files["dewater.hedcon"].replace("b-01", "<b>x</b>");
  await page.goto("./");
  await objective(page);
  await pickFiles(page, files);
  await openTab(page, "Response");
  const [limit, well] = ["<b>x</b>", "Q1"].map((name) => chart(page, "Response").getByText(name));
  const [across, down] = [await limit.boundingBox(), await well.boundingBox()];
  await page.mouse.move(across.x + across.width / 2, down.y + down.height / 2);
  await page
    .getByTestId("response-note")
    .getByText(/^Each ft³\/d at Q1 lowers the head at <b>x<\/b> by 0\.01\d+ ft\.$/)
    .waitFor();
});
