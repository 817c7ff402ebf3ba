// Models on polygons and on a refined grid.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { exampleFiles, ROOT } from "./harness.mjs";

/** What is left of `ring` on the side of `site` of the line half way to `other`. */
function clipped(ring, site, other) {
  const excess = (point) =>
    [0, 1].reduce(
      (sum, axis) => sum + (point[axis] - (site[axis] + other[axis]) / 2) * (other[axis] - site[axis]),
      0,
    );
  return ring.flatMap((from, place) => {
    const to = ring[(place + 1) % ring.length];
    const [here, there] = [excess(from), excess(to)];
    const crossing = from.map((value, axis) => value + ((to[axis] - value) * here) / (here - there));
    return [...(here <= 0 ? [from] : []), ...(here * there < 0 ? [crossing] : [])];
  });
}

/** The Voronoi cells of a point somewhere in each square of side 100, row by row from the south. */
function voronoi(columns, rows) {
  let seed = 1;
  const within = (square) => {
    seed = (seed * 48_271) % 2_147_483_647;
    return 100 * square + 20 + (60 * seed) / 2_147_483_647;
  };
  const sites = Array.from({ length: columns * rows }, (_, index) => [
    within(index % columns),
    within(Math.floor(index / columns)),
  ]);
  const [east, north, vertices, numbers] = [100 * columns, 100 * rows, [], new Map()];
  const number = (corner) => {
    const key = corner.map((value) => Math.round(value * 1e4)).join();
    if (!numbers.has(key)) numbers.set(key, vertices.push(corner) - 1);
    return numbers.get(key);
  };
  const steps = [-2, -1, 0, 1, 2].flatMap((row) => [-2, -1, 0, 1, 2].map((column) => row * columns + column));
  const cells = sites.map((centre, index) => {
    const others = steps
      .filter((step) => step !== 0 && sites[index + step])
      .map((step) => sites[index + step]);
    const whole = [
      [0, 0],
      [east, 0],
      [east, north],
      [0, north],
    ];
    return {
      centre,
      corners: others.reduce((ring, other) => clipped(ring, centre, other), whole).map(number),
    };
  });
  return { vertices, cells };
}

/**
 * A project file with no wells or limits, whose goal is the most water. Heads are held at 100 in the west and at 90 in
 * the east.
 */
export function voronoiProject(columns, rows) {
  const file = JSON.parse(readFileSync(join(ROOT, "tests/decks/version-2/damped.gwm.json"), "utf8"));
  const { flow, management } = file.project;
  const polygons = voronoi(columns, rows);
  const byColumn = (west, inner, east) => ({
    cells: polygons.cells.map((_, index) => ({ 0: west, [columns - 1]: east })[index % columns] ?? inner),
  });
  flow.grid = { polygons, length_unit: "feet" };
  Object.assign(flow.aquifer.layers[0], {
    status: byColumn(-1, 1, -1),
    starting_head: byColumn(100, 95, 90),
    horizontal: { uniform: 400 },
  });
  management.objective.goal = "maximize";
  file.project.name = "voronoi";
  return { "voronoi.gwm.json": JSON.stringify({ ...file, additions: undefined }) };
}

/**
 * DEWATER with a child in rows 3 to 5 and columns 12 to 17, three times as fine and in two layers.
 * The child has no wells or limits.
 */
export function refinedDewater() {
  const files = exampleFiles("dewater");
  const interior = (text, count) => Array(count).fill(text);
  const ibound = ["18*59", ...interior("59 16*1 59", 7), "18*59"].join("\n");
  const both = (text) => text.repeat(2);
  return {
    ...files,
    "dewater.lgr": [
      ...[
        "LGR",
        "2",
        "dewater.nam",
        "PARENTONLY",
        "0 0",
        "north.nam",
        "CHILDONLY",
        "0 59 0 0",
        "50 0",
        "0.5 0.5",
      ],
      ...["1e-6 1e-6", "1 3 12", "1 5 17", "3", "2\n"],
    ].join("\n"),
    "north.nam": "LIST 60 north.lst\nDIS 61 north.dis\nBAS6 62 north.bas\nBCF6 63 north.bcf\n",
    "north.dis": `2 9 18 1 4 1\n0 0\n${both("CONSTANT 33.333333\n")}CONSTANT 100\nCONSTANT 50\nCONSTANT 0\n1000 1 1 SS\n`,
    "north.bas": `FREE\n${both(`INTERNAL 1 (FREE) -1\n${ibound}\n`)}-999\n${both("CONSTANT 70\n")}`,
    "north.bcf": "0 -888 0 1 1 0\n0 0\nCONSTANT 1\nCONSTANT 25\nCONSTANT 0.01\nCONSTANT 25\n",
  };
}
