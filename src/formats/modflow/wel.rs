//! WEL: wells of fixed rate.

use super::deck::{Deck, real_or_zero};
use super::list::{Options, Row};
use super::writing::cell_row;
use crate::formats::text::{Record, Result};
use crate::model::Well;

impl Row for Well {
    const FILE_TYPE: &'static str = "WEL";

    fn fields(_: &Options) -> usize {
        4
    }

    fn read(deck: &Deck, record: &mut Record, _: &Options) -> Result<Self> {
        Ok(Self { cell: deck.cell(record)?, rate: real_or_zero(record, "the rate (Q)")? })
    }

    fn write(&self, _: &Options) -> String {
        cell_row(self.cell, &[self.rate])
    }
}
