//! A lesson, as its file has it. Browser storage holds drafts in this form too, so its names never change.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::{Check, Edit, Parameter, Reading, StatusWord, version_1};
use crate::model::Project;

/// Raise this with any change that an older release would misread, and keep reading the older versions.
const VERSION: i64 = 3;
/// That of a lesson that has nothing to do with reliability, so that older releases still read it.
const PLAIN_VERSION: i64 = 2;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lesson {
    pub version: i64,
    pub title: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub summary: String,
    /// What hand-ins know it by, if not by its title.
    #[serde(default, skip_serializing_if = "is_default")]
    pub id: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub assignment: bool,
    /// An assignment says at once whether an answer is right.
    #[serde(default, skip_serializing_if = "is_default")]
    pub feedback: bool,
    /// The model: an example's id with a JSON Patch of its project file, or the text of a project file.
    #[serde(default, skip_serializing_if = "is_default")]
    pub example: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub differences: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub project: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub setup: Vec<Edit>,
    #[serde(default, skip_serializing_if = "is_default", rename = "parameter")]
    pub parameters: Vec<Parameter>,
    #[serde(rename = "step")]
    pub steps: Vec<Step>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Step {
    pub text: String,
    /// One of [`VIEWS`](super::VIEWS).
    #[serde(skip_serializing_if = "is_default")]
    pub show: Option<String>,
    /// The name of a variable or constraint.
    #[serde(skip_serializing_if = "is_default")]
    pub select: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub setup: Vec<Edit>,
    /// The verdict on the step's problem, if it is not meant to have an optimum.
    #[serde(skip_serializing_if = "is_default")]
    pub expect: Option<StatusWord>,
    /// Results are hidden until the answer is given.
    #[serde(skip_serializing_if = "is_default")]
    pub hide: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub ask: Option<Ask>,
    #[serde(skip_serializing_if = "is_default")]
    pub task: String,
    #[serde(skip_serializing_if = "is_default")]
    pub answer: Option<Reading>,
    /// In place of the reading's own.
    #[serde(skip_serializing_if = "is_default")]
    pub unit: Option<String>,
    /// A share of the right answer.
    #[serde(skip_serializing_if = "is_default")]
    pub tolerance: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub options: Vec<String>,
    /// Counted from 1.
    #[serde(skip_serializing_if = "is_default")]
    pub right: Option<usize>,
    #[serde(skip_serializing_if = "is_default")]
    pub checks: Vec<Check>,
    #[serde(skip_serializing_if = "is_default")]
    pub solution: Vec<Edit>,
    #[serde(skip_serializing_if = "is_default")]
    pub may_change: Vec<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub points: Option<f64>,
    /// Shown after the answer.
    #[serde(skip_serializing_if = "is_default")]
    pub done: String,
}

/// The kind of a question.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Ask {
    Number,
    Choice,
    /// A number or a choice, given once, before the step's solution is applied.
    Prediction,
    /// Rates set by hand.
    Plan,
    /// Edits to the problem.
    Change,
    Text,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// Whether a file is meant as a lesson, however faulty it is.
pub fn is_lesson(name: &str, text: &str) -> bool {
    name.to_lowercase().ends_with(".toml") || text.lines().any(|line| line.trim() == "[[step]]")
}

impl Lesson {
    /// An assignment with no model and no steps yet.
    pub fn new(title: String) -> Self {
        Self {
            version: PLAIN_VERSION,
            title,
            summary: String::new(),
            id: None,
            assignment: true,
            feedback: false,
            example: None,
            differences: None,
            project: None,
            setup: Vec::new(),
            parameters: Vec::new(),
            steps: Vec::new(),
        }
    }

    /// An error is a sentence that names the line.
    pub fn read(text: &str) -> Result<Self, String> {
        #[derive(Deserialize)]
        struct Header {
            version: i64,
        }
        let text = text.trim_start_matches('\u{feff}');
        let lesson: Self = match parse::<Header>(text)?.version {
            1 => parse::<version_1::Lesson>(text)?.into(),
            PLAIN_VERSION | VERSION => parse(text)?,
            other => {
                return Err(format!(
                    "This release reads lessons up to version {VERSION}, and this one is of version {other}."
                ));
            }
        };
        if lesson.steps.is_empty() {
            return Err("The lesson has no [[step]].".to_owned());
        }
        Ok(lesson)
    }

    pub fn write(&self) -> Result<String, String> {
        toml::to_string(self).map_err(|error| format!("The lesson cannot be written: {error}."))
    }

    /// Its steps go on from the student's own problem, and have none of their own.
    pub fn carries_on(&self) -> bool {
        self.version == 1
    }

    /// Whether any step reads how a plan fares in realizations.
    pub(super) fn tests_plans(&self) -> bool {
        let mut readings = self
            .steps
            .iter()
            .flat_map(|step| step.answer.iter().chain(step.checks.iter().filter_map(Check::reading)));
        readings.any(Reading::needs_realizations)
    }

    /// The earliest that can hold it. An older release would solve a `model` that has a reliability as if it had none.
    pub(super) fn version_needed(&self, model: &Project) -> i64 {
        let mut edits =
            self.steps.iter().flat_map(|step| step.setup.iter().chain(&step.solution)).chain(&self.setup);
        let is_about_reliability = self.tests_plans()
            || model.management.reliability.is_some()
            || edits.any(|edit| edit.is_of_uncertainty() || matches!(edit, Edit::Reliability(_)));
        if is_about_reliability { VERSION } else { self.version.min(PLAIN_VERSION) }
    }

    pub fn needs_student(&self) -> bool {
        self.assignment || !self.parameters.is_empty()
    }

    pub(super) fn identity(&self) -> &str {
        self.id.as_deref().unwrap_or(&self.title)
    }
}

impl Step {
    /// What its question is worth; 0 without one.
    pub fn worth(&self) -> f64 {
        self.ask.map_or(0.0, |_| self.points.unwrap_or(1.0))
    }

    pub(super) fn is_choice(&self) -> bool {
        self.ask == Some(Ask::Choice) || self.ask == Some(Ask::Prediction) && !self.options.is_empty()
    }
}

fn parse<T: DeserializeOwned>(text: &str) -> Result<T, String> {
    toml::from_str(text).map_err(|error| {
        let before = error.span().and_then(|span| text.get(..span.start)).unwrap_or_default();
        format!("The lesson has a fault on line {}: {}.", before.matches('\n').count() + 1, error.message())
    })
}
