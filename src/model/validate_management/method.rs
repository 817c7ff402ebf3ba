//! Checks of the method's parameters. Those that the method does not use may be anything.

use super::Checker;
use crate::model::{MethodKind, SavedResponse};

/// More than any method needs, and few enough that a solve ends.
const MOST_ITERATIONS: usize = 100_000;

impl Checker<'_> {
    pub(super) fn check_method(&mut self) {
        let method = &self.management.method;
        self.check_number("the accepted discrepancy (CRITMFC)", method.accepted_discrepancy);
        if method.kind == MethodKind::ForwardRun {
            return;
        }
        match &method.saved_response {
            Some(saved) if method.kind == MethodKind::Linear => self.check_saved_response(saved),
            _ => self.check_perturbation(),
        }
        if matches!(method.kind, MethodKind::Linear | MethodKind::Sequential) {
            self.check_count("the limit on simplex iterations (LPITMAX)", method.max_pivots);
            if !self.management.binary_variables.is_empty() {
                self.check_count("the limit on subproblems (BBITMAX)", method.max_subproblems);
            }
        }
        if method.kind == MethodKind::Sequential {
            self.check_sequential();
        }
    }

    fn check_count(&mut self, what: &str, count: usize) {
        self.expect(what, count as f64, "1 or more", count > 0);
    }

    fn check_retry_factor(&mut self, what: &str, factor: f64, expected: &str, holds: bool) {
        self.expect(what, factor, expected, holds || self.management.method.max_retries == 0);
    }

    fn check_perturbation(&mut self) {
        let method = &self.management.method;
        self.expect(
            "the perturbation (DELTA, DINIT)",
            method.perturbation,
            "other than 0",
            method.perturbation != 0.0,
        );
        let factor = method.perturbation_retry_factor;
        self.check_retry_factor(
            "the perturbation's retry factor (PGFACT)",
            factor,
            "0 or more",
            factor >= 0.0,
        );
        let at_most = format!("at most {MOST_ITERATIONS}");
        self.expect(
            "the number of retries (NPGNMX)",
            method.max_retries as f64,
            &at_most,
            method.max_retries <= MOST_ITERATIONS,
        );
    }

    fn check_sequential(&mut self) {
        let method = &self.management.method;
        self.check_count("the limit on SLP iterations (SLPITMAX)", method.max_iterations);
        for (what, tolerance) in [
            ("the tolerance on rates (SLPVCRIT)", method.rate_tolerance),
            ("the tolerance on the objective (SLPZCRIT)", method.objective_tolerance),
        ] {
            self.expect(what, tolerance, "0 or more", tolerance >= 0.0);
        }
        let (last, decay) = (method.final_perturbation, method.perturbation_decay);
        let same_sign = last * method.perturbation >= 0.0;
        self.expect(
            "the final perturbation (DMIN)",
            last,
            "of the same sign as the first (DINIT)",
            same_sign,
        );
        self.expect("the perturbation's decay (DSC)", decay, "above 0", decay > 0.0);
        let (what, factor) = ("the base rates' retry factor (AFACT)", method.base_retry_factor);
        self.check_retry_factor(what, factor, "from 0 to 1", (0.0..=1.0).contains(&factor));
    }

    fn check_saved_response(&mut self, SavedResponse { file, matrix }: &SavedResponse) {
        let management = self.management;
        let (columns, rows) =
            (management.flow_variables.len(), management.limits.len() + management.state_variables.len());
        let fits = matrix.base_rates.len() == columns
            && matrix.columns.len() == columns
            && matrix.columns.iter().chain([&matrix.base_values]).all(|column| column.len() == rows);
        let mut numbers = matrix.columns.iter().chain([&matrix.base_values, &matrix.base_rates]).flatten();
        if !fits || !numbers.all(|number| number.is_finite()) {
            self.error(format_args!(
                "the saved response matrix {file} is not that of these {columns} wells and {rows} limits and state \
                 variables; compute it anew (IRM 1 or 2)"
            ));
        }
    }
}
