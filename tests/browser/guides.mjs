// Fills in the dialog of a guide, and saves what comes of it.
import assert from "node:assert/strict";
import { button, download } from "./harness.mjs";

export const guide = (page) => page.locator("form.guide");

/** Waits until the guide shows what its answers come to. */
export const settled = (page) =>
  page.locator('form.guide[aria-busy="false"] .guide-parts > *').first().waitFor();

export async function openGuide(page, title) {
  await page.keyboard.press("Control+k");
  await page.locator("#finder").fill(title);
  await page.keyboard.press("Enter");
  await settled(page);
}

/** `answers` are by label: text for a field or a list, and true or false for a box. */
export async function answer(page, answers) {
  for (const [label, value] of Object.entries(answers)) {
    await settled(page);
    const field = guide(page).locator(`[name=${JSON.stringify(label)}]`);
    if (typeof value === "boolean") await field.setChecked(value);
    else if (await field.evaluate((element) => element.tagName === "SELECT")) await field.selectOption(value);
    else await field.fill(String(value));
  }
  await settled(page);
}

/** Answers, applies, and waits for the dialog to close or to show the next file. */
export async function apply(page, answers = {}) {
  await answer(page, answers);
  const submit = guide(page).locator('[type="submit"]');
  assert.ok(await submit.isEnabled(), await guide(page).innerText());
  await submit.click();
  await page.locator('form.guide[aria-busy="true"]').waitFor({ state: "detached" });
}

/** The path of the memo or the layers, by their title in the menu. */
export async function handOver(page, title) {
  await button(page, "Memo and GIS layers").click();
  return download(page, page.locator(".toolbar .choice", { has: page.getByText(title, { exact: true }) }));
}
