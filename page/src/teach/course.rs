//! The lessons that come with the page, and where any lesson comes from.

use gwm::lessons::Lesson;
use serde::{Deserialize, Serialize};

macro_rules! course {
    ($(($id:literal, $title:literal, $teaches:literal),)*) => {
        /// The id in each lesson's link, its title and what it teaches.
        pub const LESSONS: &[(&str, &str, &str)] = &[$(($id, $title, $teaches)),*];

        fn built_in(id: &str) -> Option<&'static str> {
            match id {
                $($id => Some(include_str!(concat!("../../../lessons/", $id, ".toml"))),)*
                _ => None,
            }
        }
    };
}

course! {
    ("formulation", "Formulation", "From a story to variables, an objective and limits."),
    ("two-wells", "Two wells", "A linear program that you can see whole."),
    ("pivots", "Pivots", "The simplex method by hand."),
    ("shadow-prices", "Shadow prices", "What a limit costs, and the dual that finds it."),
    ("degeneracy", "Degeneracy", "When too many limits meet at a corner."),
    ("infeasibility", "Infeasibility", "Why there is no plan, and what would give one."),
    ("fixed-costs", "Fixed costs", "Binary variables, and branch and bound."),
    ("nonlinearity", "Nonlinearity", "Tangents, trust regions and local optima."),
    ("stream-depletion", "Stream depletion", "A river pays for pumping, months later."),
    ("commons", "The commons", "Selfish play, the joint optimum, and a tax."),
    ("certainty", "The price of certainty", "Plans that hold when the model is wrong."),
}

/// Browser storage holds it as JSON, so its names never change.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum LessonSource {
    BuiltIn(String),
    /// A teacher's file.
    Text(String),
}

impl LessonSource {
    /// An error is a sentence.
    pub fn read(&self) -> Result<Lesson, String> {
        match self {
            Self::BuiltIn(id) => {
                Lesson::read(built_in(id).ok_or_else(|| format!("There is no lesson \"{id}\"."))?)
            }
            Self::Text(text) => Lesson::read(text),
        }
    }
}

/// A lesson and who takes it, which together fix its numbers.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Seat {
    pub lesson: LessonSource,
    pub student: String,
}
