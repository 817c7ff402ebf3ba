//! The method's parameters.

use super::{Frozen, Shared, Whole, frozen};

frozen! {
    enum MethodKind { Linear, Sequential, ForwardRun, ResponseOnly, WriteProgram }

    #[serde(default)]
    struct Method {
        kind: MethodKind,
        max_pivots: Whole,
        max_subproblems: Whole,
        max_iterations: Whole,
        rate_tolerance: f64,
        objective_tolerance: f64,
        perturbation: f64,
        final_perturbation: f64,
        perturbation_decay: f64,
        significant_digits: Whole,
        max_retries: Whole,
        perturbation_retry_factor: f64,
        base_retry_factor: f64,
        max_infeasible_iterations: Whole,
        accepted_discrepancy: f64,
        iteration_detail: Whole<u8>,
        print_subproblems: bool,
        print_ranges: bool,
        saved_response: Option<Shared<SavedResponse>>,
        save_response_as: Option<String>,
        print_response_as: Option<String>,
        program_file: Option<String>,
    }

    struct SavedResponse { file: String, matrix: ResponseMatrix }

    struct ResponseMatrix {
        base_rates: Vec<f64>,
        base_values: Vec<f64>,
        columns: Vec<Vec<f64>>,
        #[serde(default)]
        datums: Vec<f64>,
    }
}

/// What a file means by leaving a parameter out, whatever a new project starts with.
impl Default for Method {
    fn default() -> Self {
        Self {
            kind: MethodKind::Linear,
            max_pivots: Whole(100_000),
            max_subproblems: Whole(200_000),
            max_iterations: Whole(50),
            rate_tolerance: 1e-5,
            objective_tolerance: 1e-6,
            perturbation: 0.05,
            final_perturbation: 0.001,
            perturbation_decay: 5.0,
            significant_digits: Whole(1),
            max_retries: Whole(10),
            perturbation_retry_factor: 0.5,
            base_retry_factor: 0.5,
            max_infeasible_iterations: Whole(5),
            accepted_discrepancy: 0.0,
            iteration_detail: Whole(1),
            print_subproblems: false,
            print_ranges: true,
            saved_response: None,
            save_response_as: None,
            print_response_as: None,
            program_file: None,
        }
    }
}
