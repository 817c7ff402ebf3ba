//! Which entries of a list follow which parameter.

use std::collections::HashMap;

use super::arrays::ROUNDING;
use super::{Parameter, ParameterKind, ParameterMember, ParameterRow};
use crate::model::{
    Barrier, Cell, Drain, GeneralHead, ReturnDrain, River, SfrReach, SfrSegment, SpecifiedHead, StrSegment,
    Well,
};

/// An entry with a value, or two, that a parameter can multiply.
pub(crate) trait Scalable {
    const KIND: ParameterKind;

    /// With its values as the factors.
    fn row(&self) -> ParameterRow;
    fn set(&mut self, values: [f64; 2]);
}

macro_rules! scalable {
    ($($kind:ident: $value:ident, $mark:ident;)*) => {$(
        impl Scalable for $kind {
            const KIND: ParameterKind = ParameterKind::$kind;

            fn row(&self) -> ParameterRow {
                ParameterRow { cell: self.cell, mark: Some(self.$mark), factors: [self.$value, 0.0] }
            }

            fn set(&mut self, [value, _]: [f64; 2]) {
                self.$value = value;
            }
        }
    )*};
}
scalable! {
    River: conductance, stage;
    Drain: conductance, elevation;
    ReturnDrain: conductance, elevation;
    GeneralHead: conductance, head;
}

impl Scalable for Well {
    const KIND: ParameterKind = ParameterKind::Well;

    fn row(&self) -> ParameterRow {
        ParameterRow { cell: self.cell, mark: None, factors: [self.rate, 0.0] }
    }

    fn set(&mut self, [rate, _]: [f64; 2]) {
        self.rate = rate;
    }
}

impl Scalable for SpecifiedHead {
    const KIND: ParameterKind = ParameterKind::SpecifiedHead;

    fn row(&self) -> ParameterRow {
        ParameterRow { cell: self.cell, mark: None, factors: [self.start_head, self.end_head] }
    }

    fn set(&mut self, heads: [f64; 2]) {
        [self.start_head, self.end_head] = heads;
    }
}

impl Barrier {
    /// From its first cell to its second: 1 is east, 2 south, and the opposite ways are negative.
    pub fn direction(&self) -> f64 {
        let [from, to] = self.between.map(|cell| cell.column() as f64 + 2.0 * cell.row() as f64);
        to - from
    }
}

impl Scalable for Barrier {
    const KIND: ParameterKind = ParameterKind::Barrier;

    fn row(&self) -> ParameterRow {
        let factors = [self.hydraulic_characteristic, 0.0];
        ParameterRow { cell: self.between[0], mark: Some(self.direction()), factors }
    }

    fn set(&mut self, [value, _]: [f64; 2]) {
        self.hydraulic_characteristic = value;
    }
}

/// STR's reaches, segment after segment.
pub(crate) fn reach_rows(segments: &[StrSegment]) -> Vec<ParameterRow> {
    let reaches =
        (0..).zip(segments).flat_map(|(index, segment)| segment.reaches.iter().map(move |it| (index, it)));
    reaches.map(|(index, it)| ParameterRow::of_reach(index, it.cell, it.conductance)).collect()
}

pub(crate) fn segment_rows(reaches: &[Vec<SfrReach>], segments: &[SfrSegment]) -> Vec<ParameterRow> {
    segments
        .iter()
        .enumerate()
        .map(|(index, segment)| ParameterRow::of_segment(reaches, index, segment))
        .collect()
}

impl ParameterRow {
    pub(crate) fn of_reach(segment: usize, cell: Cell, conductance: f64) -> Self {
        Self { cell, mark: Some(segment as f64), factors: [conductance, 0.0] }
    }

    pub(crate) fn of_segment(reaches: &[Vec<SfrReach>], index: usize, segment: &SfrSegment) -> Self {
        let cell =
            reaches.get(index).and_then(|own| own.first()).map_or(Cell::new(0, 0, 0), |reach| reach.cell);
        let factors = [segment.upstream.bed_conductivity, segment.downstream.bed_conductivity];
        Self { cell, mark: Some(index as f64), factors }
    }
}

/// The parameter that an entry follows, by its place among all, and what its value is multiplied by.
#[derive(Clone, Copy)]
pub(crate) struct Owner {
    pub parameter: usize,
    pub factors: [f64; 2],
}

/// One for each of `entries`, which are those of `period`.
pub(crate) fn owners(
    parameters: &[Parameter],
    kind: ParameterKind,
    period: usize,
    entries: &[ParameterRow],
) -> Vec<Option<Owner>> {
    let mut found = vec![None; entries.len()];
    if parameters.iter().all(|parameter| parameter.kind != kind) {
        return found;
    }
    let mut unclaimed = HashMap::<Cell, Vec<usize>>::new();
    entries
        .iter()
        .enumerate()
        .for_each(|(index, entry)| unclaimed.entry(entry.cell).or_default().push(index));
    // From the end, since a deck's lists have the parameters' rows after the others.
    for (parameter, own) in parameters.iter().enumerate().rev().filter(|(_, own)| own.kind == kind) {
        for member in own.members.list(period).iter().rev() {
            let ParameterMember::Row(row) = member else { continue };
            let Some(candidates) = unclaimed.get_mut(&row.cell) else { continue };
            let given = row.factors.map(|factor| factor * own.value);
            let follows = |&index: &usize| {
                let entry = &entries[index];
                (row.mark.is_none() || row.mark == entry.mark)
                    && (0..2)
                        .all(|end| (entry.factors[end] - given[end]).abs() <= ROUNDING * given[end].abs())
            };
            if let Some(place) = candidates.iter().rposition(follows) {
                found[candidates.remove(place)] = Some(Owner { parameter, factors: row.factors });
            }
        }
    }
    found
}
