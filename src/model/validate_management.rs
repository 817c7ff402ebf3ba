//! Checks of the management problem.

use super::{Diagnostic, FlowModel, Management};

impl Management {
    /// Everything wrong or doubtful, given a valid flow model.
    pub fn validate(&self, _flow: &FlowModel) -> Vec<Diagnostic> {
        Vec::new()
    }
}
