// The files of a made-up building site, as a consultant would have them. GDAL writes those of a GIS.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";

/** The plan has a pixel to the metre, and is turned about its upper-left corner. */
const SIZE = [900, 660];
const CORNER = [499_600, 5_600_100];
const TURN = (20 * Math.PI) / 180;
const [COSINE, SINE] = [Math.cos(TURN), Math.sin(TURN)];

/** In metres right of the plan's corner, and down from it. */
export const PIT = { left: 360, top: 270, right: 525, bottom: 375 };
export const WELLS = [
  [338, 248],
  [442, 248],
  [548, 248],
  [548, 322],
  [548, 398],
  [442, 398],
  [338, 398],
  [338, 322],
];
const FENCE = [
  [270, 190],
  [640, 190],
  [640, 400],
  [580, 460],
  [270, 460],
];
const BROOK = [
  [40, 560],
  [220, 590],
  [430, 555],
  [650, 575],
  [860, 520],
];

export const toUtm = ([x, y]) => [CORNER[0] + x * COSINE + y * SINE, CORNER[1] + x * SINE - y * COSINE];

const pitRing = () => [
  [PIT.left, PIT.top],
  [PIT.right, PIT.top],
  [PIT.right, PIT.bottom],
  [PIT.left, PIT.bottom],
];

/** Runs in the page. */
function drawPlan({ size: [width, height], pit, fence, brook }) {
  const pen = Object.assign(document.createElement("canvas"), { width, height }).getContext("2d");
  const shape = (points, fill, stroke, lineWidth) => {
    Object.assign(pen, { fillStyle: fill, strokeStyle: stroke, lineWidth, lineJoin: "round" });
    pen.beginPath();
    for (const point of points) pen.lineTo(...point);
    if (fill) pen.closePath();
    if (fill) pen.fill();
    pen.stroke();
  };
  pen.fillStyle = "#f4f2ea";
  pen.fillRect(0, 0, width, height);
  pen.fillStyle = "#bdb8ad";
  for (let x = 60; x < 840; x += 70) pen.fillRect(x, 60, 44, 50);
  for (let y = 200; y < 480; y += 70) pen.fillRect(730, y, 70, 40);
  pen.fillStyle = "#d5d2c8";
  pen.fillRect(0, 130, width, 22);
  pen.fillRect(680, 130, 22, 360);
  shape(brook, null, "#8ab8dc", 9);
  shape(fence, "#ebe6d5", "#8c8674", 1);
  shape(pit, "#dccfae", "#8c8674", 1);
  Object.assign(pen, { fillStyle: "#555", font: "15px sans-serif" });
  pen.fillText("Mill Road", 80, 146);
  return pen.canvas.toDataURL();
}

function outlines() {
  const polygon = (ring) => ({ type: "Polygon", coordinates: [[...ring, ring[0]].map(toUtm)] });
  const feature = ([name, geometry]) => ({ type: "Feature", properties: { name }, geometry });
  const shapes = {
    Excavation: polygon(pitRing()),
    "Site fence": polygon(FENCE),
    "Mill Brook": { type: "LineString", coordinates: BROOK.map(toUtm) },
  };
  return JSON.stringify({ type: "FeatureCollection", features: Object.entries(shapes).map(feature) });
}

/** In m/d, rising to the east. It is square to north, and wider than the plan. */
export const conductivity = (easting) => 4 + (easting - 499_500) / 150;

function conductivityGrid() {
  const [columns, rows, side] = [130, 110, 10];
  const row = Array.from({ length: columns }, (_, column) =>
    conductivity(499_500 + (column + 0.5) * side),
  ).join(" ");
  const header = `ncols ${columns}\nnrows ${rows}\nxllcorner 499500\nyllcorner 5599400\ncellsize ${side}\n`;
  return header + `${row}\n`.repeat(rows);
}

function wellList() {
  const line = (point, index) =>
    [`DW-${index + 1}`, ...toUtm(point).map((value) => value.toFixed(1)), 8, 28, 12.5].join();
  const headings = "Well ID,Easting,Northing,Screen top (m bgl),Screen bottom (m bgl),Capacity (L/s)";
  return [headings, ...WELLS.map(line)].join("\r\n");
}

/** Writes them into `folder`, and returns their paths. */
export async function writeSite(page, folder) {
  const write = (name, content) => writeFileSync(join(folder, name), content);
  const gdal = (program, ...parts) => execFileSync(program, parts, { cwd: folder, encoding: "utf8" });
  const plan = await page.evaluate(drawPlan, { size: SIZE, pit: pitRing(), fence: FENCE, brook: BROOK });
  write("Mill Road.png", Buffer.from(plan.split(",")[1], "base64"));
  write("Mill Road.pgw", [COSINE, SINE, SINE, -COSINE, ...toUtm([0.5, 0.5])].join("\n"));
  write("Mill Road.prj", gdal("gdalsrsinfo", "-o", "wkt_esri", "--single-line", "EPSG:32633").trim());
  write("utm.json", outlines());
  gdal("ogr2ogr", "-s_srs", "EPSG:32633", "-t_srs", "EPSG:4326", "outlines.geojson", "utm.json");
  write("k.asc", conductivityGrid());
  gdal("gdal_translate", "-a_srs", "EPSG:32633", "-co", "COMPRESS=DEFLATE", "k.asc", "conductivity.tif");
  write("wells.csv", wellList());
  const names = [
    "Mill Road.png",
    "Mill Road.pgw",
    "Mill Road.prj",
    "outlines.geojson",
    "conductivity.tif",
    "wells.csv",
  ];
  return names.map((name) => join(folder, name));
}
