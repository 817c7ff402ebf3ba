//! Lesson files of version 1, which keep working as they did.

use serde::Deserialize;

use super::{Ask, Check, Edit, Reading};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lesson {
    version: i64,
    title: String,
    #[serde(default)]
    summary: String,
    example: Option<String>,
    project: Option<String>,
    #[serde(default)]
    setup: Vec<Edit>,
    step: Vec<Step>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Step {
    text: String,
    show: Option<String>,
    select: Option<String>,
    task: Option<String>,
    #[serde(default)]
    checks: Vec<Check>,
    answer: Option<Reading>,
    #[serde(default)]
    solution: Vec<Edit>,
    #[serde(default)]
    done: String,
}

impl From<Lesson> for super::Lesson {
    fn from(Lesson { version, title, summary, example, project, setup, step }: Lesson) -> Self {
        let steps = step.into_iter().map(Into::into).collect();
        Self { version, summary, example, project, setup, steps, assignment: false, ..Self::new(title) }
    }
}

impl From<Step> for super::Step {
    fn from(Step { text, show, select, task, checks, answer, solution, done }: Step) -> Self {
        let ask = task.as_ref().map(|_| if answer.is_some() { Ask::Number } else { Ask::Change });
        let task = task.unwrap_or_default();
        Self { text, show, select, ask, task, checks, answer, solution, done, ..Self::default() }
    }
}
