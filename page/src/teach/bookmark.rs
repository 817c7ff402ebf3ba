//! A student's place and answers in a lesson, as they are stored beside their work.

use std::collections::BTreeMap;

use gwm::lessons::{Answer, Ask, Handout, Mark, Verdict};
use serde::{Deserialize, Serialize};

use super::{LessonSource, Seat};

/// Browser storage holds it as JSON, so its names never change.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bookmark {
    pub lesson: LessonSource,
    /// One past the last step for the summary.
    pub step: usize,
    #[serde(default)]
    pub student: String,
    /// By step.
    #[serde(default)]
    pub answers: BTreeMap<usize, Given>,
    /// The student has left the lesson. The answers wait for them to open it again.
    #[serde(default)]
    pub is_closed: bool,
    /// A teacher is trying a draft, and nothing is saved.
    #[serde(skip)]
    pub is_preview: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Given {
    pub answer: Answer,
    /// None while the answer is still being made.
    pub mark: Option<Mark>,
}

impl Bookmark {
    pub fn new(Seat { lesson, student }: Seat) -> Self {
        Self { lesson, step: 0, student, answers: BTreeMap::new(), is_closed: false, is_preview: false }
    }

    pub fn to_text(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }

    /// None for work that was not part of a lesson.
    pub fn from_text(text: &str) -> Option<Self> {
        serde_json::from_str(text).ok()
    }

    pub fn seat(&self) -> Seat {
        Seat { lesson: self.lesson.clone(), student: self.student.clone() }
    }

    pub fn answer(&self, step: usize) -> Option<&Answer> {
        Some(&self.answers.get(&step)?.answer).filter(|answer| !answer.is_blank())
    }

    pub fn mark(&self, step: usize) -> Option<&Mark> {
        self.answers.get(&step)?.mark.as_ref()
    }

    pub fn lacks_student(&self, handout: &Handout) -> bool {
        handout.needs_student && self.student.is_empty()
    }

    /// Whether the answer stands, and can no longer be changed: it is right, or what follows would give it away.
    pub fn is_settled(&self, handout: &Handout, step: usize) -> bool {
        let (Some(posed), Some(Mark { verdict, .. })) = (handout.steps.get(step), self.mark(step)) else {
            return false;
        };
        match verdict {
            Verdict::Unreadable => false,
            _ if posed.ask == Some(Ask::Prediction) => true,
            _ if handout.is_assignment && posed.hides_results => true,
            Verdict::Noted => !handout.is_assignment,
            Verdict::Right => handout.gives_feedback,
            Verdict::Wrong => false,
        }
    }

    /// An assignment's questions may be skipped, unless later steps would give their answers away.
    pub fn may_go_on(&self, handout: &Handout, step: usize) -> bool {
        handout.steps.get(step).is_some_and(|posed| {
            let may_skip =
                handout.is_assignment && !posed.hides_results && posed.ask != Some(Ask::Prediction);
            posed.ask.is_none() || may_skip || self.is_settled(handout, step)
        })
    }

    /// The furthest step that the student may turn to.
    pub fn reach(&self, handout: &Handout) -> usize {
        (0..handout.steps.len()).take_while(|&step| self.may_go_on(handout, step)).count()
    }

    /// `is_changed` tells whether the student has edited the step's problem, which would answer a prediction.
    pub fn hides_results(&self, handout: &Handout, is_changed: bool) -> bool {
        let hides = match handout.steps.get(self.step) {
            Some(posed) => posed.hides_results || is_changed && posed.ask == Some(Ask::Prediction),
            // The summary can be reached from a step that hides them, and keeps its problem.
            None => self.reach(handout) < handout.steps.len(),
        };
        self.lacks_student(handout) || hides && !self.is_settled(handout, self.step)
    }
}
