//! A lesson as its student sees it: the texts with their own numbers, and none of the answers.

use serde::{Deserialize, Serialize};

use super::numbers::filled;
use super::views::BY_HAND;
use super::{Ask, Sheet, rich_text};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Handout {
    pub title: String,
    /// HTML, as are the steps' texts.
    pub summary: String,
    pub is_assignment: bool,
    pub needs_student: bool,
    /// It says at once whether an answer is right.
    pub gives_feedback: bool,
    /// As [`Lesson::carries_on`](super::Lesson::carries_on).
    pub carries_on: bool,
    pub steps: Vec<PosedStep>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PosedStep {
    pub text: String,
    pub task: String,
    pub options: Vec<String>,
    pub done: String,
    pub ask: Option<Ask>,
    pub unit: String,
    pub show: Option<String>,
    pub select: Option<String>,
    pub hides_results: bool,
    pub has_solution: bool,
}

impl Sheet {
    pub fn handout(&self) -> Handout {
        let lesson = &self.lesson;
        let set = if lesson.carries_on() { rich_text::plain } else { rich_text::marked_up };
        let html = |text: &String| set(&filled(text, &self.numbers));
        let steps = lesson.steps.iter().zip(&self.stages).map(|(step, stage)| {
            let is_plan = step.ask == Some(Ask::Plan);
            PosedStep {
                text: html(&step.text),
                task: html(&step.task),
                options: step.options.iter().filter(|_| step.is_choice()).map(html).collect(),
                done: html(&step.done),
                ask: step.ask,
                unit: step.unit_in(&stage.after.project),
                show: if is_plan { Some(BY_HAND.into()) } else { step.show.clone() },
                select: step.select.clone(),
                hides_results: is_plan || step.hide && step.ask.is_some(),
                has_solution: !step.solution.is_empty(),
            }
        });
        Handout {
            title: lesson.title.clone(),
            summary: html(&lesson.summary),
            is_assignment: lesson.assignment,
            needs_student: lesson.needs_student(),
            gives_feedback: lesson.feedback || !lesson.assignment,
            carries_on: lesson.carries_on(),
            steps: steps.collect(),
        }
    }
}
