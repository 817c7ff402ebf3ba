//! RIV.

use serde::{Deserialize, Serialize};

use super::listed::EntryData;
use super::{Entry, Labels, TermNames};
use crate::model::Cell;
use crate::model::validate_flow::{Checks, Spot};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct River {
    pub cell: Cell,
    pub stage: f64,
    pub conductance: f64,
    pub bottom: f64,
}

impl Entry for River {
    fn cell(&self) -> Cell {
        self.cell
    }
}

impl EntryData for River {
    const LABELS: Labels = Labels {
        entry: "river cell",
        whole: "rivers",
        budget: TermNames { title: "Rivers", key: "rivers", listing: "RIVER LEAKAGE" },
    };
    const SUBJECT: &'static str = "the river";
    const IS_LINEAR: bool = false;

    fn check(&self, checks: &mut Checks, place: Spot) {
        checks.leaky_entry(self.cell, self.conductance, &[self.stage, self.bottom], place);
        let is_wet = self.stage.partial_cmp(&self.bottom).is_none_or(|order| order.is_ge());
        checks.advise(is_wet, place.at(self.cell), "has its stage below the bottom of its bed");
    }
}
