//! CHD: specified heads that vary in time.

use super::deck::{Deck, real_or_zero};
use super::list::{Heading, Options, Row};
use super::writing::cell_row;
use crate::formats::text::{Record, Result};
use crate::model::SpecifiedHead;

impl Row for SpecifiedHead {
    const FILE_TYPE: &'static str = "CHD";
    const HEADING: Heading = Heading::WithoutUnit;

    fn fields(_: &Options) -> usize {
        5
    }

    fn read(deck: &Deck, record: &mut Record, _: &Options) -> Result<Self> {
        Ok(Self {
            cell: deck.cell(record)?,
            start_head: record.real("the head at the start of the period (Shead)")?,
            end_head: real_or_zero(record, "the head at the end of the period (Ehead)")?,
        })
    }

    fn write(&self, _: &Options) -> String {
        cell_row(self.cell, &[self.start_head, self.end_head])
    }
}
