//! Checks of the flow model. Errors are for what cannot be simulated, and warnings for what is doubtful.

mod aquifer;
mod boundaries;
mod children;
mod differences;
mod grid;
mod streams;
mod unsaturated;

use std::collections::{HashMap, HashSet};
use std::fmt::Display;

use super::{
    Cell, Diagnostic, Field, FlowModel, LARGEST_VALUE, MAX_CELLS, MAX_LAYERS, MAX_PERIODS, MAX_STEPS,
    Schedule, Severity, StressPeriod, Subject,
};

impl FlowModel {
    /// Everything wrong or doubtful. A model without errors is safe to index and to simulate.
    pub fn validate(&self) -> Vec<Diagnostic> {
        let mut checks =
            Checks { model: self, found: Vec::new(), repeats: HashMap::new(), seen_fields: HashSet::new() };
        // Each stage indexes what the one before has checked.
        for stage in [Checks::extent, Checks::grid, Checks::layer_fields, Checks::contents] {
            if !checks.found.iter().any(Diagnostic::is_error) {
                stage(&mut checks);
            }
        }
        for (index, more) in checks.repeats.into_values().filter(|&(_, more)| more > 0) {
            checks.found[index].message += &format!(" (and {more} more like it)");
        }
        children::check(self, &mut checks.found);
        checks.found
    }
}

pub(super) struct Checks<'a> {
    pub model: &'a FlowModel,
    found: Vec<Diagnostic>,
    /// For each kind of fault: its diagnostic, and how often it came again.
    repeats: HashMap<(&'static str, &'static str), (usize, usize)>,
    /// Periods share arrays, which need checking once.
    seen_fields: HashSet<*const f64>,
}

/// Where a fault is: `what` names the kind of thing, and `detail` the one.
#[derive(Clone, Copy)]
pub(super) struct Spot<'a> {
    pub what: &'static str,
    pub detail: &'a dyn Fn() -> String,
    pub cell: Option<Cell>,
}

impl<'a> Spot<'a> {
    pub fn new(what: &'static str, detail: &'a dyn Fn() -> String) -> Self {
        Self { what, detail, cell: None }
    }

    pub fn whole(what: &'static str) -> Self {
        Self::new(what, &String::new)
    }

    pub fn at(self, cell: Cell) -> Self {
        Self { cell: Some(cell), ..self }
    }
}

pub(super) fn in_period(period: usize) -> impl Fn() -> String {
    move || format!(" in stress period {}", period + 1)
}

fn numbered(index: usize) -> impl Fn() -> String {
    move || format!(" {}", index.saturating_add(1))
}

fn is_usable(value: f64) -> bool {
    value.abs() < LARGEST_VALUE
}

impl Checks<'_> {
    /// Reports the first fault of a kind, and counts the others.
    fn report(&mut self, severity: Severity, place: Spot, fault: &'static str) {
        if let Some((_, more)) = self.repeats.get_mut(&(place.what, fault)) {
            return *more += 1;
        }
        self.repeats.insert((place.what, fault), (self.found.len(), 0));
        let cell = place.cell.map(|cell| format!(" at {cell}")).unwrap_or_default();
        let mut diagnostic =
            Diagnostic::new(severity, format!("{}{}{cell} {fault}", place.what, (place.detail)()));
        diagnostic.subject = place.cell.filter(|&cell| self.model.contains(cell)).map(Subject::Cell);
        self.found.push(diagnostic);
    }

    /// Gives `holds`, after reporting an error if it does not.
    pub fn require(&mut self, holds: bool, place: Spot, fault: &'static str) -> bool {
        if !holds {
            self.report(Severity::Error, place, fault);
        }
        holds
    }

    pub fn advise(&mut self, holds: bool, place: Spot, doubt: &'static str) {
        if !holds {
            self.report(Severity::Warning, place, doubt);
        }
    }

    pub fn numbers(&mut self, values: &[f64], place: Spot) -> bool {
        let usable = values.iter().fold(true, |usable, &value| usable & is_usable(value));
        self.require(usable, place, "has a value that is not a number, or is past 1e40")
    }

    pub fn field_size<T>(&mut self, field: &Field<T>, place: Spot) -> bool {
        let fits =
            !matches!(field, Field::Cells(values) if values.len() != self.model.grid.cells_per_layer());
        self.require(fits, place, "does not have one value for each cell of a layer")
    }

    fn field(&mut self, field: &Field, place: Spot) {
        if self.field_size(field, place) && self.seen_fields.insert(field.stored().as_ptr()) {
            let unusable = field.stored().iter().position(|&value| !is_usable(value));
            if let Some(index) = unusable {
                let Cell { place: in_plan, .. } = self.model.grid.cell(index);
                let detail = || format!("{} at {in_plan}", (place.detail)());
                let place =
                    if matches!(field, Field::Cells(_)) { Spot::new(place.what, &detail) } else { place };
                self.numbers(&[f64::NAN], place);
            }
        }
    }

    /// The values of a schedule, each with the period where it starts.
    pub fn schedule<'s, T>(&mut self, schedule: &'s Schedule<T>, what: &'static str) -> Vec<(usize, &'s T)> {
        let starts = || schedule.changes.iter().map(|change| change.from_period);
        let sound =
            starts().is_sorted_by(|a, b| a < b) && starts().all(|period| period < self.model.periods.len());
        self.require(sound, Spot::whole(what), "has changes out of order, or after the last stress period");
        starts().zip(schedule.values()).filter(|_| sound).collect()
    }

    fn count(&mut self, count: usize, most: usize, things: impl Display) {
        if !(1..=most).contains(&count) {
            self.found.push(Diagnostic::error(format!("expected from 1 to {most} {things}, found {count}")));
        }
    }

    fn extent(&mut self) {
        let FlowModel { grid, periods, .. } = self.model;
        let layers = self.model.layers();
        self.count(layers, MAX_LAYERS, "layers");
        self.count(
            layers.max(1).saturating_mul(grid.rows()).saturating_mul(grid.columns()),
            MAX_CELLS,
            "cells",
        );
        self.count(periods.len(), MAX_PERIODS, "stress periods");
        let steps = periods.iter().fold(0, |sum, period| period.steps.saturating_add(sum));
        self.count(steps.max(1), MAX_STEPS, "time steps");
    }

    fn contents(&mut self) {
        let FlowModel { periods, files, head_closure, damping, .. } = self.model;
        for (index, period) in periods.iter().enumerate() {
            self.period(period, Spot::new("stress period", &numbered(index)));
        }
        self.require(
            *head_closure > 0.0 && is_usable(*head_closure),
            Spot::whole("the head closure"),
            "must be a positive number",
        );
        self.require(
            [damping.steady, damping.transient]
                .iter()
                .all(|share| (super::Damping::LEAST..=1.0).contains(share)),
            Spot::whole("the damping"),
            "must be from 0.001 to 1",
        );
        let marks_are_numbers =
            files.inactive_head.iter().chain(&files.dry_head).all(|head| head.is_finite());
        self.require(
            marks_are_numbers,
            Spot::whole("the head that marks inactive or dry cells"),
            "must be a number",
        );
        for (period, outputs) in self.schedule(&files.output_control, "the output control") {
            let in_order = outputs.is_sorted_by(|a, b| a.step < b.step);
            self.require(
                in_order,
                Spot::new("the output control", &in_period(period)),
                "has steps out of order",
            );
        }
        self.aquifer();
        self.boundaries();
        self.parameters();
    }

    fn period(&mut self, period: &StressPeriod, place: Spot) {
        let has_length = period.length > 0.0 || period.steady && period.length == 0.0;
        if self.numbers(&[period.length, period.step_multiplier], place)
            && self.require(has_length, place, "must have a positive length")
            && self.require(period.steps > 0, place, "must have a time step")
            && self.require(period.step_multiplier > 0.0, place, "must have a positive time-step multiplier")
        {
            let shortest = if period.steady { 0.0 } else { 1.0 / LARGEST_VALUE };
            let sound = period.step_lengths().all(|length| length >= shortest && length.is_finite());
            self.require(
                sound,
                place,
                "has time steps too short to compute: use fewer, or a multiplier nearer 1",
            );
        }
    }
}
