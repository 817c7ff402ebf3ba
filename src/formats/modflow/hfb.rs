//! HFB6: barriers to horizontal flow.

use super::deck::{Deck, as_count, count_or_zero, real_or_zero};
use super::definitions::RowLines;
use super::list::{self, Options, Row};
use super::writing::{Writing, cell_row, joined};
use crate::formats::text::{Record, Result, TextFile};
use crate::model::{Barrier, Schedule};

impl Row for Barrier {
    const FILE_TYPE: &'static str = "HFB6";

    fn fields(_: &Options) -> usize {
        6
    }

    fn read(deck: &Deck, record: &mut Record, _: &Options) -> Result<Self> {
        let first = deck.cell(record)?;
        Ok(Self {
            between: [first, deck.cell_in(first.layer, record)?],
            hydraulic_characteristic: real_or_zero(record, "the hydraulic characteristic (Hydchr)")?,
        })
    }

    fn write(&self, _: &Options) -> String {
        let [first, second] = self.between;
        cell_row(
            first,
            &[(second.row() + 1) as f64, (second.column() + 1) as f64, self.hydraulic_characteristic],
        )
    }
}

pub(super) fn read(deck: &mut Deck, file: &TextFile) -> Result<Vec<Barrier>> {
    // This package is in free format in every deck.
    let free = std::mem::replace(&mut deck.free, true);
    let barriers = read_free(deck, file);
    deck.free = free;
    barriers
}

fn read_free(deck: &mut Deck, file: &TextFile) -> Result<Vec<Barrier>> {
    let mut record = file.record("NPHFB, MXFB and NHFBNP")?;
    let parameter_count = as_count(record.integer("the number of parameters (NPHFB)")?);
    record.integer("the number of barriers in parameters (MXFB)")?;
    let count = count_or_zero(&mut record, "the number of other barriers (NHFBNP)")?;
    let parameters = list::define(deck, file, parameter_count, &Options::default())?;
    let mut barriers = list::read_rows(deck, file, count, &Options::default())?;
    if !parameters.is_empty() {
        let what = "the number of parameters in use (NACTHFB)";
        let active = parameters.read_active(file, as_count(file.record(what)?.integer(what)?))?;
        barriers = list::with_parameters(deck, &parameters, &active, 0, barriers);
    }
    Ok(barriers)
}

pub(super) fn write(model: &Writing) -> Option<String> {
    let barriers = Schedule::always(model.aquifer.barriers.clone());
    let RowLines { definitions, plain, .. } = list::lines(model, &barriers, &Options::default());
    let rows: String = plain.list(0).iter().map(|line| format!("{line}\n")).collect();
    let counts = joined([definitions.count(), definitions.members(), plain.list(0).len()]);
    let (defined, active) = (definitions.text(model), definitions.names_in(model, 0));
    let text = format!("{counts}\n{defined}{rows}{}\n{active}", definitions.count_in(0));
    (!model.aquifer.barriers.is_empty()).then_some(text)
}
