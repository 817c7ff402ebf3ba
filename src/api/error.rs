use std::fmt;

use crate::formats::OpenError;
use crate::manage::SimulationError;
use crate::model::Diagnostic;

/// Input that cannot be used. It prints one line for each fault, with its file and line where it has one.
///
/// An infeasible or unconverged problem is no error: see [`Status`](super::Status).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    faults: Vec<String>,
}

impl Error {
    /// Every fault that was found, each with its place and cause.
    pub fn faults(&self) -> &[String] {
        &self.faults
    }

    pub(super) fn new(fault: String) -> Self {
        Self { faults: vec![fault] }
    }

    pub(super) fn of_diagnostics(diagnostics: Vec<Diagnostic>) -> Self {
        Self {
            faults: diagnostics.iter().filter(|found| found.is_error()).map(ToString::to_string).collect(),
        }
    }

    pub(super) fn of_opening(error: OpenError) -> Self {
        match error {
            OpenError::Ambiguous { entries } => {
                Self::new(format!("expected one deck, found {}", entries.join(", ")))
            }
            OpenError::Unusable { diagnostics, .. } => Self::of_diagnostics(diagnostics),
        }
    }

    pub(super) fn of_simulation(error: SimulationError) -> Self {
        match error {
            SimulationError::Unusable(diagnostics) => Self::of_diagnostics(diagnostics),
            SimulationError::Failed(failure) => Self::new(failure.to_string()),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.faults.join("\n"))
    }
}

impl std::error::Error for Error {}
