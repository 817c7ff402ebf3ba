// The three places, finding by name, and every size of screen.
import assert from "node:assert/strict";
import { shows } from "./explore.mjs";
import { button, LAPTOP, openExample, openTab, PHONE, pageTest, placeButton, TABLET } from "./harness.mjs";

const tabTitles = async (page) =>
  (await page.getByRole("tab").allInnerTexts()).map((text) => text.replace(/\s*\d+$/, ""));

async function assertOnScreen(page, locator) {
  const [{ x, y, width, height }, size] = [await locator.boundingBox(), page.viewportSize()];
  assert.ok(
    x >= 0 && y >= 0 && x + width <= size.width && y + height <= size.height,
    `${[x, y, width, height]}`,
  );
}

pageTest("empty tables wait behind Add, and each place remembers its tab", async (page) => {
  await openExample(page, "dewater");
  assert.deepEqual(await tabTitles(page), ["Wells", "Objective", "Head limits", "Method", "Problems"]);
  await openTab(page, "Sums");
  await openTab(page, "Report");
  assert.equal((await tabTitles(page)).length, 5);
  await placeButton(page, "Problem").click();
  assert.equal(await page.getByRole("tab", { selected: true }).innerText(), "Sums");
});

pageTest("Ctrl+K finds a view, a limit and an example by name", async (page) => {
  await openExample(page, "dewater");
  const find = async (text) => {
    await page.keyboard.press("Control+k");
    await page.getByLabel("Name to find").fill(text);
    await page.getByLabel("Name to find").press("Enter");
    await page.getByRole("dialog").waitFor({ state: "hidden" });
  };
  await find("equa");
  await shows(page.getByTestId("equations"), "subject to");
  await find("b-07");
  await page.locator(".app-side").getByRole("heading", { name: "b-07" }).waitFor();
  await find("dewatermb");
  await shows(page.getByTestId("objective"), "63,598");
});

for (const viewport of [PHONE, { width: 768, height: 1024 }, TABLET, { width: 1024, height: 768 }, LAPTOP]) {
  const fits = async (page) => {
    await openExample(page, "dewater");
    const root = await page.locator("html").evaluate((html) => [html.scrollWidth, html.scrollHeight]);
    assert.deepEqual(root, [viewport.width, viewport.height]);
    await assertOnScreen(page, page.getByTestId("objective"));
    assert.ok(await page.getByTestId("objective").evaluate((text) => text.scrollWidth <= text.clientWidth));
    for (const menu of ["Examples", "Open"]) {
      await button(page, menu).click();
      await assertOnScreen(page, page.locator(".menu-list:visible"));
      await page.keyboard.press("Escape");
    }
  };
  pageTest(`the page and its menus fit a touch screen ${viewport.width} wide`, fits, {
    viewport,
    hasTouch: true,
  });
}

pageTest(
  "a phone shows one pane at a time, with a lesson above it",
  async (page) => {
    await openExample(page, "dewater");
    assert.equal((await page.getByTestId("map").boundingBox()).width, PHONE.width);
    assert.ok(await page.getByTestId("rates").isHidden());
    await button(page.getByRole("navigation", { name: "Panes" }), "Plan").click();
    assert.ok((await page.getByTestId("rates").isVisible()) && (await page.getByTestId("map").isHidden()));
    await page.goto("./#lesson=shadow-prices");
    await assertOnScreen(page, page.getByTestId("lesson"));
    await page.getByTestId("sensitivity").waitFor();
  },
  { viewport: PHONE, hasTouch: true },
);
