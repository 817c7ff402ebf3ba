import assert from "node:assert/strict";
import {
  assertNear,
  button,
  download,
  exampleFiles,
  OPTIMA,
  objective,
  openExample,
  pageTest,
  pickFiles,
  settled,
} from "./harness.mjs";
import { regriddedDewater } from "./map-decks.mjs";

const projectName = (page) => page.getByLabel("Project name");

async function rename(page, name, state = "Saved in this browser") {
  await projectName(page).fill(name);
  await projectName(page).press("Enter");
  await page.getByTestId("save-state").getByText(state).waitFor();
}

async function reloadedName(page) {
  await page.reload();
  await settled(page);
  return projectName(page).inputValue();
}

/** Opens the list of saved work, and returns its names. */
async function savedWork(page) {
  await button(page, "Open").click();
  await page.getByRole("button", { name: "Saved work…" }).click();
  await page.getByRole("dialog").getByRole("list").waitFor();
  return page.getByRole("dialog").locator(".choice strong").allInnerTexts();
}

pageTest("work is there after a reload, and after another project has been opened", async (page) => {
  await openExample(page, "dewatermb");
  await rename(page, "Homework");
  assert.equal(await reloadedName(page), "Homework");
  assertNear(await objective(page), OPTIMA.dewatermb);

  await pickFiles(page, exampleFiles("dewater"));
  await settled(page);
  await rename(page, "Site");
  assert.deepEqual(await savedWork(page), ["Site", "Homework"]);
  await page.getByRole("button", { name: /^Homework/ }).click();
  assertNear(await objective(page), OPTIMA.dewatermb);
  assert.equal(await reloadedName(page), "Homework");

  await savedWork(page);
  page.once("dialog", (question) => question.accept());
  await button(page, "Delete Site").click();
  await button(page, "Delete Site").waitFor({ state: "detached" });
  await page.keyboard.press("Escape");
  assert.deepEqual(await savedWork(page), ["Homework"]);
});

pageTest("a large project, which a worker writes, is there after a reload", async (page) => {
  await openExample(page, "seawater");
  const sides = Array(120).fill(100);
  await pickFiles(page, regriddedDewater(sides, sides));
  await button(page, "Grid 120×120").waitFor();
  const before = await objective(page);
  await rename(page, "Large");
  assert.equal(await reloadedName(page), "Large");
  assertNear(await objective(page), before, 1e-12);
});

pageTest("two tabs that edit one project each keep their own", async (first, { context }) => {
  await openExample(first, "dewater");
  await rename(first, "Shared");
  const second = await context.newPage();
  await second.goto("./");
  await settled(second);
  assert.equal(await projectName(second).inputValue(), "Shared");

  await rename(second, "Second");
  await rename(first, "First");
  assert.match(await first.getByTestId("notice").innerText(), /Another tab/);
  assert.equal(await reloadedName(first), "First");
  assert.equal(await reloadedName(second), "Second");
  assert.deepEqual(await savedWork(second), ["First", "Second"]);
});

pageTest("blocked storage gives a message, and the page works on", async (page) => {
  await page.addInitScript(() => {
    const get = () => {
      throw new DOMException("denied", "SecurityError");
    };
    for (const name of ["indexedDB", "localStorage", "sessionStorage"])
      Object.defineProperty(window, name, { get });
  });
  await page.goto("./");
  assertNear(await objective(page), OPTIMA.dewater);
  await rename(page, "Unkept", "Not saved");
  assert.match(await page.getByRole("alert").innerText(), /storage is blocked/);
  assert.match(await download(page, button(page, "Save")), /unkept\.gwm\.json$/i);

  page.once("dialog", (question) => question.dismiss());
  await button(page, "New").click();
  await settled(page);
  assert.equal(await projectName(page).inputValue(), "Unkept");
});

pageTest("full storage gives a message", async (page, { context }) => {
  await openExample(page, "dewater");
  const session = await context.newCDPSession(page);
  await session.send("Storage.overrideQuotaForOrigin", { origin: new URL(page.url()).origin, quotaSize: 1 });
  await rename(page, "Too much", "Not saved");
  assert.match(await page.getByRole("alert").innerText(), /storage is full/);
});

pageTest("saved work that cannot be read gives a message, and is kept", async (page) => {
  await openExample(page, "dewatermb");
  await rename(page, "Damaged");
  await page.evaluate(async () => {
    const done = (request) =>
      new Promise((resolve) => request.addEventListener("success", () => resolve(request.result)));
    const projects = (await done(indexedDB.open("gwm")))
      .transaction("projects", "readwrite")
      .objectStore("projects");
    await done(projects.put("{", (await done(projects.getAllKeys()))[0]));
  });
  await page.reload();
  assertNear(await objective(page), OPTIMA.dewater);
  assert.match(await page.getByRole("alert").innerText(), /cannot be opened/);
  assert.deepEqual(await savedWork(page), ["Damaged"]);
});
