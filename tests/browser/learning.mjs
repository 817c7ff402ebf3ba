// Drives the card of a lesson.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fill, shows } from "./explore.mjs";
import { button, pickFiles, ROOT, runCommand, settled } from "./harness.mjs";

export const HOMEWORK = join(ROOT, "tests/lessons/homework.toml");

export function card(page) {
  return page.getByTestId("lesson");
}

/** Loads the page, and gives it a lesson's file. */
export async function openLessonFile(page, path) {
  await page.goto("about:blank");
  await page.goto("./");
  await settled(page);
  await pickFiles(page, { "lesson.toml": readFileSync(path) });
  await card(page).waitFor();
}

/** Opens one of the lessons that were released in version 1 of the format. */
export function openOldLesson(page, id) {
  return openLessonFile(page, join(ROOT, `tests/lessons/version-1/${id}.toml`));
}

/** By step, from 1, as the command prints them. */
export function rightAnswers(path, student) {
  const lines = runCommand("lesson", "check", path, "--student", student).matchAll(/step (\d+): (.*)/g);
  return Object.fromEntries([...lines].map(([, step, answer]) => [step, answer]));
}

export async function startAs(page, student) {
  await fill(card(page), "Your name or number", student);
  await shows(card(page), "1 of");
}

/** Presses a button of the card, once the last press has been acted on. */
export async function press(page, name) {
  await page.locator('.lesson[aria-busy="false"]').waitFor();
  await button(card(page), name).click();
}

/** Enters an answer in the form that the command prints, and leaves it to be given. */
export async function enter(page, answer) {
  const [options, field] = [card(page).getByRole("radio"), card(page).getByLabel("Your answer")];
  if (await options.count()) return options.nth(Number(answer?.replace("option ", "") ?? 1) - 1).check();
  if (await field.count()) return field.fill(answer ?? "Because the heads fall.");
  for (const [name, rate] of answer.split("; ").map((pair) => pair.split(" = "))) {
    await fill(page.locator(".by-hand"), name, rate);
  }
}
