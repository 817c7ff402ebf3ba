//! The work on one realization, which any thread, worker or machine can do.

use serde::{Deserialize, Serialize};

use crate::flow::Progress;
use crate::manage::Options;
use crate::model::{Diagnostic, Project};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Task {
    pub realization: usize,
    pub rates: Vec<f64>,
    pub wants_responses: bool,
}

/// What comes back: the values of the limits and their responses, and never heads. It may hold NaN.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Outcome {
    pub(super) states: Vec<f64>,
}

/// Does tasks somewhere.
pub trait Pool {
    /// One outcome for each task, in order. None cancels the solve.
    fn run(&mut self, tasks: &[Task], progress: Progress) -> Option<Vec<Outcome>>;
}

/// Simulates one project's realizations, which share its ordering. It is `Sync`.
pub struct Runner {}

impl Runner {
    pub fn new(_project: &Project, _options: Options) -> Result<Self, Vec<Diagnostic>> {
        Ok(Self {})
    }

    /// Whether it gives for `project` what a new one would, as it does after a change of bounds, costs or reliability.
    pub fn serves(&self, _project: &Project) -> bool {
        false
    }

    /// None if it was cancelled.
    pub fn run(&self, _task: &Task, _progress: Progress) -> Option<Outcome> {
        Some(Outcome { states: Vec::new() })
    }
}

/// On this machine's threads, as many at once as memory allows.
impl Pool for &Runner {
    fn run(&mut self, tasks: &[Task], progress: Progress) -> Option<Vec<Outcome>> {
        tasks.iter().map(|task| Runner::run(self, task, progress)).collect()
    }
}
