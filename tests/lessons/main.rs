//! Lessons and assignments: their files, their checks and their marks.

mod checking;
mod grading;
mod marking;
mod models;
mod numbers;
mod reliability;
#[expect(dead_code, reason = "the tests of decks use the rest")]
#[path = "../decks/sample.rs"]
mod sample;
#[expect(dead_code, reason = "the tests of decks use the rest")]
#[path = "../decks/shell.rs"]
mod shell;

use std::sync::Arc;

use gwm::lessons::{Lesson, Sheet};
use gwm::manage::Session;

const HOMEWORK: &str = include_str!("homework.toml");

fn sheet(text: &str, student: &str) -> Sheet {
    Sheet::new(Arc::new(Lesson::read(text).unwrap()), student, &mut Session::default()).unwrap()
}

/// A lesson on an example: `rest` follows the keys that every one has.
fn lesson(version: u8, example: &str, rest: &str) -> String {
    format!("version = {version}\ntitle = 'T'\nexample = '{example}'\n{rest}")
}

fn files_in(folder: &str) -> Vec<String> {
    let entries = std::fs::read_dir(format!("{}/{folder}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    entries.map(|entry| entry.unwrap().path().display().to_string()).collect()
}
