import assert from "node:assert/strict";
import {
  accessibilityFindings,
  button,
  exampleFiles,
  LAPTOP,
  openExample,
  pageTest,
  pickFiles,
  settled,
  TABLET,
  visitEveryTab,
} from "./harness.mjs";

for (const colorScheme of ["light", "dark"]) {
  pageTest(
    `no view has a serious axe-core finding in the ${colorScheme} theme`,
    async (page) => {
      await openExample(page, "dewatermb");
      const findings = await accessibilityFindings(page);
      const inspect = async (selector) => findings.push(...(await accessibilityFindings(page, selector)));
      await visitEveryTab(page, () => inspect(".drawer"));
      await button(page, "Examples").click();
      await inspect(".toolbar");
      await button(page, "About").click();
      await inspect("dialog");
      await page.keyboard.press("Escape");

      const { "dewater.varcon": rates, ...rest } = exampleFiles("dewater");
      await pickFiles(page, rest);
      await settled(page);
      await inspect("dialog");
      await pickFiles(page, { "dewater.varcon": rates.replaceAll("20000", "100") });
      assert.equal(await settled(page), "Infeasible");
      await page.getByTestId("conflict").getByRole("button").first().click();
      await inspect("html");
      await button(page, "Open").click();
      await page.getByRole("button", { name: "Saved work…" }).click();
      await page.getByRole("dialog").getByRole("list").waitFor();
      await inspect("dialog");
      assert.deepEqual(findings, []);
    },
    { colorScheme },
  );
}

pageTest("the chosen theme outlasts a reload, and About disowns the USGS", async (page) => {
  await openExample(page, "dewater");
  await button(page, "Dark theme").click();
  await openExample(page, "dewater");
  assert.equal(await page.locator("html").getAttribute("data-theme"), "dark");
  await button(page, "About").click();
  assert.match(await page.getByRole("dialog").innerText(), /not a USGS product/);
});

pageTest("the drawer's tabs and height follow the keyboard and the pointer", async (page) => {
  await openExample(page, "dewater");
  await page.getByRole("tab").first().press("End");
  assert.match(await page.getByRole("tab", { selected: true }).innerText(), /^Problems/);
  const height = async () => (await page.getByRole("tabpanel").boundingBox()).height;
  const handle = page.getByRole("separator", { name: "Height of the drawer" });
  const [before, grip] = [await height(), await handle.boundingBox()];
  await page.mouse.move(600, grip.y + 4);
  await page.mouse.down();
  await page.mouse.move(600, grip.y - 96);
  await page.mouse.up();
  assert.equal(Math.round((await height()) - before), 100);
  await handle.press("ArrowDown");
  assert.ok((await height()) < before + 99);
  await page.keyboard.press("Control+j");
  assert.ok(await page.getByRole("tabpanel").isHidden());
});

pageTest("the page fits a laptop and a tablet without scrolling", async (page) => {
  await openExample(page, "dewater");
  for (const size of [LAPTOP, TABLET, { width: 1024, height: 768 }]) {
    await page.setViewportSize(size);
    const extent = await page
      .locator("html")
      .evaluate((root) => ({ width: root.scrollWidth, height: root.scrollHeight }));
    assert.deepEqual(extent, size);
    assert.ok(await page.getByTestId("objective").evaluate((text) => text.scrollWidth <= text.clientWidth));
  }
});
