// Drives the views under Explore and the lessons.
import { stroke } from "./editing.mjs";
import { openTab } from "./harness.mjs";

/** Opens a view under Explore, and returns it. */
export async function explore(page, title) {
  await openTab(page, title);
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
