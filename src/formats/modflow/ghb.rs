//! GHB: general-head boundaries.

use super::deck::{Deck, real_or_zero};
use super::list::{Options, Row};
use super::writing::cell_row;
use crate::formats::text::{Record, Result};
use crate::model::GeneralHead;

impl Row for GeneralHead {
    const FILE_TYPE: &'static str = "GHB";

    fn fields(_: &Options) -> usize {
        5
    }

    fn read(deck: &Deck, record: &mut Record, _: &Options) -> Result<Self> {
        Ok(Self {
            cell: deck.cell(record)?,
            head: record.real("the boundary head (Bhead)")?,
            conductance: real_or_zero(record, "the conductance")?,
        })
    }

    fn write(&self, _: &Options) -> String {
        cell_row(self.cell, &[self.head, self.conductance])
    }
}
