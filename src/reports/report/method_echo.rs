//! The echo of SOLN.

use super::Report;
use crate::model::MethodKind;
use crate::reports::printing::{put, scientific};

impl Report<'_> {
    pub(super) fn echo_method(&mut self) {
        let method = &self.management.method;
        let (code, meaning) = match method.kind {
            MethodKind::Linear => ("LP", "ONE RESPONSE MATRIX AND ONE LINEAR PROGRAM"),
            MethodKind::Sequential => ("SLP", "A SEQUENCE OF LINEAR PROGRAMS"),
            MethodKind::ForwardRun => ("FR", "THE BASE RATES ARE SIMULATED"),
            MethodKind::ResponseOnly => ("NS", "THE RESPONSE MATRIX IS WRITTEN"),
            MethodKind::WriteProgram => ("MPS", "THE LINEAR PROGRAM IS WRITTEN"),
        };
        put!(self.text, "\n SOLNTYP IS {code}: {meaning}\n");
        if matches!(method.kind, MethodKind::Linear | MethodKind::Sequential) {
            self.count("MAXIMUM NUMBER OF LP ITERATIONS", method.max_pivots);
            self.count("MAXIMUM NUMBER OF BRANCH AND BOUND ITER", method.max_subproblems);
        }
        if method.kind != MethodKind::ForwardRun {
            self.echo_perturbation();
        }
        self.settings("ACCEPTED BUDGET DISCREPANCY (CRITMFC)", &[method.accepted_discrepancy]);
        let files = [
            ("RESPONSE MATRIX READ FROM", method.saved_response.as_ref().map(|saved| &saved.file)),
            ("RESPONSE MATRIX SAVED TO", method.save_response_as.as_ref()),
            ("RESPONSE MATRIX PRINTED TO", method.print_response_as.as_ref()),
            ("MPS FILE", method.program_file.as_ref().filter(|_| method.kind == MethodKind::WriteProgram)),
            ("WELL FILE OF THE RATES", self.management.files.wells.as_ref()),
        ];
        for (label, name) in files {
            name.iter().for_each(|name| put!(self.text, " {label}: {name}"));
        }
        self.echo_base_rates();
        if let Some([variables, rows]) = self.footing.size {
            put!(self.text, "\n     PROBLEM SIZE\n");
            self.count("NUMBER OF VARIABLES (INCLUDING SLACKS)", variables);
            self.count("NUMBER OF CONSTRAINT EQUATIONS", rows);
        }
    }

    fn echo_perturbation(&mut self) {
        let method = &self.management.method;
        if method.kind == MethodKind::Sequential {
            self.count("MAXIMUM NUMBER OF SLP ITERATIONS", method.max_iterations);
            self.settings("SLP VARIABLE CONVERGENCE CRITERION (SLPVCRIT)", &[method.rate_tolerance]);
            self.settings("SLP OBJECTIVE CONVERGENCE CRITERION (SLPZCRIT)", &[method.objective_tolerance]);
            let schedule = [method.perturbation, method.final_perturbation, method.perturbation_decay];
            self.settings("PERTURBATION VALUES (DINIT, DMIN, AND DSC)", &schedule);
            self.settings("BASE FLOW RATE RELAXATION PARAMETER (AFACT)", &[method.base_retry_factor]);
            self.count("MAXIMUM NUMBER OF INFEASIBLE ITERATIONS (NINFMX)", method.max_infeasible_iterations);
        } else {
            self.settings("PERTURBATION VALUE", &[method.perturbation]);
        }
        self.count("MINIMUM NUMBER OF SIGNIFICANT DIGITS (NSIGDIG)", method.significant_digits);
        self.count("MAXIMUM NUMBER OF PERTURBATION ATTEMPTS", method.max_retries);
        self.settings("PERTURBATION ADJUSTMENT FACTOR (PGFACT)", &[method.perturbation_retry_factor]);
    }

    fn echo_base_rates(&mut self) {
        let wells = &self.management.flow_variables;
        if wells.iter().all(|well| well.base_rate.is_none()) {
            return put!(self.text, "\n BASE PUMPING RATES ARE THE REFERENCE RATES (FVREF)");
        }
        self.table("BASE PUMPING RATES", " VARIABLE VARIABLE       BASE\n  NUMBER    NAME      PUMPING RATE");
        for (number, well) in (1..).zip(wells) {
            let rate = scientific(well.base_rate.unwrap_or(well.reference_rate), 4);
            put!(self.text, "{number:>5}      {:<10}{rate:>13}", well.name);
        }
    }

    fn settings(&mut self, label: &str, values: &[f64]) {
        let values: Vec<String> = values.iter().map(|&value| scientific(value, 2)).collect();
        put!(self.text, " {:<46}{:>27}", format!("{label}:"), format!(" {}", values.join(" ")));
    }
}
