//! GHB.

use serde::{Deserialize, Serialize};

use super::listed::EntryData;
use super::{Entry, Labels, TermNames};
use crate::model::Cell;
use crate::model::validate_flow::{Checks, Spot};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct GeneralHead {
    pub cell: Cell,
    pub head: f64,
    pub conductance: f64,
}

impl Entry for GeneralHead {
    fn cell(&self) -> Cell {
        self.cell
    }
}

impl EntryData for GeneralHead {
    const LABELS: Labels = Labels {
        entry: "general-head cell",
        whole: "general heads",
        budget: TermNames { title: "General head", key: "general_heads", listing: "HEAD DEP BOUNDS" },
    };
    const SUBJECT: &'static str = "the general-head boundary";
    const IS_LINEAR: bool = true;

    fn check(&self, checks: &mut Checks, place: Spot) {
        checks.leaky_entry(self.cell, self.conductance, &[self.head], place);
    }
}
