//! What a deck says about files and printing. None of it changes an answer.

use serde::{Deserialize, Serialize};

use super::Schedule;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct FlowFiles {
    /// Base name of the listing.
    pub listing: Option<String>,
    /// Base names of the binary outputs.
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
