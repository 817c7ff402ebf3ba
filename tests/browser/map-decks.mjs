// Decks for looking at the map.
import { exampleFiles } from "./harness.mjs";

/**
 * DEWATER on another grid, with its wells and limits in the same rows and columns unless `move` changes them.
 * @param {number[]} widths
 * @param {number[]} heights
 * @param {(row: number, column: number) => [number, number]} move
 * @returns {Record<string, string>}
 */
export function regriddedDewater(widths, heights, move = (row, column) => [row, column]) {
  const files = exampleFiles("dewater");
  const array = (text) => `INTERNAL 1 (FREE) -1\n${text}\n`;
  const rows = (west, inner, east) =>
    array(heights.map(() => `${west} ${widths.length - 2}*${inner} ${east}`).join("\n"));
  const moved = (_, start, row, column) => `${start} ${move(Number(row), Number(column)).join(" ")}`;
  return {
    ...files,
    "dewater.dis": `1 ${heights.length} ${widths.length} 1 4 1\n0\n${array(widths.join(" "))}${array(heights.join(" "))}CONSTANT 100\nCONSTANT 0\n1000 1 1 SS\n`,
    "dewater.bas": `FREE\n${rows(-1, 1, -1)}-999\n${rows(80, 70, 60)}`,
    "dewater.decvar": files["dewater.decvar"].replace(/^(Q\d +1 +1) +(\d+) +(\d+)/gm, moved),
    "dewater.hedcon": files["dewater.hedcon"].replace(/^(b-\d+ +1) +(\d+) +(\d+)/gm, moved),
  };
}

export const DEWATER_WELLS = [
  [7, 14],
  [7, 16],
  [8, 15],
  [9, 14],
  [9, 16],
  [11, 17],
  [13, 16],
];
export const DEWATER_SINGLE_LIMITS = [
  [8, 13],
  [8, 17],
  [10, 13],
  [10, 15],
  [11, 16],
  [14, 16],
  [14, 17],
];
