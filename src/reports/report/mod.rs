//! The GWM report, with the headings, tables and figures that readers of GWM's own know.

mod algorithm;
mod bore_echo;
mod constraint_echo;
mod constraints;
mod energy;
mod footing;
mod grid_echo;
mod method_echo;
mod plan;
mod ranges;
mod reliability;
mod variable_echo;

use super::printing::{put, put_paragraph, scientific};
use crate::manage::{Conflict, Solution, Status};
use crate::model::{Management, MethodKind, Project};
use constraints::Stated;
pub use footing::Footing;

struct Report<'a> {
    management: &'a Management,
    method_kind: MethodKind,
    solution: &'a Solution,
    footing: &'a Footing,
    /// In GWM's order.
    constraints: &'a [Stated<'a>],
    text: String,
}

/// The GWM report.
pub fn report(project: &Project, solution: &Solution) -> String {
    report_on(project, solution, &Footing::of(project, solution))
}

/// The same, of a solution that has left its solver.
pub fn report_on(project: &Project, solution: &Solution, footing: &Footing) -> String {
    let constraints = &constraints::stated(project, solution, footing);
    let text = title("GROUNDWATER MANAGEMENT REPORT", project);
    let mut report = Report {
        management: &project.management,
        method_kind: project.method_kind(),
        solution,
        footing,
        constraints,
        text,
    };
    report.echo_grids(&project.flow);
    report.echo_variables();
    report.echo_energy();
    report.echo_constraints();
    report.echo_method();
    report.algorithm();
    report.outcome();
    report.reliability(project);
    if !solution.warnings.is_empty() {
        report.banner("Warnings");
        solution.warnings.iter().for_each(|warning| report.note(warning));
    }
    report.text
}

pub(super) fn title(kind: &str, project: &Project) -> String {
    let mut text = String::new();
    put!(text, " {kind}\n Written by gwm {}, which is not a USGS product\n", env!("CARGO_PKG_VERSION"));
    project.name.lines().chain(project.description.lines()).for_each(|line| put!(text, " #{line}"));
    put!(text);
    text
}

impl Report<'_> {
    fn outcome(&mut self) {
        let solution = self.solution;
        self.banner("Groundwater Management Solution");
        let verdict = match solution.status {
            Status::Optimal => "OPTIMAL SOLUTION FOUND",
            Status::Unconfirmed => "SOLUTION NOT CONFIRMED BY THE FINAL FLOW PROCESS SIMULATION",
            Status::Infeasible => "PROBLEM IS INFEASIBLE",
            Status::Unbounded => "PROBLEM IS UNBOUNDED",
            Status::NotConverged => "SOLUTION DID NOT CONVERGE",
            Status::Cancelled => "SOLUTION WAS CANCELLED",
            Status::Evaluated => "FORWARD RUN COMPLETED",
            Status::Formulated => "RESPONSE MATRIX COMPLETED",
        };
        put!(self.text, "\n       {verdict}");
        solution.message.iter().for_each(|message| self.note(message));
        if let Some((gap, bound)) = solution.gap().filter(|&gap| gap > 0.0).zip(solution.bound) {
            let (gap, bound) = (crate::manage::percentage(gap), scientific(bound, 6));
            self.note(&format!("The objective is within {gap} of the bound of branch and bound, {bound}."));
        }
        solution.conflict.iter().for_each(|conflict| self.conflict(conflict));
        let Some(objective) = solution.objective else { return };
        let is_optimal = matches!(solution.status, Status::Optimal | Status::Unconfirmed);
        let values: Vec<f64> = solution.variables.iter().map(|variable| variable.value).collect();
        let adjective = if is_optimal { "OPTIMAL " } else { "" };
        self.decisions(adjective, &values);
        self.state_variables(adjective);
        self.energy();
        self.objective(objective);
        if solution.status != Status::Evaluated {
            self.binding_constraints();
            self.ranges();
        }
        self.final_simulation(if is_optimal { "Optimal" } else { "These" });
    }

    fn conflict(&mut self, conflict: &Conflict) {
        put!(
            self.text,
            "\n       CONSTRAINTS IN CONFLICT\nConstraint Type        Name\n---------------        ----"
        );
        for stated in self.constraints {
            if conflict.constraints.iter().any(|named| named.item == stated.item) {
                put!(self.text, "{:<22} {}", stated.kind, stated.name);
            }
        }
        conflict
            .maximums
            .iter()
            .for_each(|named| put!(self.text, "{:<22} {}", "Maximum Flow Rate", named.name));
        if !conflict.relaxation.is_empty() {
            put!(self.text, "\n       LEAST RELAXATION THAT RESTORES FEASIBILITY");
            put!(
                self.text,
                "Name          Given Bound     New Bound\n----------   ------------  ------------"
            );
        }
        for change in &conflict.relaxation {
            put!(
                self.text,
                "{:<10} {:>14}{:>14}",
                change.name,
                scientific(change.from, 6),
                scientific(change.to, 6)
            );
        }
    }

    fn banner(&mut self, heading: &str) {
        let rule = "-".repeat(70);
        put!(self.text, "\n{rule}\n{:15}{heading}\n{rule}", "");
    }

    fn note(&mut self, sentences: &str) {
        put!(self.text);
        put_paragraph(&mut self.text, sentences);
    }

    /// Whether the echo of this file type is to be in full (IPRN 1).
    fn is_detailed(&self, file_type: &str) -> bool {
        !self.management.files.brief_echo.iter().any(|brief| brief == file_type)
    }

    /// The title and column headings of an echoed table, and a rule as wide as they are.
    fn table(&mut self, title: &str, headings: &str) {
        let width = headings.lines().map(str::len).max().unwrap_or(1);
        put!(self.text, "\n {title}:\n{headings}\n {}", "-".repeat(width - 1));
    }

    fn count(&mut self, label: &str, count: usize) {
        put!(self.text, " {:<66} {count:>6}", format!("{label}:"));
    }

    /// A linear expression, three terms to a line.
    fn terms(&mut self, lead: &str, terms: &[(f64, &str)]) {
        for (line, terms) in terms.chunks(3).enumerate() {
            let term = |&(coefficient, name): &(f64, &str)| {
                format!(
                    " {}  {} {name:<10}",
                    if coefficient < 0.0 { '-' } else { '+' },
                    scientific(coefficient.abs(), 2)
                )
            };
            let lead = if line == 0 { lead } else { &" ".repeat(lead.len()) };
            put!(self.text, "{lead}{}", terms.iter().map(term).collect::<String>());
        }
    }
}
