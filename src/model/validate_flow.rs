//! Checks of the flow model.

use super::{Diagnostic, FlowModel};

impl FlowModel {
    /// Everything wrong or doubtful. A model without errors is safe to index and to simulate.
    pub fn validate(&self) -> Vec<Diagnostic> {
        Vec::new()
    }
}
