//! FHB: flows and heads given as time series.

use super::deck::{Deck, as_count, as_end_of_list, continued, count_or_zero};
use super::package_file::PackageFile;
use super::writing::{Writing, budget_unit, cell_row, numbers};
use crate::formats::text::{Record, Result, TextFile};
use crate::model::{CellSeries, TimeSeriesBoundaries};

impl PackageFile for TimeSeriesBoundaries {
    const FILE_TYPES: &'static [&'static str] = &["FHB"];

    fn read(deck: &mut Deck, _file_type: &str, file: &TextFile) -> Result<Option<Self>> {
        read(deck, file)
    }

    fn write(&self, model: &Writing, unit: i64) -> Result<Option<(&'static str, String)>> {
        Ok(Some(("FHB", write(self, model, unit))))
    }
}

fn read(deck: &mut Deck, file: &TextFile) -> Result<Option<TimeSeriesBoundaries>> {
    let mut record = file.record("NBDTIM, NFLW, NHED, IFHBSS, IFHBCB, NFHBX1 and NFHBX2")?;
    let time_count = record.index("the number of times (NBDTIM)", u32::MAX as usize)? + 1;
    let flow_count = as_count(record.integer("the number of flow cells (NFLW)")?);
    let head_count = as_count(record.integer("the number of head cells (NHED)")?);
    let interpolate_when_steady = record.integer("the steady-state flag (IFHBSS)")? != 0;
    deck.budget_unit(&mut record)?;
    let flow_auxiliaries = count_or_zero(&mut record, "the number of auxiliary flow variables (NFHBX1)")?;
    let head_auxiliaries = count_or_zero(&mut record, "the number of auxiliary head variables (NFHBX2)")?;
    if flow_count == 0 && head_count == 0 {
        return Ok(None);
    }
    for _ in 0..flow_auxiliaries.saturating_add(head_auxiliaries) {
        file.record("the name and weight of an auxiliary variable")?;
    }
    let block = Block::open(deck, file, time_count)?;
    let times = block.series(deck, &mut block.data.record("the times (BDTIM)")?)?;
    let flows = read_cells(deck, file, flow_count, flow_auxiliaries, time_count)?;
    let heads = read_cells(deck, file, head_count, head_auxiliaries, time_count)?;
    Ok(Some(TimeSeriesBoundaries { times, interpolate_when_steady, flows, heads }))
}

/// The series that one record of IFHBUN and CNSTM introduces.
struct Block {
    data: TextFile,
    factor: f64,
    length: usize,
}

impl Block {
    fn open(deck: &mut Deck, file: &TextFile, length: usize) -> Result<Self> {
        let mut record = file.record("IFHBUN, CNSTM and IFHBPT")?;
        let data = deck.input.unit(record.integer("a unit number (IFHBUN)")?, &record)?;
        Ok(Self { data, factor: record.real("a multiplier (CNSTM)")?, length })
    }

    fn series(&self, deck: &mut Deck, record: &mut Record) -> Result<Vec<f64>> {
        deck.spend(&self.data, self.length)?;
        let mut value = || continued(record, &self.data).real("a value for each time");
        (0..self.length).map(|_| Ok(self.factor * value()?)).collect()
    }
}

fn read_cells(
    deck: &mut Deck,
    file: &TextFile,
    count: usize,
    auxiliaries: usize,
    times: usize,
) -> Result<Vec<CellSeries>> {
    let mut cells = Vec::new();
    if count == 0 {
        return Ok(cells);
    }
    let block = Block::open(deck, file, times)?;
    for number in 1..=count {
        let mut record = block.data.counted("cell", number, count)?;
        let cell = deck.cell(&mut record).map_err(|fault| as_end_of_list(fault, &record, number, count).0)?;
        record.integer("the auxiliary number (IAUX)")?;
        cells.push(CellSeries { cell, values: block.series(deck, &mut record)? });
    }
    for _ in 0..auxiliaries {
        let block = Block::open(deck, file, times)?;
        for _ in 0..count {
            block.series(deck, &mut block.data.record("the values of an auxiliary variable")?)?;
        }
    }
    Ok(cells)
}

fn write(series: &TimeSeriesBoundaries, model: &Writing, unit: i64) -> String {
    let TimeSeriesBoundaries { times, interpolate_when_steady, flows, heads } = series;
    let mut out = String::new();
    let steady_flag = u8::from(*interpolate_when_steady);
    put!(out, "{} {} {} {steady_flag} {} 0 0", times.len(), flows.len(), heads.len(), budget_unit(model));
    put!(out, "{unit} 1 0\n{}", numbers(times));
    for cells in [flows, heads].into_iter().filter(|cells| !cells.is_empty()) {
        put!(out, "{unit} 1 0");
        for series in cells {
            put!(out, "{} {}", cell_row(series.cell, &[0.0]), numbers(&series.values));
        }
    }
    out
}
