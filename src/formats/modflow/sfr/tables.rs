//! TABFILES: the files that give segments their inflows over time.

use crate::formats::modflow::deck::{Deck, continued};
use crate::formats::modflow::writing::numbers;
use crate::formats::text::{Result, TextFile};
use crate::model::{InflowTable, MAX_VALUES};

/// Reads the `count` lines that follow the first period's segments, and the files that they name.
pub(super) fn read(
    deck: &mut Deck,
    file: &TextFile,
    count: usize,
    segments: usize,
) -> Result<Vec<InflowTable>> {
    let mut tables: Vec<InflowTable> = Vec::new();
    let mut has_table = vec![false; segments];
    for number in 1..=count {
        let mut record = file.counted("table of inflows (TABFILES)", number, count)?;
        let segment = record.index("the table's segment (SEGNUM)", segments)?;
        if std::mem::replace(&mut has_table[segment], true) {
            return Err(record.error(format!("segment {} has a table already: keep one", segment + 1)));
        }
        let rows = record.index("the number of rows in the table (NUMVAL)", MAX_VALUES)? + 1;
        let unit = record.integer("the unit of the table's file (IUNIT)")?;
        let table = deck.input.unit(unit, &record)?;
        tables.push(read_rows(deck, &table, segment, rows)?);
    }
    Ok(tables)
}

fn read_rows(deck: &mut Deck, file: &TextFile, segment: usize, rows: usize) -> Result<InflowTable> {
    let (mut times, mut flows) = (Vec::new(), Vec::new());
    for number in 1..=rows {
        let mut record = file.counted("time and inflow", number, rows)?;
        let time = record.real("a time")?;
        if times.last().is_some_and(|&last| time < last) {
            return Err(record.expected("a time that is no earlier than the one before"));
        }
        let flow = continued(&mut record, file).real("an inflow")?;
        if flow < 0.0 {
            deck.input.report(record.warning("a negative inflow in a table is taken as 0, as in MODFLOW"));
        }
        times.push(time);
        flows.push(flow.max(0.0));
    }
    Ok(InflowTable { segment, times, flows })
}

pub fn write(table: &InflowTable) -> String {
    table.times.iter().zip(&table.flows).map(|(&time, &flow)| numbers(&[time, flow]) + "\n").collect()
}
