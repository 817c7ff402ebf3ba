//! The results on show, and the way to the worker that computes them.

mod plan;

use std::sync::Arc;

use gwm::flow::Simulation;
use gwm::lp::Node;
use gwm::manage::Stage;
use gwm::protocol::Question;
use leptos::prelude::*;

pub use plan::{Plan, Posed, Solved, Source, Step};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Progress {
    pub stage: Stage,
    pub fraction: f64,
}

#[derive(Clone, Copy)]
pub struct Results {
    /// The last finished solve of this project, current or not.
    pub solved: RwSignal<Option<Arc<Solved>>>,
    /// The project has changed since `solved`.
    pub stale: Signal<bool>,
    /// What to draw: the iteration on show, else the newest iteration or estimate, else the solution.
    /// Its heads always fit the grid, layers and periods of the project being edited.
    pub plan: Signal<Option<Arc<Plan>>>,
    /// The simulation at the reference rates, for drawdown and depletion. It fits as `plan` does.
    pub reference: Signal<Option<Arc<Simulation>>>,
    /// Of the running solve, or else the last one.
    pub iterations: RwSignal<Vec<Arc<Step>>>,
    /// An index into `iterations`; none follows the newest.
    pub shown_iteration: RwSignal<Option<usize>>,
    /// Of the running branch and bound, or else the last one.
    pub nodes: RwSignal<Vec<Node>>,
    /// Present while a solve runs.
    pub progress: RwSignal<Option<Progress>>,
}

impl Results {
    pub fn get() -> Self {
        expect_context()
    }

    /// The solution, unless it is stale.
    pub fn current(self) -> Option<Arc<Solved>> {
        self.solved.get().filter(|_| !self.stale.get())
    }
}
