//! CHD. A cell stays constant-head, at its last head, once it has been listed.

use serde::{Deserialize, Serialize};

use super::listed::EntryData;
use super::{Entry, Labels, TermNames};
use crate::model::Cell;
use crate::model::validate_flow::{Checks, Spot};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct SpecifiedHead {
    pub cell: Cell,
    pub start_head: f64,
    pub end_head: f64,
}

impl Entry for SpecifiedHead {
    fn cell(&self) -> Cell {
        self.cell
    }
}

impl EntryData for SpecifiedHead {
    const LABELS: Labels = Labels {
        entry: "specified-head cell",
        whole: "specified heads",
        budget: TermNames { title: "Constant head", key: "constant_heads", listing: "CONSTANT HEAD" },
    };
    const SUBJECT: &'static str = "the specified head";
    const IS_LINEAR: bool = true;

    fn check(&self, checks: &mut Checks, place: Spot) {
        checks.entry(self.cell, &[self.start_head, self.end_head], place);
    }
}
