// Sequential linear programming by hand, on a laptop and on a phone.
import assert from "node:assert/strict";
import { algorithm, fill, shows } from "./explore.mjs";
import { accessibilityFindings, button, LAPTOP, openExample, PHONE, pageTest } from "./harness.mjs";

const cells = (table, name) => table.getByRole("row", { name }).locator("td").allInnerTexts();

for (const [device, viewport] of Object.entries({ laptop: LAPTOP, phone: PHONE })) {
  pageTest(
    `on a ${device}, the first linear program is far off, and stepping on reaches the optimum`,
    async (page) => {
      await openExample(page, "wetland");
      const view = await algorithm(page, "Tangents");
      const [story, table] = [page.getByTestId("tangents-story"), page.getByTestId("tangents-table")];
      await shows(story, "objective is 0 m³");
      assert.deepEqual(await cells(table, /^Sedges/), ["0", "", ""]);
      await button(view, "Solve the LP").click();
      await shows(story, "is the best in the region");
      await button(view, "Simulate").click();
      await shows(story, "It breaks Orchids");
      assert.match((await cells(table, /^Sedges/)).join(" "), /^0 0\.5 ✗ 1\.\d+$/);
      await shows(view.getByRole("img", { name: /^Chart: Sedges/ }), "found");
      await shows(page.getByTestId("verdict"), "Your step");
      assert.ok(await page.getByTestId("map").isVisible());
      assert.deepEqual(await accessibilityFindings(page, ".explore"), []);

      await view.getByLabel("Region").selectOption("10");
      await shows(story, "The simulation finds 1,200 m³. It meets every limit.");
      await button(view, "Linearize here").click();
      await shows(page.getByTestId("tangents-iteration"), "Iteration 2");
      await view.getByLabel("Region").selectOption("50");
      await button(view, "Back").click();
      await shows(story, "The simulation finds 1,200 m³");
      assert.equal(await view.getByLabel("Region").inputValue(), "10");

      await button(view, "Reset").click();
      await view.getByLabel("Region").selectOption("100");
      for (let iteration = 1; !(await story.innerText()).includes("no longer moves"); iteration += 1) {
        assert.ok(iteration < 12);
        if (iteration > 1) await button(view, "Linearize here").click();
        await button(view, "Solve the LP").click();
        await button(view, "Simulate").click();
        await button(view, "Linearize here").waitFor();
      }
      await shows(story, "4,795 m³ is a local optimum");
    },
    { viewport },
  );

  pageTest(
    `on a ${device}, starts reach two optima, and the student's own is among them`,
    async (page) => {
      await openExample(page, "wetland");
      const view = await algorithm(page, "Tangents");
      const table = page.getByTestId("starts-table");
      await button(view, "Starts").click();
      await shows(page.getByTestId("starts-finding"), "reach 2 optima");
      await shows(table.getByRole("row", { name: /^Yours/ }), "4,795 m³");
      await button(table, "North alone").click();
      await shows(page.getByTestId("objective"), "4,250");
      await button(table, "South alone").click();
      await shows(page.getByTestId("objective"), "4,795");

      await fill(view, "North m³/d", "9000");
      await shows(view.getByRole("alert"), "Its maximum is 3,000.");
      await fill(view, "North m³/d", "2500");
      await shows(table.getByRole("row", { name: /^Yours/ }), "Optimum 2");
      assert.deepEqual(await accessibilityFindings(page, ".explore"), []);
      await button(view, "Step from “Yours”").click();
      await shows(page.getByTestId("tangents-story"), "objective is 2,500 m³");
    },
    { viewport },
  );
}

pageTest("a walk does not outlast its project", async (page) => {
  await openExample(page, "wetland");
  const view = await algorithm(page, "Tangents");
  await button(view, "Solve the LP").click();
  await page.evaluate(() => {
    location.hash = "example=plume";
  });
  await shows(page.getByTestId("objective"), "$");
  await algorithm(page, "Tangents");
  await shows(view, "every tangent is exact");
  await button(view, "Solve the LP").click();
  await button(view, "Simulate").click();
  await shows(page.getByTestId("tangents-story"), "The simulation finds $100,866. It meets every limit.");
});
