//! WEL: wells that the optimizer does not manage.

use serde::{Deserialize, Serialize};

use super::listed::EntryData;
use super::{Entry, Labels, TermNames};
use crate::model::validate_flow::{Checks, Spot};
use crate::model::{Cell, CellStatus};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Well {
    pub cell: Cell,
    pub rate: f64,
}

impl Entry for Well {
    fn cell(&self) -> Cell {
        self.cell
    }
}

impl EntryData for Well {
    const LABELS: Labels = Labels {
        entry: "fixed well",
        whole: "fixed wells",
        budget: TermNames { title: "Fixed wells", key: "wells", listing: "WELLS" },
    };
    const SUBJECT: &'static str = "the fixed well";
    const IS_LINEAR: bool = true;

    fn check(&self, checks: &mut Checks, place: Spot) {
        if checks.entry(self.cell, &[self.rate], place) {
            let is_constant = checks.model.status(self.cell) == CellStatus::ConstantHead;
            checks.advise(!is_constant, place.at(self.cell), "is in a constant-head cell, and has no effect");
        }
    }
}
