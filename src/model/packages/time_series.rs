//! FHB.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::{Labels, PackageData, TermNames, Visitor};
use crate::model::Cell;
use crate::model::validate_flow::{Checks, Spot};

/// Flows and heads interpolated between the times given.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TimeSeriesBoundaries {
    pub times: Vec<f64>,
    /// IFHBSS is not 0: a model with no transient period interpolates too.
    pub interpolate_when_steady: bool,
    pub flows: Vec<CellSeries>,
    pub heads: Vec<CellSeries>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CellSeries {
    pub cell: Cell,
    /// One for each time.
    pub values: Vec<f64>,
}

impl PackageData for TimeSeriesBoundaries {
    fn labels() -> Labels {
        Labels {
            entry: "time-series cell",
            whole: "time series",
            budget: TermNames {
                title: "Specified flows",
                key: "specified_flows",
                listing: "SPECIFIED FLOWS",
            },
        }
    }

    fn is_empty(&self) -> bool {
        self.flows.is_empty() && self.heads.is_empty()
    }

    fn is_linear(&self) -> bool {
        true
    }

    fn check(&self, checks: &mut Checks) {
        let place = Spot::whole("the time series (FHB)");
        if checks.numbers(&self.times, place) {
            let sound = self.times.first() == Some(&0.0) && self.times.is_sorted();
            checks.require(sound, place, "must have times that start at 0 and never fall");
        }
        for entry in self.flows.iter().chain(&self.heads) {
            checks.entry(entry.cell, &entry.values, place);
            checks.require(
                entry.values.len() == self.times.len(),
                place.at(entry.cell),
                "does not have one value for each time",
            );
        }
    }

    fn cells(&self, _periods: Range<usize>) -> Vec<Cell> {
        self.flows.iter().chain(&self.heads).map(|series| series.cell).collect()
    }

    fn visit(&mut self, visitor: &mut dyn Visitor) {
        for list in [&mut self.flows, &mut self.heads] {
            list.retain(|series| visitor.keeps_cell(series.cell, Self::labels().entry));
        }
    }
}
