//! How a caller follows a solve, and stops it.

use std::ops::ControlFlow;

use serde::{Deserialize, Serialize};

use super::Iteration;
use crate::flow::Run;
use crate::lp;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Stage {
    Simulating,
    Responses,
    Optimizing,
    Checking,
    /// Ranges of an optimum, or the conflict of an infeasible problem.
    Explaining,
}

pub enum Event<'a> {
    /// Sent at the start of each stage, and often during it.
    Progress { stage: Stage, fraction: f64 },
    /// A linear program's plan, before it is simulated.
    Estimate(&'a Iteration),
    /// The same plan, and its simulation.
    Iteration(&'a Iteration, &'a Run),
    /// Branch and bound at work.
    Search(lp::Event<'a>),
}

/// Told of each event; `Break` cancels, and keeps the best plan so far. An observer that cancels branch and
/// bound, and then says `Continue` again, has that plan simulated.
pub type Observer<'a> = &'a mut dyn FnMut(Event) -> ControlFlow<()>;

/// The observer of a caller who only wants the result.
pub fn unobserved(_: Event) -> ControlFlow<()> {
    ControlFlow::Continue(())
}
