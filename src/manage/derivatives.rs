//! Response coefficients as exact derivatives, computing only the rows and columns that are new.

use std::sync::{Arc, Weak};

use crate::flow::{Failure, Observation, Progress, Run, Simulator, Source};

/// After so many comparisons, as when a large area has moved, computing anew is quicker than searching on.
const MOST_COMPARISONS: usize = 4_000_000;

/// The last derivatives computed.
#[derive(Default)]
pub(super) struct Derivatives {
    about: Weak<Run>,
    sources: Vec<Source>,
    observations: Vec<Observation>,
    columns: Vec<Vec<f64>>,
    /// Columns computed in whole or in part.
    pub columns_computed: usize,
}

impl Derivatives {
    pub fn columns(
        &mut self,
        simulator: &mut Simulator,
        run: &Arc<Run>,
        sources: &[Source],
        observations: &[Observation],
        progress: Progress,
    ) -> Result<Vec<Vec<f64>>, Failure> {
        if !simulator.is_linear() && !Weak::ptr_eq(&self.about, &Arc::downgrade(run)) {
            *self = Self {
                about: Arc::downgrade(run),
                columns_computed: self.columns_computed,
                ..Self::default()
            };
        }
        let known_rows = matches(&self.observations, observations);
        let known_columns = matches(&self.sources, sources);
        let new_rows = select(observations, &known_rows, false);
        let mut compute = |sources: Vec<Source>, observations: &[Observation]| {
            if sources.is_empty() || observations.is_empty() {
                return Ok(vec![Vec::new(); sources.len()].into_iter());
            }
            self.columns_computed += sources.len();
            simulator.derivatives(run, &sources, observations, progress).map(Vec::into_iter)
        };
        let mut whole = compute(select(sources, &known_columns, false), observations)?;
        let mut additions = compute(select(sources, &known_columns, true), &new_rows)?;

        let columns: Vec<_> = (known_columns.iter())
            .filter_map(|known| match *known {
                Some(column) => Some(merge(&self.columns[column], &known_rows, additions.next()?)),
                None => whole.next(),
            })
            .collect();
        (self.sources, self.observations, self.columns) =
            (sources.to_vec(), observations.to_vec(), columns.clone());
        Ok(columns)
    }
}

/// Where each of `wanted` is in `known`. An edit leaves most in order, so each search starts after the last find.
pub(super) fn matches<T: PartialEq>(known: &[T], wanted: &[T]) -> Vec<Option<usize>> {
    let (mut next, mut comparisons) = (0, 0);
    let find = |entry: &T| {
        let places = (next..known.len()).chain(0..next).take(if comparisons < MOST_COMPARISONS {
            known.len()
        } else {
            1
        });
        let found = places.inspect(|_| comparisons += 1).find(|&index| known[index] == *entry)?;
        next = found + 1;
        Some(found)
    };
    wanted.iter().map(find).collect()
}

fn select<T: Clone>(entries: &[T], places: &[Option<usize>], known: bool) -> Vec<T> {
    entries
        .iter()
        .zip(places)
        .filter(|(_, place)| place.is_some() == known)
        .map(|(entry, _)| entry.clone())
        .collect()
}

fn merge(old: &[f64], known_rows: &[Option<usize>], additions: Vec<f64>) -> Vec<f64> {
    let mut additions = additions.into_iter();
    known_rows.iter().filter_map(|known| known.map(|row| old[row]).or_else(|| additions.next())).collect()
}
