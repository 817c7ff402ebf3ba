// Drops the USGS's own files, flat, into the page: node tests/browser/reference-cases.mjs FOLDER
// FOLDER holds the name files of the 2005 report's four problems, at any depth. They are not part of this project.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { assertNear, dropPaths, OPTIMA, objective, pageTest, settled } from "./harness.mjs";

assert.ok(process.argv[2], "usage: node tests/browser/reference-cases.mjs FOLDER");
const folder = resolve(process.argv[2]);
const paths = readdirSync(folder, { recursive: true }).map((path) => join(folder, path));

// Later releases of GWM ship decks of the same names; the report's folder is the one with a GLOBAL file.
const data = dirname(
  paths.find((path) => basename(path) === "dewatermb.glo") ?? assert.fail(`no report decks in ${folder}`),
);

for (const [id, optimum] of Object.entries(OPTIMA)) {
  pageTest(`the USGS's ${id.toUpperCase()} gives ${optimum}`, async (page) => {
    await page.goto("./");
    await settled(page);
    await dropPaths(
      page,
      paths.filter((path) => dirname(path) === data),
    );
    await page
      .getByRole("dialog")
      .getByRole("button", { name: `${id}.nam` })
      .click();
    assertNear(await objective(page), optimum, 1e-4);
    assert.equal(await settled(page), "Optimal");
  });
}
