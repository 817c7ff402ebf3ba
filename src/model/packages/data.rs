//! What the model needs of every kind of package.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::model::validate_flow::Checks;
use crate::model::{Cell, Field};

pub(in crate::model) trait PackageData {
    fn labels() -> Labels
    where
        Self: Sized;

    /// Whether it is as good as absent.
    fn is_empty(&self) -> bool;

    /// Whether its flows are linear in the heads, whatever those are.
    fn is_linear(&self) -> bool;

    /// Reports all that would be unsafe to index or to simulate, and what is doubtful.
    fn check(&self, checks: &mut Checks);

    fn cells(&self, periods: Range<usize>) -> Vec<Cell>;

    /// Shows `visitor` each cell, change of period and array, and removes what it does not keep.
    fn visit(&mut self, visitor: &mut dyn Visitor);
}

/// What a kind of package is called.
#[derive(Clone, Copy, Debug)]
pub struct Labels {
    /// One of its entries, and the whole, inside a sentence.
    pub entry: &'static str,
    pub whole: &'static str,
    pub budget: TermNames,
}

/// What a term of the budget is called: on a chart, in JSON, and in MODFLOW's listing.
#[derive(Clone, Copy, Debug)]
pub struct TermNames {
    pub title: &'static str,
    pub key: &'static str,
    pub listing: &'static str,
}

/// A change that is made alike to packages of every kind.
pub trait Visitor {
    /// Whether the thing called `noun` that stands on this cell stays.
    fn keeps_cell(&mut self, _cell: Cell, _noun: &'static str) -> bool {
        true
    }

    /// Whether a change that starts in this period stays.
    fn keeps_period(&mut self, _period: usize) -> bool {
        true
    }

    /// Arrays of values over the model's area, and the cells that they reach.
    fn areal(&mut self, _fields: Vec<&mut Field>, _target: &mut ArealTarget) {}
}

/// The cell of each vertical column that an areal stress reaches (NRCHOP, NEVTOP, NETSOP).
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ArealTarget {
    #[default]
    TopLayer,
    Layers(Field<u32>),
    HighestActive,
}
