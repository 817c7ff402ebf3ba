// The three places, finding by name, and every size of screen.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { fill, selectOnMap, shows } from "./explore.mjs";
import {
  button,
  download,
  find,
  LAPTOP,
  leaveFocus,
  openExample,
  openTab,
  PHONE,
  pageTest,
  placeButton,
  TABLET,
  visitEveryTab,
} from "./harness.mjs";
import { openOldLesson } from "./learning.mjs";
import { cellPoint } from "./map.mjs";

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
  await find(page, "equa");
  await shows(page.getByTestId("equations"), "subject to");
  await find(page, "b-07");
  await page.locator(".app-side").getByRole("heading", { name: "b-07" }).waitFor();
  await find(page, "dewatermb");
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
    await openOldLesson(page, "shadow-prices");
    await assertOnScreen(page, page.getByTestId("lesson"));
    await page.getByTestId("sensitivity").waitFor();
  },
  { viewport: PHONE, hasTouch: true },
);

for (const viewport of [PHONE, TABLET, { width: 1024, height: 768 }]) {
  /** Tables and the report may scroll sideways. Nothing else may. */
  const cutOff = (drawer) =>
    [...drawer.querySelectorAll("button, input, select, p, .sensitivity")]
      .filter((part) => part.checkVisibility() && !part.closest(".sheet"))
      .filter((part) => part.getBoundingClientRect().right > innerWidth + 1)
      .map((part) => part.textContent);
  const fits = async (page) => {
    await openExample(page, "dewatermb");
    await find(page, "Wells");
    await button(page, "Add table").click();
    await assertOnScreen(page, page.locator(".menu-list:visible"));
    await page.keyboard.press("Escape");
    await visitEveryTab(page, async (name) => {
      assert.deepEqual(await page.locator(".drawer").evaluate(cutOff), [], name);
    });
  };
  pageTest(`no tab's controls run off a screen ${viewport.width} wide`, fits, { viewport, hasTouch: true });
}

pageTest(
  "a phone's legend is folded, unfolds under the map, and is in a saved picture either way",
  async (page) => {
    await openExample(page, "dewater");
    const [legend, map] = [button(page, "Legend"), page.getByTestId("map")];
    const picture = async () => readFileSync(await download(page, button(page, "Save the map as a picture")));
    const top = async () => (await cellPoint(page, 1, 1)).y;
    assert.equal(await legend.getAttribute("aria-expanded"), "false");
    const [before, whileFolded] = [await top(), await picture()];
    assert.equal(await top(), before);
    await legend.tap();
    assert.ok((await top()) < before - 50 && (await map.boundingBox()).width === PHONE.width);
    assert.ok(whileFolded.equals(await picture()));
    await page.setViewportSize(LAPTOP);
    await legend.waitFor({ state: "hidden" });
  },
  { viewport: PHONE, hasTouch: true },
);

const visible = (...parts) => Promise.all(parts.map((part) => part.isVisible()));

pageTest(
  "the focus layout shows one large view, and is entered and left by Ctrl+K or a button",
  async (page) => {
    await openExample(page, "dewater");
    const [map, panel, well] = [page.getByTestId("map"), page.getByRole("tabpanel"), button(page, "Well")];
    const before = await map.boundingBox();
    await well.click();
    await find(page, "focus");
    assert.deepEqual(await visible(map, panel, well), [true, false, false]);
    assert.ok((await map.boundingBox()).height > 1.3 * before.height);
    await selectOnMap(page, 6, 13);
    await fill(page.locator(".inspector"), /^Limit/, "52");
    await shows(page.getByTestId("objective"), "2,811,1");

    await find(page, "trade-off");
    assert.deepEqual(await visible(map, panel), [false, true]);
    assert.ok((await panel.boundingBox()).height > 0.85 * LAPTOP.height);
    await page.keyboard.press("Control+j");
    assert.deepEqual(await visible(map, panel), [true, false]);
    await find(page, "next well");
    assert.deepEqual(await visible(map, panel), [true, true], "its answer is on the map");

    await find(page, "focus");
    assert.deepEqual(await visible(map, panel, well), [true, true, true]);
    await button(page, "Focus layout").click();
    await well.waitFor({ state: "hidden" });
    await leaveFocus(page);
    await well.waitFor();
  },
);

for (const viewport of [TABLET, LAPTOP]) {
  const focuses = async (page) => {
    await openOldLesson(page, "shadow-prices");
    const [prices, map] = [page.getByTestId("sensitivity"), page.getByTestId("map")];
    await prices.waitFor();
    await assertOnScreen(page, page.getByTestId("lesson"));
    assert.deepEqual(await visible(map, placeButton(page, "Results")), [false, false]);
    await button(page.getByRole("group", { name: "Large view" }), "Map").click();
    assert.deepEqual(await visible(map, prices), [true, false]);
    await button(page, "Leave the lesson").click();
    await placeButton(page, "Results").waitFor();
  };
  pageTest(`a lesson has the focus layout until it ends, ${viewport.width} wide`, focuses, { viewport });
}
