//! RIV: rivers.

use super::deck::{Deck, real_or_zero};
use super::list::{Options, Row};
use super::writing::cell_row;
use crate::formats::text::{Record, Result};
use crate::model::River;

impl Row for River {
    const FILE_TYPE: &'static str = "RIV";

    fn fields(_: &Options) -> usize {
        6
    }

    fn read(deck: &Deck, record: &mut Record, _: &Options) -> Result<Self> {
        Ok(Self {
            cell: deck.cell(record)?,
            stage: record.real("the stage")?,
            conductance: record.real("the conductance")?,
            bottom: real_or_zero(record, "the bottom of the bed (Rbot)")?,
        })
    }

    fn write(&self, _: &Options) -> String {
        cell_row(self.cell, &[self.stage, self.conductance, self.bottom])
    }
}
