// Work that used to be lost off the straight path.
import assert from "node:assert/strict";
import { explore, fill, shows } from "./explore.mjs";
import {
  assertNear,
  button,
  leaveFocus,
  OPTIMA,
  objective,
  openExample,
  pageTest,
  settled,
} from "./harness.mjs";
import { openOldLesson } from "./learning.mjs";

const projectName = (page) => page.getByLabel("Project name");
const saved = (page) => shows(page.getByTestId("save-state"), "Saved in this browser");

async function rename(page, name) {
  await projectName(page).fill(name);
  await projectName(page).press("Enter");
}

async function savedWork(page) {
  await button(page, "Open").click();
  await page.getByRole("button", { name: "Saved work…" }).click();
  await page.getByRole("dialog").getByRole("list").waitFor();
  return page.getByRole("dialog").locator(".choice").allInnerTexts();
}

pageTest("going back to a scenario leaves the project that was open as it is", async (page) => {
  await openExample(page, "dewater");
  await button(await explore(page, "Scenarios"), "Keep").click();
  await shows(page.getByTestId("scenario-changes"), "Nothing differs yet");
  await openExample(page, "dewatermb");
  await rename(page, "Mine");
  await saved(page);
  await explore(page, "Scenarios");
  await page.getByTestId("scenario-objective").waitFor();
  await button(page, "Go back to it").click();
  await shows(page.getByTestId("objective"), "2,865,655");
  await saved(page);
  await page.reload();
  await settled(page);
  const rows = await savedWork(page);
  assert.equal(rows.length, 2);
  assert.match(rows[1], /^Mine.*last edit: /s);
  await shows(page.getByRole("dialog"), "in Safari after seven days");
  await page.getByRole("button", { name: /^Mine/ }).click();
  await shows(page.getByTestId("objective"), "63,598");
});

pageTest("a double click deletes one scenario, which can be restored", async (page) => {
  await openExample(page, "dewater");
  const view = await explore(page, "Scenarios");
  const options = view.getByLabel("Compare").locator("option");
  for (const name of ["first", "second"]) {
    await fill(view, "Name of the scenario", name);
    await shows(view.getByLabel("Compare"), name);
  }
  await button(view, "Delete it").dblclick({ delay: 100 });
  await shows(view, "Deleted second");
  assert.deepEqual(await options.allInnerTexts(), ["Now", "first"]);
  await button(view, "Restore it").click();
  await shows(view.getByLabel("Compare"), "second");
});

pageTest("a lesson goes on where it was after a reload", async (page) => {
  const lesson = page.getByTestId("lesson");
  await openOldLesson(page, "shadow-prices");
  await fill(lesson, "Your answer", "-27273");
  await button(lesson, "Next").click();
  await shows(lesson, "2 of 3");
  await saved(page);
  await page.reload();
  await shows(lesson, "2 of 3");
  await button(lesson, "Back").click();
  await shows(lesson, "✓");

  await leaveFocus(page);
  await button(page, "Learn").click();
  const buffer = Buffer.from('version = 1\ntitle = "Mine"\nexample = "dewater"\n[[step]]\ntext = "Look."');
  await page.getByTestId("open-files").setInputFiles({ name: "a.toml", mimeType: "text/plain", buffer });
  await shows(lesson, "Look.");
  await saved(page);
  await page.reload();
  await shows(lesson, "Look.");
});

pageTest("work that another tab deletes is saved again", async (first, { context }) => {
  await openExample(first, "dewater");
  await rename(first, "Open here");
  await saved(first);
  const second = await context.newPage();
  await openExample(second, "dewatermb");
  await savedWork(second);
  second.once("dialog", (question) => question.accept());
  await button(second, "Delete Open here").click();
  await shows(first.getByTestId("notice"), "saved again");
  await saved(first);
  await first.reload();
  await settled(first);
  assert.equal(await projectName(first).inputValue(), "Open here");
});

pageTest("the notice of full storage goes when there is room again", async (page, { context }) => {
  await openExample(page, "dewater");
  const [session, origin] = [await context.newCDPSession(page), new URL(page.url()).origin];
  await session.send("Storage.overrideQuotaForOrigin", { origin, quotaSize: 1 });
  await rename(page, "Too much");
  await page.getByRole("alert").waitFor();
  await session.send("Storage.overrideQuotaForOrigin", { origin });
  await rename(page, "Room");
  await saved(page);
  assert.equal(await page.getByRole("alert").count(), 0);
});

pageTest("Back from a link returns to the work before it", async (page) => {
  await openExample(page, "dewater");
  await rename(page, "Before");
  await saved(page);
  await page.goto("./#example=dewatermb");
  await shows(page.getByTestId("objective"), "63,598");
  await page.goBack();
  await shows(page.getByTestId("objective"), "2,865,655");
  assertNear(await objective(page), OPTIMA.dewater);
  assert.equal(await projectName(page).inputValue(), "Before");
});

pageTest("the browser is asked to keep its storage once there is work in it", async (page) => {
  await page.addInitScript(() => {
    navigator.storage.persist = async () => Object.assign(window, { isAsked: true }).isAsked;
  });
  await page.goto("./#example=dewater");
  await settled(page);
  await rename(page, "Kept");
  await page.waitForFunction(() => window.isAsked);
});
