//! Why a simulation has no result.

use std::ops::ControlFlow;

use crate::model::{Cell, Diagnostic, DiagnosticKind, Subject};

/// Why a simulation has no result. Its message names the cell and period, and a next step.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Failure {
    #[error("cancelled")]
    Cancelled,
    #[error(
        "flow did not converge in stress period {}, time step {}: the head at {cell} keeps changing. \
         Check the wells, boundaries and wetting thresholds near it, start from heads nearer the answer, \
         or use shorter time steps",
        period + 1, step + 1
    )]
    NotConverged { period: usize, step: usize, cell: Cell },
    /// `cell` is the one that conducts most.
    #[error(
        "in stress period {}, time step {}, the water budget is out by {discrepancy:.3}%, so the heads cannot be \
         trusted. Look for a conductance or starting head that is far too large, as at {cell}",
        period + 1, step + 1
    )]
    Unbalanced { period: usize, step: usize, discrepancy: f64, cell: Cell },
    /// A part of the grid has nothing that fixes its heads.
    #[error(
        "in stress period {}, no boundary fixes the heads in the part of the grid around {cell}. \
         Give that part a constant head or a head-dependent boundary that can balance its flows, \
         or make its cells inactive",
        period + 1
    )]
    NoBoundary { period: usize, cell: Cell },
    #[error(
        "in stress period {}, the constant head at {cell} is not above the cell's bottom. \
         Raise the head, or make the cell inactive",
        period + 1
    )]
    DryConstantHead { period: usize, cell: Cell },
    #[error(
        "the model needs about {:.1} GB of memory, which is more than there is. \
         Use fewer cells or time steps",
        *bytes as f64 / 1e9
    )]
    TooLarge { bytes: u64 },
    #[error(
        "this needs derivatives, which are not found through SFR's unsaturated zone (ISFROPT 2 to 5) in \
         transient flow. Add a well at the place of interest and solve, or use ISFROPT 0 or 1"
    )]
    NoDerivatives,
}

impl From<Failure> for Diagnostic {
    fn from(failure: Failure) -> Self {
        let error = Self::error(failure.to_string()).of_kind(DiagnosticKind::Simulation);
        match failure {
            Failure::Cancelled | Failure::NoDerivatives => error,
            Failure::TooLarge { .. } => error.of_kind(DiagnosticKind::OutOfMemory),
            Failure::NotConverged { cell, .. }
            | Failure::Unbalanced { cell, .. }
            | Failure::NoBoundary { cell, .. }
            | Failure::DryConstantHead { cell, .. } => error.about(Subject::Cell(cell)),
        }
    }
}

impl Failure {
    /// Turns what a [`Progress`](super::Progress) answers into a result.
    pub(super) fn if_cancelled(answer: ControlFlow<()>) -> Result<(), Self> {
        answer.continue_value().ok_or(Self::Cancelled)
    }
}
