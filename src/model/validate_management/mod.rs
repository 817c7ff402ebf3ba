//! Checks of the management problem.

mod bores;
mod constraints;
mod lifts;
mod method;
mod variables;

use std::collections::{HashMap, HashSet};
use std::fmt::Display;
use std::ops::RangeInclusive;
use std::panic::Location;

use super::{
    Cell, CellStatus, Diagnostic, FlowModel, Item, Limit, MAX_COEFFICIENTS, MAX_CONSTRAINTS, MAX_VARIABLES,
    Management, Measure, ReachId, Severity, Subject, Tally,
};

/// Beyond this, products of the problem's numbers could overflow.
const LARGEST_NUMBER: f64 = 1e100;

impl Management {
    /// Everything wrong or doubtful, given a valid flow model.
    pub fn validate(&self, flow: &FlowModel) -> Vec<Diagnostic> {
        if let Some(excess) = self.excess() {
            return vec![Diagnostic::error(excess)];
        }
        if let Some(share) = self.reliability.filter(|&share| !(share > 0.0 && share <= 1.0)) {
            return vec![Diagnostic::error(format!(
                "expected a reliability above 0 and up to 1, found {share}"
            ))];
        }
        let mut checker = Checker {
            management: self,
            flow,
            variables: self.variables().map(|(item, name)| (name, item)).collect(),
            reaches: HashMap::new(),
            subject: Subject::Method,
            name: "",
            drains: HashMap::new(),
            found: Tally::default(),
        };
        checker.check_method();
        checker.check_names(self.variables(), Severity::Error, "variable");
        // GWM lets constraints share a name, and nothing refers to them.
        checker.check_names(self.constraints(), Severity::Warning, "constraint");
        checker.check_bore_names();
        checker.check_variables();
        checker.check_lifts();
        checker.check_constraints();
        checker.found.finish()
    }

    /// The stated limit that the problem passes, if any.
    fn excess(&self) -> Option<String> {
        let rows =
            |limit: &Limit| if let Measure::Area { cells, .. } = &limit.measure { cells.len() } else { 1 };
        let (variables, constraints) =
            (self.variables().count(), self.limits.iter().map(rows).sum::<usize>() + self.sums.len());
        let states = self.state_variables.len();
        let sizes = [
            (variables, MAX_VARIABLES, "variables"),
            (constraints, MAX_CONSTRAINTS, "constraints"),
            (
                (variables - states).saturating_mul(constraints + states),
                MAX_COEFFICIENTS,
                "coefficients (variables times constraints)",
            ),
        ];
        let (size, most, what) = sizes.into_iter().find(|(size, most, _)| size > most)?;
        Some(format!(
            "the problem has {size} {what}, and the limit is {most}; merge wells or periods, or drop limits"
        ))
    }
}

struct Checker<'a> {
    management: &'a Management,
    flow: &'a FlowModel,
    variables: HashMap<&'a str, Item>,
    /// The reaches of each period that has been asked about.
    reaches: HashMap<(usize, usize), HashSet<ReachId>>,
    /// Likewise the drains of each span of periods.
    drains: HashMap<RangeInclusive<usize>, variables::Drains>,
    /// What is being checked, and its name.
    subject: Subject,
    name: &'a str,
    /// Faults are alike if one line of code finds them.
    found: Tally<(&'static Location<'static>, Severity)>,
}

impl<'a> Checker<'a> {
    fn turn_to(&mut self, item: Item, name: &'a str) {
        (self.subject, self.name) = (Subject::Item(item), name);
    }

    #[track_caller]
    fn report(&mut self, severity: Severity, fault: impl Display) {
        let name = self.name;
        let message = match self.subject {
            Subject::Item(Item::FlowVariable(_)) => format!("well {name}: {fault}"),
            Subject::Item(Item::ExternalVariable(_)) => format!("external variable {name}: {fault}"),
            Subject::Item(Item::BinaryVariable(_)) => format!("binary variable {name}: {fault}"),
            Subject::Item(Item::StateVariable(_)) => format!("state variable {name}: {fault}"),
            Subject::Item(Item::Limit(_)) => format!("limit {name}: {fault}"),
            Subject::Item(Item::Sum(_)) => format!("sum {name}: {fault}"),
            Subject::Cell(_) | Subject::Method | Subject::Grid(_) => fault.to_string(),
        };
        self.found
            .add((Location::caller(), severity), Diagnostic::new(severity, message).about(self.subject));
    }

    #[track_caller]
    fn error(&mut self, fault: impl Display) {
        self.report(Severity::Error, fault);
    }

    #[track_caller]
    fn warn(&mut self, fault: impl Display) {
        self.report(Severity::Warning, fault);
    }

    /// Reports `what` unless it is a usable number for which `holds` is true.
    #[track_caller]
    fn expect(&mut self, what: &str, value: f64, expected: &str, holds: bool) {
        if value.is_nan() || value.abs() > LARGEST_NUMBER {
            self.error(format_args!(
                "{what} must be a number no larger than {LARGEST_NUMBER:e}, not {value:e}"
            ));
        } else if !holds {
            self.error(format_args!("{what} must be {expected}, not {value}"));
        }
    }

    #[track_caller]
    fn check_number(&mut self, what: &str, value: f64) {
        self.expect(what, value, "a number", true);
    }

    fn check_names(&mut self, named: impl Iterator<Item = (Item, &'a str)>, severity: Severity, kind: &str) {
        let mut seen = HashSet::new();
        for (item, name) in named {
            self.turn_to(item, name);
            if name.trim().is_empty() {
                self.error("it has no name");
            } else if !seen.insert(name) {
                self.report(severity, format_args!("another {kind} has this name; give each its own"));
            }
        }
    }

    fn check_period(&mut self, period: usize) -> bool {
        let count = self.flow.periods.len();
        if period >= count {
            self.error(format_args!(
                "expected a stress period from 1 to {count}, found {}",
                period.saturating_add(1)
            ));
        }
        period < count
    }

    /// The cell's status, if it is in the grid.
    fn check_cell(&mut self, cell: Cell) -> Option<CellStatus> {
        let model = self.flow.model(cell.model);
        let Some(model) = model.filter(|_| self.flow.contains(cell)) else {
            match model.map(|model| model.grid.cell(model.cell_count() - 1)) {
                Some(last) => self.error(format_args!("{cell} is outside the grid, which ends at {last}")),
                None => self.error(format_args!("{cell} is in a grid that the model does not have")),
            }
            return None;
        };
        if let Some(child) = self.flow.covering_child(cell) {
            self.error(format_args!(
                "{cell} is covered by the finer grid {}; choose a cell of that",
                child.name
            ));
            return None;
        }
        let may_wet = model.aquifer.may_hold_water(cell.layer, model.grid.plan_index(cell));
        Some(match self.flow.status(cell) {
            CellStatus::Inactive if may_wet => CellStatus::Active,
            status => status,
        })
    }

    fn check_head_cell(&mut self, cell: Cell) -> Option<CellStatus> {
        let status = self.check_cell(cell);
        if status == Some(CellStatus::Inactive) {
            self.error(format_args!("{cell} is inactive, so it has no head; choose an active cell"));
        }
        status
    }

    fn check_reach(&mut self, reach: ReachId, period: usize) {
        let Some(streams) = self.flow.model(reach.model).and_then(|model| model.boundaries.streams()) else {
            return self.error(match reach.model {
                0 => "it is on a stream, and the model has none (STR or SFR)",
                _ => "it is on a stream, and its grid has none (STR or SFR)",
            });
        };
        let reaches = || {
            streams
                .reach_cells(period)
                .into_iter()
                .map(|(own, _)| ReachId { model: reach.model, ..own })
                .collect()
        };
        if !self.reaches.entry((reach.model, period)).or_insert_with(reaches).contains(&reach) {
            self.error(format_args!("the streams have no {reach} in stress period {}", period + 1));
        }
    }
}
