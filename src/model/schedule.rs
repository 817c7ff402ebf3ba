//! Data that changes between stress periods.

use serde::{Deserialize, Serialize};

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
