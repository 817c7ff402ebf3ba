//! A guided lesson, as read from its file. docs/lessons.md describes the format.

use gwm::examples::Example;
use gwm::formats::read_project;
use gwm::manage::Solution;
use gwm::model::Project;
use serde::{Deserialize, Serialize};

use super::{Check, Edit, Reading};
use crate::editor::Revision;

/// Raise this with any change that an older release would misread, and keep reading the older versions.
const VERSION: i64 = 1;
/// How near an answer must be, as a share of the right one.
const ANSWER_TOLERANCE: f64 = 0.01;

/// The lessons that come with the page: the id in their link, their title and what they teach.
pub const LESSONS: [(&str, &str, &str); 5] = [
    ("two-wells", "Two wells", "A linear program that you can see whole."),
    ("shadow-prices", "Shadow prices", "What a limit costs, and for how far."),
    ("fixed-costs", "Fixed costs", "Binary variables, and branch and bound."),
    ("nonlinearity", "Nonlinearity", "When one linear program is not enough."),
    ("stream-depletion", "Stream depletion", "Pumped water comes from somewhere."),
];

const TEXTS: [&str; LESSONS.len()] = [
    include_str!("../../../lessons/two-wells.toml"),
    include_str!("../../../lessons/shadow-prices.toml"),
    include_str!("../../../lessons/fixed-costs.toml"),
    include_str!("../../../lessons/nonlinearity.toml"),
    include_str!("../../../lessons/stream-depletion.toml"),
];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lesson {
    version: i64,
    pub title: String,
    #[serde(default)]
    pub summary: String,
    /// The model: an example's id, or the text of a project file.
    example: Option<String>,
    project: Option<String>,
    #[serde(default)]
    setup: Vec<Edit>,
    #[serde(rename = "step")]
    pub steps: Vec<Step>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Step {
    pub text: String,
    /// The title of the tab, or of the view under Explore, to bring up.
    pub show: Option<String>,
    /// The name of a variable or constraint to select.
    pub select: Option<String>,
    pub task: Option<String>,
    #[serde(default)]
    checks: Vec<Check>,
    /// The number that the student must type.
    pub answer: Option<Reading>,
    /// What "Show me" does.
    #[serde(default)]
    pub solution: Vec<Edit>,
    /// Shown once the task is done.
    #[serde(default)]
    pub done: String,
}

impl Lesson {
    pub fn built_in(id: &str) -> Option<Self> {
        let text = TEXTS[LESSONS.iter().position(|lesson| lesson.0 == id)?];
        Some(Self::read(text).expect("the built-in lessons are tested"))
    }

    /// An error is a sentence that names the line.
    pub fn read(text: &str) -> Result<Self, String> {
        #[derive(Deserialize)]
        struct Header {
            version: i64,
        }
        let text = text.trim_start_matches('\u{feff}');
        let describe = |error: toml::de::Error| {
            let before = error.span().and_then(|span| text.get(..span.start)).unwrap_or_default();
            format!(
                "The lesson has a fault on line {}: {}.",
                before.matches('\n').count() + 1,
                error.message()
            )
        };
        let Header { version } = toml::from_str(text).map_err(describe)?;
        if version != VERSION {
            return Err(format!(
                "This page reads lessons of version {VERSION}, and this one is of version {version}."
            ));
        }
        let lesson: Self = toml::from_str(text).map_err(describe)?;
        if lesson.steps.is_empty() {
            return Err("The lesson has no [[step]].".to_owned());
        }
        Ok(lesson)
    }

    /// The model as the lesson starts.
    pub fn project(&self) -> Result<Project, String> {
        let mut project = match (&self.example, &self.project) {
            (Some(id), None) => {
                Example::find(id).ok_or_else(|| format!("There is no example \"{id}\"."))?.project()
            }
            (None, Some(text)) => read_project(text).map_err(|errors| {
                format!(
                    "The lesson's project cannot be opened: {}",
                    errors.first().map(ToString::to_string).unwrap_or_default()
                )
            })?,
            _ => return Err("A lesson needs either an example or a project.".to_owned()),
        };
        for edit in &self.setup {
            edit.apply(&mut project.management)?;
        }
        if !self.setup.is_empty() {
            project.description.clone_from(&self.summary);
        }
        project.name.clone_from(&self.title);
        Ok(project)
    }
}

impl Step {
    /// Whether the project and its solution pass the checks, and `typed` is the answer if one is asked for.
    pub fn is_done(&self, project: &Project, solution: &Solution, typed: &str) -> bool {
        let is_right = |reading: &Reading| {
            let (given, right) = (typed_number(typed), reading.of(project, solution));
            given
                .zip(right)
                .is_some_and(|(given, right)| (given - right).abs() <= ANSWER_TOLERANCE * right.abs())
        };
        self.checks.iter().all(|check| check.holds(project, solution)) && self.answer.iter().all(is_right)
    }
}

/// A number as the page prints it: commas group thousands, and a dollar sign may come with it.
fn typed_number(text: &str) -> Option<f64> {
    text.replace(['$', ',', ' '], "").replace('−', "-").parse().ok()
}
