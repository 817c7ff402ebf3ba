//! Data that changes between stress periods.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::Visitor;

/// Data that holds from the stress period where it is set until the next change.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Schedule<T> {
    /// In order of period, without repeats.
    pub changes: Vec<Change<T>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Change<T> {
    pub from_period: usize,
    pub value: T,
}

impl<T> Schedule<T> {
    /// The same value in every period.
    pub fn always(value: T) -> Self {
        Self { changes: vec![Change { from_period: 0, value }] }
    }

    pub fn is_empty(&self) -> bool {
        self.changes.is_empty()
    }

    /// What holds in `period`; nothing before the first change.
    pub fn at(&self, period: usize) -> Option<&T> {
        let started = self.changes.partition_point(|change| change.from_period <= period);
        self.changes[..started].last().map(|change| &change.value)
    }

    /// All that holds in any of `periods`.
    pub fn during(&self, periods: Range<usize>) -> impl Iterator<Item = &T> {
        let started = self.changes.partition_point(|change| change.from_period <= periods.start);
        let changes = self.changes[started.saturating_sub(1)..].iter();
        changes.take_while(move |change| change.from_period < periods.end).map(|change| &change.value)
    }

    /// The same changes, to other values.
    pub fn map<U>(&self, mut convert: impl FnMut(&T) -> U) -> Schedule<U> {
        let change =
            |change: &Change<T>| Change { from_period: change.from_period, value: convert(&change.value) };
        Schedule { changes: self.changes.iter().map(change).collect() }
    }

    pub(super) fn visit_periods(&mut self, visitor: &mut dyn Visitor) {
        self.changes.retain(|change| visitor.keeps_period(change.from_period));
    }

    /// Makes `value` hold from `period` until the next change.
    pub fn set_from(&mut self, period: usize, value: T) {
        match self.changes.binary_search_by_key(&period, |change| change.from_period) {
            Ok(found) => self.changes[found].value = value,
            Err(place) => self.changes.insert(place, Change { from_period: period, value }),
        }
    }

    pub fn values(&self) -> impl Iterator<Item = &T> {
        self.changes.iter().map(|change| &change.value)
    }

    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.changes.iter_mut().map(|change| &mut change.value)
    }
}

impl<T> Schedule<Vec<T>> {
    /// The list that holds in `period`; empty before the first change.
    pub fn list(&self, period: usize) -> &[T] {
        self.at(period).map_or(&[], Vec::as_slice)
    }
}

impl<T> Default for Schedule<T> {
    fn default() -> Self {
        Self { changes: Vec::new() }
    }
}
