// An assignment, from the teacher who makes it to the marks.
import assert from "node:assert/strict";
import { copyFileSync, cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fill, shows } from "./explore.mjs";
import {
  accessibilityFindings,
  assertNear,
  button,
  DIST,
  download,
  dropPaths,
  find,
  OPTIMA,
  objective,
  openExample,
  PHONE,
  pageTest,
  runCommand,
  scratchFolder,
  settled,
} from "./harness.mjs";
import { card, enter, HOMEWORK, openLessonFile, press, rightAnswers, startAs } from "./learning.mjs";
import { serve } from "./server.mjs";

const dialog = (page) => page.getByRole("dialog");
const field = (page, name) => dialog(page).getByLabel(name, { exact: true });
const choose = (page, label, option) => field(page, label).selectOption({ label: option });
const saved = (page) => shows(page.getByTestId("save-state"), "Saved");

async function openMaker(page) {
  await button(page, "Learn").click();
  await button(page, "Make an assignment").click();
}

async function addQuestion(page, kind, words) {
  await button(page, "Add a step").click();
  await dialog(page).getByLabel("The question's words").waitFor({ state: "detached" });
  assert.deepEqual(
    [await field(page, "Text").inputValue(), await field(page, "Question").inputValue()],
    ["", "0"],
  );
  await choose(page, "Question", kind);
  await field(page, "The question's words").fill(words);
}

async function makeAssignment(page) {
  await openExample(page, "dewater");
  await openMaker(page);
  await dialog(page).getByRole("button", { name: "From the open project" }).click();
  await field(page, "Title").fill("Week 1");
  await choose(page, "Vary a number", "Limit of b-01");
  await field(page, "Text").fill("Keep b-01 below **{{limit_b-01}} ft**.");
  await choose(page, "Question", "A number");
  await field(page, "The question's words").fill("How much is pumped?");
  await field(page, "Within, % (1 if empty)").fill("0.01");
  await addQuestion(page, "A choice", "Is the problem linear?");
  await button(page, "Check and hand out").click();
  await shows(page.getByTestId("checked"), "Step 2: a choice needs two options");
  await field(page, "Options, one on each line").fill("Yes\nNo");
  await addQuestion(page, "A change to make", "Make Q1 cost 3.");
  await choose(page, "Change", "Cost of Q1");
  await field(page, "Cost of Q1").fill("3");
  await addQuestion(page, "Free text", "Why?");
  assert.deepEqual(await accessibilityFindings(page, "dialog"), []);

  await field(page, "Try it as").fill("Ada");
  await button(page, "Preview").click();
  await shows(card(page), "Preview as Ada");
  const previewed = await objective(page);
  await press(page, "End the preview");
  await dialog(page).waitFor();
  await page.reload();
  await settled(page);
  await openMaker(page);
  await button(page, "Check and hand out").click();
  const link = await page.getByTestId("share-link").inputValue();
  return { link, previewed, file: await download(page, button(page, "Save the file")) };
}

/** Returns the student's objective and their hand-in. `firstAnswer` stands in for their own. */
async function doAssignment(page, link, student, firstAnswer) {
  await page.goto("about:blank");
  await page.goto(link);
  await startAs(page, student);
  const own = await objective(page);
  await enter(page, firstAnswer ?? `${Math.round(own).toLocaleString("en")} ft³`);
  await press(page, "Next");
  await shows(card(page), "2 of 4");
  await enter(page, "option 1");
  await saved(page);
  await page.reload();
  assert.ok(await card(page).getByRole("radio", { name: "Yes" }).isChecked());
  await press(page, "Next");
  await shows(card(page), "3 of 4");
  await find(page, "Q1");
  await fill(page.locator(".app-side"), /^Unit cost/, "3");
  await shows(card(page), "Your changes are saved");
  await press(page, "Next");
  await shows(card(page), "4 of 4");
  await enter(page, `<b>${student}</b> thinks so.`);
  await saved(page);

  // The link, opened again another day, leads to the same work.
  await page.goto("about:blank");
  await page.goto(link);
  await fill(card(page), "Your name or number", student.toUpperCase());
  await shows(card(page), "4 of 4");
  await press(page, "Review");
  await shows(card(page), "answered 4 of 4");
  return { own, file: await download(page, button(page, "Hand in")) };
}

pageTest(
  "an assignment is made, done by two students, and marked alike by the page and the command",
  async (page) => {
    const { link, previewed, file } = await makeAssignment(page);
    assert.ok(link.length < 1000, `${link.length} characters`);
    const ada = await doAssignment(page, link, "Ada");
    const bo = await doAssignment(page, link, "Bo", String(ada.own));
    assertNear(ada.own, previewed, 1e-12);
    assert.ok(Math.abs(ada.own - bo.own) > 1000);

    const folder = scratchFolder();
    for (const path of [ada.file, bo.file]) copyFileSync(path, join(folder, basename(path)));
    writeFileSync(join(folder, "cut.hand-in.json"), readFileSync(ada.file, "utf8").slice(0, 300));
    await openExample(page, "seawater");
    await dropPaths(
      page,
      ["cut.hand-in.json", basename(ada.file), basename(bo.file)].map((name) => join(folder, name)),
    );
    await shows(dialog(page), "Add the assignment's own file");
    await dropPaths(page, [file]);
    await shows(dialog(page), "2 hand-ins marked");
    await shows(dialog(page), "cut.hand-in.json is damaged");
    const rows = await dialog(page).locator("tbody tr").allInnerTexts();
    assert.deepEqual(
      rows.map((row) => row.split("\t").slice(0, 6)),
      [
        ["Ada", "3", "1", "1", "1", "<b>Ada</b> thinks so."],
        ["Bo", "2", "0", "1", "1", "<b>Bo</b> thinks so."],
      ],
    );
    assert.deepEqual(await accessibilityFindings(page, "dialog"), []);
    const table = readFileSync(await download(page, button(page, "Save as CSV")), "utf8");
    assert.equal(table, `\ufeff${runCommand("lesson", "grade", file, folder)}`);
  },
);

pageTest(
  "a prediction and a plan are given once, before their results are shown",
  async (page) => {
    const answers = rightAnswers(HOMEWORK, "Cy");
    await openLessonFile(page, HOMEWORK);
    assert.equal(await settled(page), "Results hidden");
    await startAs(page, "Cy");
    const before = await objective(page);
    await enter(page, "a lot");
    await page.keyboard.press("Tab");
    await shows(card(page), "Type a number");
    await press(page, "Next");
    await shows(card(page), "2 of 6");
    await press(page, "Next");
    await shows(card(page), "3 of 6");
    assert.ok(await button(card(page), "Next").isDisabled());
    await find(page, "Q7");
    await button(page.getByRole("navigation", { name: "Panes" }), "Plan").click();
    await fill(page.locator(".app-side"), /^Maximum/, "2000");
    await shows(page.getByTestId("verdict"), "Results hidden");
    await saved(page);
    await page.reload();
    await press(page, "Put it back");
    await shows(page.getByTestId("verdict"), "Optimal");
    await enter(page, answers[3]);
    await button(card(page), "Predict").dblclick();
    await shows(card(page), `It comes to ${answers[3]}`);
    assertNear((await objective(page)) - before, Number(answers[3].replace(/,| ft³/g, "")), 1e-3);
    assert.ok(!(await card(page).getByLabel("Your answer").isEditable()));
    await press(page, "Next");
    await shows(card(page), "4 of 6");
    await enter(page, answers[4]);
    await shows(page.getByTestId("by-hand"), "It meets every limit");
    assert.ok(await button(page, "Reveal the optimum").isHidden());
    await saved(page);
    await page.reload();
    await shows(page.getByTestId("by-hand"), "It meets every limit");
    await press(page, "Give this answer");
    await button(page, "Reveal the optimum").waitFor();
    await press(page, "Review");
    await shows(card(page), "Cannot be read");
    const row = runCommand("lesson", "grade", HOMEWORK, await download(page, button(page, "Hand in")));
    assert.match(row, /\nCy,.*,marked,2,9,0,0,1,1,0,0,a lot,/);
  },
  { viewport: PHONE, hasTouch: true },
);

pageTest("every view that the maker offers is one that a lesson may show", async (page) => {
  await openExample(page, "dewater");
  await openMaker(page);
  await dialog(page).getByRole("button", { name: "From the open project" }).click();
  const titles = (await field(page, "Show").locator("option").allInnerTexts()).slice(1);
  const steps = titles.map((title) => `[[step]]\ntext = "a"\nshow = "${title}"\n`);
  const path = join(scratchFolder(), "views.toml");
  writeFileSync(path, `version = 2\ntitle = "Views"\nexample = "dewater"\n${steps.join("")}`);
  assert.ok(titles.length > 20);
  assert.match(runCommand("lesson", "check", path), /no faults/);
});

pageTest(
  "#open= takes a project, a zip or a lesson from the page's own host, and no other",
  async (page, { faults }) => {
    const folder = scratchFolder();
    cpSync(DIST, folder, { recursive: true });
    mkdirSync(join(folder, "week 1"));
    copyFileSync(HOMEWORK, join(folder, "week 1/homework.toml"));
    runCommand("convert", "examples/seawater", join(folder, "coast.zip"));
    runCommand("convert", "examples/supply", join(folder, "supply.gwm.json"));
    const host = await serve(folder);
    const open = async (path) => {
      await page.goto("about:blank");
      await page.goto(`${host.url}#open=${path}`);
    };
    try {
      await open("coast.zip");
      assertNear(await objective(page), OPTIMA.seawater);
      await open("supply.gwm.json");
      assertNear(await objective(page), OPTIMA.supply);
      await open("week 1/homework.toml");
      await shows(card(page), "A wet site");
      await open("none.toml");
      await shows(page.locator(".notice"), "HTTP 404");
      const other = await serve(folder);
      await open(`${other.url}coast.zip`);
      await shows(page.locator(".notice"), "is not on the host").finally(other.close);
    } finally {
      host.close();
    }
    // This test's own host is foreign to the harness.
    faults.splice(
      0,
      faults.length,
      ...faults.filter((fault) => !fault.includes(host.url) && !fault.includes("404")),
    );
  },
);
