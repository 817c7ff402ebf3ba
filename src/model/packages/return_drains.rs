//! DRT: drains that give part of their discharge back to another cell.

use serde::{Deserialize, Serialize};

use super::listed::EntryData;
use super::{Entry, Labels, TermNames, Visitor};
use crate::model::Cell;
use crate::model::validate_flow::{Checks, Spot};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct ReturnDrain {
    pub cell: Cell,
    pub elevation: f64,
    pub conductance: f64,
    pub return_flow: Option<ReturnFlow>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct ReturnFlow {
    pub cell: Cell,
    pub proportion: f64,
}

impl Entry for ReturnDrain {
    fn cell(&self) -> Cell {
        self.cell
    }
}

impl EntryData for ReturnDrain {
    const LABELS: Labels = Labels {
        entry: "return-flow drain",
        whole: "return-flow drains",
        budget: TermNames { title: "Return drains", key: "return_drains", listing: "DRAINS (DRT)" },
    };
    const SUBJECT: &'static str = "the drain with return flow";
    const IS_LINEAR: bool = false;

    fn check(&self, checks: &mut Checks, place: Spot) {
        checks.leaky_entry(self.cell, self.conductance, &[self.elevation], place);
        if let Some(returned) = self.return_flow {
            let place = Spot { what: "the return flow", ..place };
            checks.entry(returned.cell, &[returned.proportion], place);
            checks.require(
                (0.0..=1.0).contains(&returned.proportion) || !checks.is_variable(self.cell),
                place.at(returned.cell),
                "must be a proportion from 0 to 1",
            );
        }
    }

    fn visit_others(&mut self, visitor: &mut dyn Visitor) {
        self.return_flow.take_if(|returned| !visitor.keeps_cell(returned.cell, "return flow"));
    }
}
