// Drives the drawing tools and the tables as a person does. Rows and columns count from 1.
import { button, settled } from "./harness.mjs";
import { cellPoint } from "./map.mjs";

export async function newModel(page) {
  await page.goto("./");
  await settled(page);
  await button(page, "New").click();
  await page.waitForFunction(() => document.title.startsWith("Untitled"));
}

export function tools(page) {
  return page.getByRole("region", { name: "Tools" });
}

/** Takes up a tool, with its kind if it has several, and types its `settings` by label. */
export async function takeTool(page, name, kind, settings = {}) {
  await button(tools(page), name).click();
  if (kind) await tools(page).getByRole("combobox").first().selectOption(kind);
  for (const [label, text] of Object.entries(settings)) {
    await tools(page).getByRole("textbox", { name: label }).fill(text);
  }
}

/** Presses on the first `[row, column]`, moves through the others and releases. */
export async function stroke(page, ...cells) {
  for (const [place, [row, column]] of cells.entries()) {
    const { x, y } = await cellPoint(page, row, column);
    await page.mouse.move(x, y, { steps: place ? 3 : 1 });
    if (place === 0) await page.mouse.down();
  }
  await page.mouse.up();
}

export function heading(page, name) {
  return page.getByRole("columnheader").filter({ has: page.getByText(name, { exact: true }) });
}

/** A cell of the open table. */
export async function tableCell(page, row, name) {
  const index = await heading(page, name).evaluate((cell) => [...cell.parentNode.children].indexOf(cell));
  return page.locator(`[role=row][aria-rowindex="${row + 1}"] > [role=gridcell]`).nth(index);
}

export async function cellText(page, row, name) {
  return (await tableCell(page, row, name)).locator(".text").innerText();
}

export async function typeIn(page, target, text) {
  await target.click({ position: { x: 6, y: 8 } });
  await page.keyboard.type(text);
  await page.keyboard.press("Enter");
}

export async function paste(page, text) {
  await page.evaluate((block) => navigator.clipboard.writeText(block), text);
  await page.keyboard.press("Control+v");
}

export const CLIPBOARD = { permissions: ["clipboard-read", "clipboard-write"] };
