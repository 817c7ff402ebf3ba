//! What a deck says about files and printing. None of it changes an answer.

use serde::{Deserialize, Serialize};

use super::Schedule;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct FlowFiles {
    /// Base name of the listing.
    pub listing: Option<String>,
    /// Base names of the saved arrays.
    pub heads: Option<String>,
    pub drawdown: Option<String>,
    pub cell_budget: Option<String>,
    /// OC: the steps of each period that have output. Empty: heads and budget are printed at each period's end.
    pub output_control: Schedule<Vec<StepOutput>>,
    /// HNOFLO and HDRY: what output files hold for inactive and dry cells.
    pub inactive_head: Option<f64>,
    pub dry_head: Option<f64>,
    /// Files that are kept for export and not used: the solver's, observations, gages.
    pub carried: Vec<CarriedFile>,
    /// HEAD SAVE FORMAT and DRAWDOWN SAVE FORMAT. Without one, the file is binary.
    pub heads_format: Option<SaveFormat>,
    pub drawdown_format: Option<SaveFormat>,
    /// XSECTION: a grid of one row is saved as one array, with a row for each layer.
    pub cross_section: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SaveFormat {
    /// Fortran's, such as `(10F9.3)`.
    pub format: String,
    /// LABEL: a line before each array says what it holds.
    pub labelled: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct StepOutput {
    pub step: usize,
    pub print_heads: bool,
    pub print_drawdown: bool,
    pub print_budget: bool,
    pub save_heads: bool,
    pub save_drawdown: bool,
    pub save_budget: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CarriedFile {
    /// As in the name file: PCG, HOB, GAGE.
    pub file_type: String,
    pub text: String,
}

impl SaveFormat {
    /// Stands in for a format that cannot be used.
    pub const USUAL: &str = "(1P10E15.6)";
}
