//! DRN.

use serde::{Deserialize, Serialize};

use super::listed::EntryData;
use super::{Entry, Labels, TermNames};
use crate::model::Cell;
use crate::model::validate_flow::{Checks, Spot};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Drain {
    pub cell: Cell,
    pub elevation: f64,
    pub conductance: f64,
    /// Tells a state variable which of a cell's drains is meant (the GWM-DR auxiliary value).
    pub tag: Option<i64>,
}

impl Entry for Drain {
    fn cell(&self) -> Cell {
        self.cell
    }
}

impl EntryData for Drain {
    const LABELS: Labels = Labels {
        entry: "drain",
        whole: "drains",
        budget: TermNames { title: "Drains", key: "drains", listing: "DRAINS" },
    };
    const SUBJECT: &'static str = "the drain";
    const IS_LINEAR: bool = false;

    fn check(&self, checks: &mut Checks, place: Spot) {
        checks.leaky_entry(self.cell, self.conductance, &[self.elevation], place);
    }
}
