// Every lesson, done as a student would.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fill, shows } from "./explore.mjs";
import {
  button,
  LAPTOP,
  leaveFocus,
  openExample,
  PHONE,
  pageTest,
  pickFiles,
  ROOT,
  settled,
} from "./harness.mjs";
import { card, enter, openOldLesson, press, rightAnswers } from "./learning.mjs";

async function play(page, id) {
  const path = join(ROOT, "lessons", `${id}.toml`);
  const [answers, steps] = [
    rightAnswers(path, "anyone"),
    readFileSync(path, "utf8").split("[[step]]").slice(1),
  ];
  await page.goto(`./#lesson=${id}`);
  for (const [index, step] of steps.entries()) {
    await shows(card(page), `${index + 1} of ${steps.length}`);
    const [ask, show] = [/^ask = "(.*)"/m, /^show = "(.*)"/m].map((key) => step.match(key)?.[1]);
    const next = index + 1 === steps.length ? "Finish" : "Next";
    await settled(page);
    assert.equal(await button(card(page), next).isEnabled(), !ask, `step ${index + 1} before its answer`);
    if (show) await page.locator(".drawer-panel > *").first().waitFor();
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
    if (ask === "change") {
      await press(page, "Show me");
    } else if (ask) {
      await enter(page, answers[index + 1]);
      await press(page, { prediction: "Predict", text: "Done" }[ask] ?? "Check");
    }
    await press(page, next);
  }
  await shows(card(page), "Finished");
  assert.deepEqual(await page.locator(".notice").allInnerTexts(), []);
}

for (const id of readdirSync(join(ROOT, "lessons")).map((name) => name.replace(".toml", ""))) {
  for (const viewport of [LAPTOP, PHONE]) {
    const options = { viewport, hasTouch: viewport === PHONE };
    pageTest(`the lesson ${id} plays to its end, ${viewport.width} wide`, (page) => play(page, id), options);
  }
}

pageTest("Learn shows what is finished, and a lesson that was left goes on where it was", async (page) => {
  await play(page, "two-wells");
  await press(page, "Leave the lesson");
  await page.reload();
  await button(page, "Learn").click();
  const entries = page.getByRole("dialog").locator(".choice", { hasText: "Finished" });
  assert.equal(await entries.count(), 1);
  await entries.click();
  await shows(card(page), "Finished");
  await press(page, "Start over");
  await shows(card(page), "1 of");
});

pageTest("a dialog that is opened while the first project loads stays open", async (page) => {
  await page.addInitScript(() => {
    const send = Worker.prototype.postMessage;
    const released = new Promise((resolve) => (window.release = resolve));
    Worker.prototype.postMessage = function (...message) {
      released.then(() => send.apply(this, message));
    };
  });
  await page.goto("./");
  await button(page, "Learn").click();
  await page.evaluate(() => window.release());
  await page.locator('[data-testid="objective"][data-value]').waitFor();
  assert.ok(await page.getByRole("dialog").isVisible());
});

const read = async () => {};
const answer = (text) => (page) => fill(card(page), "Your answer", text);
const set = (label, text) => (page) => fill(page.locator(".app-side"), label, text);

const VERSION_1 = {
  "two-wells": [read, answer("2,222 ft³/d"), set(/^Unit cost/, "4")],
  "shadow-prices": [answer("-27273"), set(/^Limit/, "52"), set(/^Limit/, "60")],
  "fixed-costs": [answer("3"), read, set(/^Limit/, "5")],
  nonlinearity: [
    answer("14,124 ft³"),
    (page) => press(page, "Show me"),
    async (page) => answer(await page.getByRole("slider", { name: "Iteration" }).getAttribute("max"))(page),
  ],
  "stream-depletion": [read, answer("0.594"), set(/^Limit/, "19000")],
};

for (const [id, steps] of Object.entries(VERSION_1)) {
  pageTest(`version 1 of the lesson ${id} can be completed`, async (page) => {
    await openOldLesson(page, id);
    for (const [index, step] of steps.entries()) {
      await shows(card(page), `${index + 1} of ${steps.length}`);
      await settled(page);
      const next = index + 1 === steps.length ? "Finish" : "Next";
      assert.equal(
        await button(card(page), next).isEnabled(),
        step === read,
        `step ${index + 1} before its task`,
      );
      await step(page);
      await press(page, next);
    }
    await shows(card(page), "Finished");
  });
}

pageTest("a wrong answer is not accepted, and another project ends the lesson", async (page) => {
  await openOldLesson(page, "shadow-prices");
  await answer("27273")(page);
  await shows(card(page), "Not quite. Mind the sign.");
  assert.ok(await button(page, "Next").isDisabled());
  await leaveFocus(page);
  await button(page, "New").click();
  await card(page).waitFor({ state: "detached" });
});

const START = 'title = "Mine"\nexample = "dewater"\n[[step]]\n';

pageTest("each question has an empty box, and hidden results wait for the answer", async (page) => {
  const question = 'ask = "number"\ntask = "How many?"\nanswer = "wells_in_use"\n';
  await openExample(page, "seawater");
  await pickFiles(page, { "a.txt": `version = 2\n${START}${question}[[step]]\n${question}hide = true` });
  await answer("4")(page);
  await press(page, "Next");
  await shows(card(page), "2 of 2");
  assert.equal(await card(page).getByLabel("Your answer").inputValue(), "");
  await shows(page.getByTestId("save-state"), "Saved");
  await page.reload();
  await shows(card(page), "2 of 2");
  await button(page, "Solve").click();
  assert.deepEqual(
    [await settled(page), await page.getByTestId("objective").innerText()],
    ["Results hidden", ""],
  );
  await answer("5")(page);
  await press(page, "Show me");
  await shows(card(page), "✓ Right.");
  await shows(page.getByTestId("verdict"), "Optimal");
});

pageTest("a teacher's text runs no script, and a fault names its line", async (page) => {
  await openExample(page, "dewater");
  await pickFiles(page, { "a.toml": `version = 1\n${START}txt = "x"` });
  await shows(page.locator(".notice"), "line 5");
  const markup = "<img src=x onerror=alert(1)>";
  await pickFiles(page, {
    "a.toml": `version = 2\n${START}text = '${markup} and *so* $x^2 \\text{${markup}}$'`,
  });
  await shows(card(page), markup);
  assert.equal(await card(page).locator("img").count(), 0);
  await pickFiles(page, { "a.toml": `version = 2\n${START}text = '- *so* $x^2$'` });
  await card(page).locator("li em + math msup").waitFor();
});
