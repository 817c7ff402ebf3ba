//! DRT: drains that return part of their flow to the aquifer.

use super::deck::{Deck, real_or_zero};
use super::list::{Heading, Options, Row};
use super::writing::cell_row;
use crate::formats::text::{Record, Result};
use crate::model::{ReturnDrain, ReturnFlow};

impl Row for ReturnDrain {
    const FILE_TYPE: &'static str = "DRT";
    const HEADING: Heading = Heading::WithParameters;

    fn fields(options: &Options) -> usize {
        if options.return_flow { 9 } else { 5 }
    }

    fn read(deck: &Deck, record: &mut Record, options: &Options) -> Result<Self> {
        Ok(Self {
            cell: deck.cell(record)?,
            elevation: record.real("the elevation")?,
            conductance: real_or_zero(record, "the conductance")?,
            return_flow: if options.return_flow && record.has_number() {
                read_return(deck, record)?
            } else {
                None
            },
        })
    }

    fn options<'a>(_: impl Iterator<Item = &'a Self>) -> Options {
        Options { auxiliary: Vec::new(), return_flow: true }
    }

    fn write(&self, _: &Options) -> String {
        let returned =
            self.return_flow.map_or("0 0 0 0".into(), |flow| cell_row(flow.cell, &[flow.proportion]));
        format!("{} {returned}", cell_row(self.cell, &[self.elevation, self.conductance]))
    }
}

fn read_return(deck: &Deck, record: &mut Record) -> Result<Option<ReturnFlow>> {
    let Some(layer) = record.count("the layer of the return flow (LayR)", deck.layers)?.checked_sub(1) else {
        return Ok(None);
    };
    let cell = deck.cell_in(layer, record)?;
    Ok(Some(ReturnFlow { cell, proportion: real_or_zero(record, "the proportion returned (Rfprop)")? }))
}
