//! How the problem is solved, and what is written (SOLN).

use std::sync::Arc;

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum MethodKind {
    /// LP: one response matrix, with branch and bound if there are binary variables.
    #[default]
    Linear,
    /// SLP.
    Sequential,
    /// FR: simulate the base rates.
    ForwardRun,
    /// NS: compute the response matrix and stop.
    ResponseOnly,
    /// MPS: write the linear program and stop.
    WriteProgram,
}

/// Every SOLN parameter; each method reads those that concern it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Method {
    pub kind: MethodKind,
    /// LPITMAX.
    pub max_pivots: usize,
    /// BBITMAX.
    pub max_subproblems: usize,
    /// SLPITMAX.
    pub max_iterations: usize,
    /// SLPVCRIT.
    pub rate_tolerance: f64,
    /// SLPZCRIT.
    pub objective_tolerance: f64,
    /// DELTA or DINIT, as a fraction of each well's maximum.
    pub perturbation: f64,
    /// DMIN.
    pub final_perturbation: f64,
    /// DSC.
    pub perturbation_decay: f64,
    /// NSIGDIG.
    pub significant_digits: usize,
    /// NPGNMX.
    pub max_retries: usize,
    /// PGFACT.
    pub perturbation_retry_factor: f64,
    /// AFACT.
    pub base_retry_factor: f64,
    /// NINFMX.
    pub max_infeasible_iterations: usize,
    /// CRITMFC: the budget discrepancy, in percent, up to which an unconverged step is accepted. Negative: any.
    pub accepted_discrepancy: f64,
    /// SLPITPRT: 0, 1 or 2.
    pub iteration_detail: u8,
    /// BBITPRT.
    pub print_subproblems: bool,
    /// RANGE: whether the text report holds the range tables.
    pub print_ranges: bool,
    /// The saved response matrix to use in place of computing one (IRM 0 and 5), with the file that it came from.
    pub saved_response: Option<Arc<SavedResponse>>,
    /// Base name of the binary response file to write (IRM 1 and 4).
    pub save_response_as: Option<String>,
    /// Base name of the text response file to write (IRM 3, 4 and 5).
    pub print_response_as: Option<String>,
    /// MPSNAME.
    pub program_file: Option<String>,
}

impl Default for Method {
    fn default() -> Self {
        Self {
            kind: MethodKind::default(),
            max_pivots: 100_000,
            max_subproblems: 200_000,
            max_iterations: 50,
            rate_tolerance: 1e-5,
            objective_tolerance: 1e-6,
            perturbation: 0.05,
            final_perturbation: 0.001,
            perturbation_decay: 5.0,
            significant_digits: 1,
            max_retries: 10,
            perturbation_retry_factor: 0.5,
            base_retry_factor: 0.5,
            max_infeasible_iterations: 5,
            accepted_discrepancy: 0.0,
            iteration_detail: 1,
            print_subproblems: false,
            print_ranges: true,
            saved_response: None,
            save_response_as: None,
            print_response_as: None,
            program_file: None,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SavedResponse {
    pub file: String,
    pub matrix: ResponseMatrix,
}

/// The linear response of the simulated states to the flow variables, about base rates.
///
/// Its rows are the limits, in their own terms and order, and then the state variables. Its columns
/// are all the flow variables, available or not, per unit of their (positive) rate.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ResponseMatrix {
    pub base_rates: Vec<f64>,
    /// Each row's value at the base rates.
    pub base_values: Vec<f64>,
    pub columns: Vec<Vec<f64>>,
    /// What each row is measured from: minus the reference head or flow for a drawdown or depletion, else 0.
    pub datums: Vec<f64>,
}
