// Finds cells on the map, from the view that the canvas publishes in its data attributes.

export const DRAWN_MAP = "[data-testid=map][data-scale]";

/** Runs in the page. The centre of a cell in client pixels, once any pending frame is drawn. */
export async function cellCentre(canvas, { row, column }) {
  await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
  const { originX, originY, scale, columnEdges, rowEdges } = canvas.dataset;
  const centre = (list, number) => {
    const edges = list.split(" ").map(Number);
    return ((edges[number - 1] + edges[number]) / 2) * Number(scale);
  };
  const box = canvas.getBoundingClientRect();
  return {
    x: box.left + Number(originX) + centre(columnEdges, column),
    y: box.top + Number(originY) + centre(rowEdges, row),
  };
}

/**
 * Rows and columns count from 1.
 * @param {import("playwright-core").Page} page
 * @param {number} row
 * @param {number} column
 * @returns {Promise<{x: number, y: number}>}
 */
export function cellPoint(page, row, column) {
  return page.locator(DRAWN_MAP).evaluate(cellCentre, { row, column });
}

/** A point so far east and south of the grid's north-west corner, in client pixels. */
export function planPoint(page, east, south) {
  const find = async (canvas, [x, y]) => {
    await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
    const [{ originX, originY, scale }, box] = [canvas.dataset, canvas.getBoundingClientRect()];
    return { x: box.left + Number(originX) + x * scale, y: box.top + Number(originY) + y * scale };
  };
  return page.locator(DRAWN_MAP).evaluate(find, [east, south]);
}

/** What the status line says with the pointer on a cell. */
export async function readAt(page, row, column) {
  const { x, y } = await cellPoint(page, row, column);
  await page.mouse.move(x, y);
  await cellPoint(page, row, column);
  return page.getByTestId("map-readout").innerText();
}
