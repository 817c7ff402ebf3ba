//! Dialogs that cost the first screen nothing: the annex works them out, and one view shows any of them.
//!
//! A guide is a function from a project and a [`Form`] to a [`Change`]. It runs afresh at each keystroke, and
//! declares its fields as it goes. An error is shown under them, and nothing can be applied while it stands.

mod candidates;
mod change;
mod dropped;
mod energy;
mod features;
mod filling;
mod fitting;
mod form;
mod image;
mod locating;
mod managing;
mod naming;
mod overview;
mod picture;
mod placing;
mod raster;
mod refining;
mod region;
mod scheduling;
mod starters;
mod table;
mod uncertainty;
mod units;

use gwm::model::{Item, Project};
use serde::{Deserialize, Serialize};

pub use change::Change;
pub use dropped::Dropped;
use form::Form;
pub use form::{Answers, Part};

use super::Checked;

macro_rules! guides {
    ($($topic:ident: $title:literal => $guide:path,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
        pub enum Topic {
            /// The [`Dropped`] file of this index.
            Dropped(usize),
            $($topic,)*
        }

        impl Topic {
            /// Those that Ctrl+K finds.
            pub const NAMED: &[Self] = &[$(Self::$topic),*];

            pub fn title(self) -> &'static str {
                match self {
                    Self::Dropped(_) => "Add site data",
                    $(Self::$topic => $title,)*
                }
            }

            fn run(self, project: &Project, dropped: &[Dropped], form: &mut Form) -> Checked<Change> {
                match self {
                    Self::Dropped(index) => dropped.get(index).ok_or("Drop the files again.")?.guide(project, form),
                    $(Self::$topic => $guide(project, form),)*
                }
            }
        }
    };
}

guides! {
    Starters: "Pose a common problem" => starters::guide,
    Managing: "Manage these wells" => managing::guide,
    PastedTable: "Paste a table of wells or limits" => table::pasted,
    Energy: "Energy cost of pumping" => energy::cost,
    Units: "Units of rate" => units::of_rate,
    Placing: "Place the grid" => placing::guide,
    Fitting: "Fit a new grid over the site" => fitting::guide,
    Refining: "Refine around the wells" => refining::guide,
    Uncertainty: "Uncertainty" => uncertainty::guide,
    Schedule: "Set up a schedule: dates, rates by period, demand" => scheduling::guide,
}

/// What the page has on show, from which a guide takes its defaults.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Standpoint {
    pub layer: usize,
    pub period: usize,
    pub selection: Vec<Item>,
}

/// A guide as it stands after the answers so far.
#[derive(Serialize, Deserialize)]
pub struct Consultation {
    pub parts: Vec<Part>,
    /// What the button that applies it says.
    pub action: String,
    /// Whether another dropped file waits behind this one.
    pub has_next: bool,
    /// The page is sent the change only when it applies it.
    pub outcome: Checked<Option<Change>>,
}

impl Consultation {
    /// All that the dialog shows.
    pub fn html(&self) -> String {
        self.parts.iter().map(|part| part.html.as_str()).collect()
    }
}

pub fn consult(
    project: &Project,
    topic: Topic,
    dropped: &[Dropped],
    standpoint: Standpoint,
    answers: Answers,
) -> Consultation {
    let mut form = Form::new(answers, standpoint);
    let outcome = topic.run(project, dropped, &mut form);
    match &outcome {
        Ok(change) => change.remarks.iter().for_each(|remark| form.warn(remark)),
        Err(reason) => form.refuse(reason),
    }
    Consultation {
        action: form.action.to_owned(),
        parts: form.into_parts(),
        has_next: matches!(topic, Topic::Dropped(index) if index + 1 < dropped.len()),
        outcome: outcome.map(Some),
    }
}
