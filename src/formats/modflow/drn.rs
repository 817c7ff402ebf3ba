//! DRN: drains.

use super::deck::{Deck, real_or_zero};
use super::list::{Options, Row};
use super::writing::cell_row;
use crate::formats::text::{Record, Result};
use crate::model::Drain;

/// The auxiliary column by which GWM tells the drains of one cell apart.
const TAG_COLUMN: &str = "GWM-DR";

impl Row for Drain {
    const FILE_TYPE: &'static str = "DRN";

    fn fields(_: &Options) -> usize {
        5
    }

    fn read(deck: &Deck, record: &mut Record, options: &Options) -> Result<Self> {
        let cell = deck.cell(record)?;
        let elevation = record.real("the elevation")?;
        let conductance = real_or_zero(record, "the conductance")?;
        let mut tag = None;
        if let Some(column) = options.auxiliary.iter().position(|name| name == TAG_COLUMN) {
            for name in &options.auxiliary[..column] {
                real_or_zero(record, name)?;
            }
            tag = record.optional_integer(TAG_COLUMN)?;
        }
        Ok(Self { cell, elevation, conductance, tag })
    }

    fn options<'a>(mut rows: impl Iterator<Item = &'a Self>) -> Options {
        let tagged = rows.any(|drain| drain.tag.is_some());
        Options { auxiliary: tagged.then(|| TAG_COLUMN.into()).into_iter().collect(), return_flow: false }
    }

    fn write(&self, options: &Options) -> String {
        let row = cell_row(self.cell, &[self.elevation, self.conductance]);
        if options.auxiliary.is_empty() { row } else { format!("{row} {}", self.tag.unwrap_or(0)) }
    }
}
