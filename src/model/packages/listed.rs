//! Packages that are a list of cells for each stress period.

use std::ops::Range;

use super::{Labels, PackageData, Visitor};
use crate::model::validate_flow::{Checks, Spot, in_period};
use crate::model::{Cell, Schedule};

pub type Listed<T> = Schedule<Vec<T>>;

pub trait Entry {
    fn cell(&self) -> Cell;
}

pub(in crate::model) trait EntryData: Entry {
    const LABELS: Labels;
    /// How a fault in one is introduced.
    const SUBJECT: &'static str;
    const IS_LINEAR: bool;

    fn check(&self, checks: &mut Checks, place: Spot);

    /// Visits any cells besides its own.
    fn visit_others(&mut self, _visitor: &mut dyn Visitor) {}
}

impl<T: EntryData> PackageData for Listed<T> {
    fn labels() -> Labels {
        T::LABELS
    }

    fn is_empty(&self) -> bool {
        self.changes.is_empty()
    }

    fn is_linear(&self) -> bool {
        T::IS_LINEAR || self.values().all(Vec::is_empty)
    }

    fn check(&self, checks: &mut Checks) {
        for (period, entries) in checks.schedule(self, T::SUBJECT) {
            entries.iter().for_each(|entry| entry.check(checks, Spot::new(T::SUBJECT, &in_period(period))));
        }
    }

    fn cells(&self, periods: Range<usize>) -> Vec<Cell> {
        self.during(periods).flatten().map(T::cell).collect()
    }

    fn visit(&mut self, visitor: &mut dyn Visitor) {
        self.visit_periods(visitor);
        let mut has_lost = false;
        for list in self.values_mut() {
            has_lost |=
                list.extract_if(.., |entry| !visitor.keeps_cell(entry.cell(), T::LABELS.entry)).count() > 0;
            list.iter_mut().for_each(|entry| entry.visit_others(visitor));
        }
        if has_lost && self.values().all(Vec::is_empty) {
            self.changes.clear();
        }
    }
}
