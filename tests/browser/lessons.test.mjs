// Every lesson, done as a student would.
import assert from "node:assert/strict";
import { fill, shows } from "./explore.mjs";
import { button, leaveFocus, openExample, pageTest, settled } from "./harness.mjs";

const read = async () => {};
const answer = (text) => (page) => fill(page.getByTestId("lesson"), "Your answer", text);
const set = (label, text) => (page) => fill(page.locator(".app-side"), label, text);

const LESSONS = {
  "Two wells": [read, answer("2,222"), set(/^Unit cost/, "4")],
  "Shadow prices": [answer("-27273"), set(/^Limit/, "52"), set(/^Limit/, "60")],
  "Fixed costs": [answer("3"), read, set(/^Limit/, "5")],
  Nonlinearity: [
    answer("14124"),
    (page) => button(page, "Show me").click(),
    async (page) => answer(await page.getByRole("slider", { name: "Iteration" }).getAttribute("max"))(page),
  ],
  "Stream depletion": [read, answer("0.594"), set(/^Limit/, "19000")],
};

for (const [title, steps] of Object.entries(LESSONS)) {
  pageTest(`the lesson "${title}" can be completed`, async (page) => {
    await openExample(page, "dewater");
    await button(page, "Learn").click();
    await page.getByRole("dialog").getByRole("button", { name: title }).click();
    const lesson = page.getByTestId("lesson");
    for (const [index, step] of steps.entries()) {
      await shows(lesson, `${index + 1} of ${steps.length}`);
      await settled(page);
      const next = button(lesson, index + 1 === steps.length ? "Finish" : "Next");
      assert.equal(await next.isEnabled(), step === read, `step ${index + 1} before its task`);
      await step(page);
      await next.click();
    }
    await lesson.waitFor({ state: "detached" });
  });
}

pageTest("a wrong answer is not accepted, and another project ends the lesson", async (page) => {
  await page.goto("./#lesson=shadow-prices");
  await answer("27273")(page);
  await shows(page.getByTestId("lesson"), "Not quite");
  assert.ok(await button(page, "Next").isDisabled());
  await leaveFocus(page);
  await button(page, "New").click();
  await page.getByTestId("lesson").waitFor({ state: "detached" });
});

pageTest("a teacher's own lesson opens, its text stays text, and a fault names its line", async (page) => {
  const open = (text) =>
    page
      .getByTestId("open-lesson")
      .setInputFiles({ name: "a.toml", mimeType: "text/plain", buffer: Buffer.from(text) });
  const start = 'version = 1\ntitle = "Mine"\nexample = "seawater"\n[[step]]\n';
  await openExample(page, "dewater");
  await button(page, "Learn").click();
  await open(`${start}txt = "x"`);
  await shows(page.locator(".notice"), "line 5");
  await button(page, "Learn").click();
  await open(`${start}text = "<b>x</b>"`);
  await shows(page.getByTestId("lesson"), "<b>x</b>");
});
