//! DECVAR: flow-rate, external and binary decision variables.

use super::reader::{counts, initials};
use super::writer::{cell, keyword, wrapped};
use super::{Part, Reader, Writer, bores, periods, well_file_unit};
use crate::formats::text::{Record, Result, TextFile, base_name, format_number};
use crate::model::{
    BinaryVariable, Direction, ExternalKind, ExternalVariable, FlowVariable, Item, MAX_CELLS, MAX_VARIABLES,
    WellCell,
};

pub(super) const PART: Part =
    Part { keyword: "DECVAR", is_required: true, defines_variables: true, read, write };

const DIRECTIONS: &[(&str, Direction)] = &[("W", Direction::Withdrawal), ("I", Direction::Injection)];
const AVAILABILITY: &[(&str, bool)] = &[("Y", true), ("N", false)];
const EXTERNAL_KINDS: &[(&str, ExternalKind)] = &[
    ("IM", ExternalKind::Import),
    ("EX", ExternalKind::Export),
    ("HD", ExternalKind::Head),
    ("SF", ExternalKind::Streamflow),
    ("ST", ExternalKind::Storage),
    ("DR", ExternalKind::Drain),
    ("GN", ExternalKind::General),
];

fn read(reader: &mut Reader, file: &TextFile) -> Result<()> {
    let header = reader.header(file, PART.keyword)?;
    read_well_file(reader, header)?;
    let whats = ["flow variables (NFVAR)", "external variables (NEVAR)", "binary variables (NBVAR)"];
    let [flows, externals, binaries] = counts(file, whats, MAX_VARIABLES)?;
    let is_last = reader.grids[reader.model + 1..]
        .iter()
        .all(|grid| !grid.gwm_file.iter().any(|file| file.lists(&PART)));
    if reader.declared[0] + flows == 0 && is_last {
        return Err(file.error("expected at least one flow variable (NFVAR), found 0"));
    }
    reader.declared = [reader.declared[0] + flows, reader.declared[1] + externals];
    reader.to_bound[reader.model] = flows + externals;
    for number in 1..=flows {
        read_flow_variable(reader, file.counted("flow variable", number, flows)?, file)?;
    }
    reader.each_line(file, externals, "external variable", |reader, record| {
        read_external(reader, record, file)
    })?;
    reader.unread_binaries.push((file.clone(), binaries));
    Ok(())
}

/// They may switch the variables of any grid, so they are read after all of those.
pub(super) fn read_binaries(reader: &mut Reader) {
    for (file, count) in std::mem::take(&mut reader.unread_binaries) {
        let result = reader
            .each_line(&file, count, "binary variable", |reader, record| read_binary(reader, record, &file));
        if reader.keep(result).is_none() {
            reader.names.mark_incomplete();
        }
    }
}

fn read_well_file(reader: &mut Reader, mut header: Record) -> Result<()> {
    if let Some(unit @ 1..) = header.optional_integer("the unit of the well file (GWMWFILE)")? {
        match reader.grids[reader.model].name_file.unit(unit).filter(|entry| entry.file_type == "DATA") {
            Some(entry) => reader.management.files.set_wells(reader.model, base_name(&entry.path).to_owned()),
            None => reader.input.report(header.warning(format!(
                "no well file will be written: add a DATA line for unit {unit} to the name file"
            ))),
        }
    }
    Ok(())
}

/// Fails only if it cannot tell where the next variable starts.
fn read_flow_variable(reader: &mut Reader, mut record: Record, file: &TextFile) -> Result<()> {
    const CELL_COUNT: &str = "the number of cells (NC)";
    let name = reader.names.declare(&mut record);
    let name = reader.keep(name);
    let (count, bore_count) = match record.clone().integer(CELL_COUNT)? {
        ..0 => (
            0,
            record.integer_in(CELL_COUNT, -(MAX_CELLS as i64)..=MAX_CELLS as i64)?.unsigned_abs() as usize,
        ),
        _ => (record.index(CELL_COUNT, MAX_CELLS)? + 1, 0),
    };
    let variable = name.map(|name| read_well(reader, name, count, &mut record, file)).transpose();
    let variable = reader.keep(variable).flatten();
    let bores = bores::read(reader, file, bore_count)?;
    let mut cells = Vec::new();
    reader.each_line(file, if count > 1 { count } else { 0 }, "a well's cell", |reader, line| {
        cells.push(WellCell {
            share: line.real("the cell's share of the rate (RATIO)")?,
            cell: reader.cell(line)?,
        });
        Ok(())
    })?;
    if let Some(mut variable) = variable.filter(|variable| variable.cells.len() + cells.len() == count) {
        variable.cells.extend(cells);
        variable.bores = bores;
        reader.define(&variable.name, Item::FlowVariable(reader.management.flow_variables.len()), &record);
        reader.management.flow_variables.push(variable);
    }
    Ok(())
}

/// The rest of a flow variable's own line. A well of several cells or of bores has them on the lines after.
fn read_well(
    reader: &mut Reader,
    name: String,
    cell_count: usize,
    record: &mut Record,
    file: &TextFile,
) -> Result<FlowVariable> {
    let mut cells = Vec::new();
    if cell_count == 1 {
        cells.push(WellCell { cell: reader.cell(record)?, share: 1.0 });
    } else {
        for what in ["a layer, or 0", "a row, or 0", "a column, or 0"] {
            record.integer(what)?;
        }
    }
    Ok(FlowVariable {
        name,
        cells,
        bores: Vec::new(),
        direction: initials(record, "withdrawal or injection", DIRECTIONS)?,
        available: initials(record, "whether the well is available", AVAILABILITY)?,
        periods: periods::read(reader, record, file)?,
        minimum: 0.0,
        maximum: 0.0,
        reference_rate: 0.0,
        base_rate: None,
        cost: 0.0,
        lift: None,
    })
}

fn read_external(reader: &mut Reader, record: &mut Record, file: &TextFile) -> Result<()> {
    let name = reader.names.declare(record)?;
    let kind = initials(record, "the type of an external variable", EXTERNAL_KINDS)?;
    let periods = periods::read(reader, record, file)?;
    reader.define(&name, Item::ExternalVariable(reader.management.external_variables.len()), record);
    let variable = ExternalVariable { name, kind, periods, minimum: 0.0, maximum: 0.0, cost: 0.0 };
    reader.management.external_variables.push(variable);
    Ok(())
}

fn read_binary(reader: &mut Reader, record: &mut Record, file: &TextFile) -> Result<()> {
    let name = reader.names.declare(record)?;
    let count = record.index("the number of variables that it switches (NDV)", MAX_VARIABLES)? + 1;
    let (mut line, mut members) = (record.clone(), Vec::new());
    for _ in 0..count {
        if line.take_keyword("&") {
            line = file.record(&format!("the rest of the variables of `{name}`"))?;
        }
        let is_last = line.peek_word().is_none();
        let fits = |item| matches!(item, Item::FlowVariable(_) | Item::ExternalVariable(_));
        let member = reader.names.refer(&mut line, "a flow or external variable", fits);
        members.extend(reader.keep(member).flatten().map(|(_, member)| member));
        if is_last {
            break;
        }
    }
    if members.len() == count {
        reader.define(&name, Item::BinaryVariable(reader.management.binary_variables.len()), record);
        reader.management.binary_variables.push(BinaryVariable { name, members, cost: 0.0 });
    }
    Ok(())
}

fn write(writer: &mut Writer) {
    let management = writer.management;
    match management.files.wells {
        Some(_) => writer.labelled(
            format!("{} {}", writer.print_flag(PART.keyword), well_file_unit(writer.flow.number)),
            "IPRN GWMWFILE",
        ),
        None => writer.header(PART.keyword),
    }
    let externals =
        management.external_variables.iter().map(|ExternalVariable { name, kind, periods, .. }| {
            format!("{name:<10} {} {}", keyword(EXTERNAL_KINDS, *kind), periods::write(periods))
        });
    let binaries = management.binary_variables.iter().map(|BinaryVariable { name, members, .. }| {
        let list = wrapped(members.iter().map(|member| format!(" {member}")), " &");
        format!("{name:<10} {}{list}", members.len())
    });
    let flows = management.flow_variables.iter().map(flow_variable_lines);
    writer.counted_groups(&[flows.collect(), externals.collect(), binaries.collect()], "NFVAR NEVAR NBVAR");
}

fn flow_variable_lines(variable: &FlowVariable) -> String {
    let share_line = |part: &WellCell| format!("\n    {} {}", format_number(part.share), cell(part.cell));
    let (place, shares) = match variable.cells.as_slice() {
        [only] => (cell(only.cell), String::new()),
        several => (
            "0 0 0".to_owned(),
            several.iter().map(share_line).collect::<String>() + &bores::lines(&variable.bores),
        ),
    };
    format!(
        "{:<10} {} {place} {} {} {}{shares}",
        variable.name,
        variable.cells.len() as i64 - variable.bores.len() as i64,
        keyword(DIRECTIONS, variable.direction),
        keyword(AVAILABILITY, variable.available),
        periods::write(&variable.periods),
    )
}
