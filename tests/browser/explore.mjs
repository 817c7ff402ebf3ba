// Drives the Explore tab and the lessons.
import { stroke } from "./editing.mjs";
import { button, openTab } from "./harness.mjs";

/** Opens a view of the Explore tab, and returns it. */
export async function explore(page, title) {
  await openTab(page, "Explore");
  await button(page.getByRole("group", { name: "Questions" }), title).click();
  return page.locator(".explore-view");
}

/** Waits until `locator` holds `text`. */
export function shows(locator, text) {
  return locator.filter({ hasText: text }).waitFor();
}

/** Types into the text field of `part` with this label. */
export async function fill(part, name, text) {
  const field = part.getByRole("textbox", { name, exact: true }).first();
  await field.fill(text);
  await field.press("Enter");
}

export function selectOnMap(page, row, column) {
  return stroke(page, [row, column]);
}
