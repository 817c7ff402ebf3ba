// Drives the views under Explore and the lessons.
import { stroke } from "./editing.mjs";
import { button, openTab } from "./harness.mjs";

/** Opens a view under Explore, and returns it. */
export async function explore(page, title) {
  await openTab(page, title);
  return page.locator(".explore-view");
}

/** As `explore`, on a phone too. */
export async function algorithm(page, title) {
  const pane = button(page.getByRole("navigation", { name: "Panes" }), "Tables");
  if (await pane.isVisible()) await pane.click();
  return explore(page, title);
}

/** Waits for the trade-off's note to hold `text`. After a solve that a busy machine slowed, the curve is asked for. */
export async function curveShows(page, text) {
  const [note, ask] = [page.getByTestId("tradeoff-note"), button(page, "Draw the curve")];
  await note.filter({ hasText: text }).or(ask).first().waitFor();
  if (await ask.isVisible()) await ask.click();
  await shows(note, text);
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
