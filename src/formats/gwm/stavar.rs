//! STAVAR: heads, streamflows, storage and drain flows as variables.

use super::bores::{self, HeadPlace};
use super::reader::{counts, keyword};
use super::{Part, Reader, Writer, writer};
use crate::formats::text::{Record, Result, Shape, TextFile, read_array, write_array};
use crate::model::{
    Diagnostic, DrainId, Field, FlowModel, Item, MAX_CELLS, MAX_LAYERS, MAX_VARIABLES, Management, Quantity,
    Severity, StateVariable, ZoneLayer,
};

pub(super) const PART: Part =
    Part { keyword: "STAVAR", is_required: false, defines_variables: true, read, write };

/// Reads what follows a state variable's name.
type ReadQuantity = fn(&mut Reader, &mut Record, &TextFile) -> Result<Quantity>;

fn read(reader: &mut Reader, file: &TextFile) -> Result<()> {
    reader.header(file, PART.keyword)?;
    let whats = ["heads (NHVAR)", "streamflows (NRVAR)", "storage changes (NSVAR)", "drain flows (NDVAR)"];
    let [heads, streams, storages, drains] = counts(file, whats, MAX_VARIABLES)?;
    reader.each_line(file, heads, "head variable", |reader, record| add(reader, record, file, read_head))?;
    reader.each_line(file, streams, "stream variable", |reader, record| {
        add(reader, record, file, read_stream)
    })?;
    // These take several lines each, so after an error there is no telling where the next starts.
    for number in 1..=storages {
        add_storage(reader, &mut file.counted("storage variable", number, storages)?, file)?;
    }
    for number in 1..=drains {
        add(reader, &mut file.counted("drain variable", number, drains)?, file, read_drain)?;
    }
    Ok(())
}

fn add(reader: &mut Reader, record: &mut Record, file: &TextFile, read_quantity: ReadQuantity) -> Result<()> {
    let name = reader.names.declare(record)?;
    let quantity = read_quantity(reader, record, file)?;
    reader.define(&name, Item::StateVariable(reader.management.state_variables.len()), record);
    reader.management.state_variables.push(StateVariable { name, quantity, cost: 0.0 });
    Ok(())
}

/// A name that another grid has given to a storage variable adds this grid's zone to that.
fn add_storage(reader: &mut Reader, record: &mut Record, file: &TextFile) -> Result<()> {
    let name = record.peek_word().unwrap_or_default();
    let is_elsewhere = |state: &StateVariable| {
        matches!(&state.quantity, Quantity::StorageChange { zone: Some(zone), .. }
            if state.name == name && reader.model > 0 && zone.iter().all(|part| part.model != reader.model))
    };
    let Some(index) = reader.management.state_variables.iter().position(is_elsewhere) else {
        return add(reader, record, file, read_storage);
    };
    record.next_word();
    let (more, known) =
        (read_storage(reader, record, file)?, &mut reader.management.state_variables[index].quantity);
    if more.periods() != known.periods() {
        return Err(
            record.error(format!("`{name}` has other stress periods in another grid: give them the same"))
        );
    }
    if let (
        Quantity::StorageChange { zone: Some(zone), .. },
        Quantity::StorageChange { zone: Some(more), .. },
    ) = (known, more)
    {
        zone.extend(more);
    }
    Ok(())
}

fn read_head(reader: &mut Reader, record: &mut Record, _: &TextFile) -> Result<Quantity> {
    let (place, period) = (bores::read_head_place(reader, record)?, reader.period(record)?);
    Ok(match place {
        HeadPlace::Cell(cell) => Quantity::Head { cell, period },
        HeadPlace::Bore(bore) => Quantity::WellHead { bore, period },
    })
}

fn read_stream(reader: &mut Reader, record: &mut Record, _: &TextFile) -> Result<Quantity> {
    let (reach, period) = (reader.reach(record)?, reader.period(record)?);
    Ok(match record.optional_integer("0 for flow or 1 for leakage (FL_OR_LK)")? {
        None | Some(0) => Quantity::Streamflow { reach, period },
        Some(_) => Quantity::Leakage { reach, period },
    })
}

fn read_storage(reader: &mut Reader, record: &mut Record, file: &TextFile) -> Result<Quantity> {
    let (first_period, last_period) = (reader.period(record)?, reader.period(record)?);
    let has_zone = keyword(record, "the extent of a storage variable", &[("ALL", false), ("ZONE", true)])?;
    // Among several grids, ALL is all of this one.
    let whole_grid = (reader.grids.len() > 1).then(|| {
        let whole = |layer| ZoneLayer { model: reader.model, layer, included: Field::Uniform(true) };
        (0..reader.grid().map_or(0, FlowModel::layers)).map(whole).collect()
    });
    let zone = if has_zone { Some(read_zone(reader, file)?) } else { whole_grid };
    Ok(Quantity::StorageChange { zone, first_period, last_period })
}

fn read_zone(reader: &mut Reader, file: &TextFile) -> Result<Vec<ZoneLayer>> {
    let message = "the rest of this file can be checked once the flow model has no errors";
    let unsized_grid = || Diagnostic::new(Severity::Note, message).at(file.source());
    let shape = Shape::of(&reader.grid().ok_or_else(unsized_grid)?.grid);
    let [count] = counts(file, ["layers in the zone (NSVZL)"], MAX_LAYERS)?;
    let mut zone: Vec<ZoneLayer> = Vec::new();
    for number in 1..=count {
        let layer = reader.layer(&mut file.counted("the zone's layer", number, count)?)?;
        let included =
            read_array::<i32>(reader.input, file, shape, "a storage zone (SVZONE)")?.map(|code| code > 0);
        zone.retain(|earlier| earlier.layer != layer);
        zone.push(ZoneLayer { model: reader.model, layer, included });
    }
    Ok(zone)
}

fn read_drain(reader: &mut Reader, record: &mut Record, file: &TextFile) -> Result<Quantity> {
    let count = record.index("the number of drain cells (NMDCEL)", MAX_CELLS)? + 1;
    if record.integer_in("the type of drain variable (DRNTYP)", 1..=2)? == 1 {
        return Ok(Quantity::DrainFlow {
            period: reader.period(record)?,
            drains: read_drains(reader, file, count)?,
        });
    }
    record.integer("a stress period, or 0 (SVSP)")?;
    let (first_period, last_period) = (reader.period(record)?, reader.period(record)?);
    Ok(Quantity::DrainVolume { drains: read_drains(reader, file, count)?, first_period, last_period })
}

fn read_drains(reader: &Reader, file: &TextFile, count: usize) -> Result<Vec<DrainId>> {
    let drains = (1..=count).map(|number| {
        let mut record = file.counted("drain cell", number, count)?;
        let cell = reader.cell(&mut record)?;
        Ok(DrainId { cell, tag: record.optional_integer("the drain's GWM-DR value")?.filter(|&tag| tag > 0) })
    });
    drains.collect()
}

pub(super) fn doubt(management: &Management) -> Option<&'static str> {
    let has =
        |kind: fn(&Quantity) -> bool| management.state_variables.iter().any(|state| kind(&state.quantity));
    let precedes = |kind: &Quantity| {
        matches!(
            kind,
            Quantity::Head { .. }
                | Quantity::WellHead { .. }
                | Quantity::Streamflow { .. }
                | Quantity::Leakage { .. }
        )
    };
    (has(precedes) && has(|kind| matches!(kind, Quantity::StorageChange { .. }))).then_some(
        "GWM-2005 1.5.2 may crash or give wrong storage changes when a problem has head or stream state variables too: \
         to run it there, keep only one of the two kinds",
    )
}

fn write(writer: &mut Writer) {
    let mut groups: [Vec<String>; 4] = Default::default();
    for StateVariable { name, quantity, .. } in &writer.management.state_variables {
        let (group, lines) = describe(quantity, Shape::of(&writer.flow.grid));
        groups[group].push(format!("{name:<10} {lines}"));
    }
    if let Some(doubt) = doubt(writer.management) {
        writer.line(format_args!("# {doubt}."));
    }
    if !writer.management.state_variables.is_empty() {
        writer.header(PART.keyword);
        writer.counted_groups(&groups, "NHVAR NRVAR NSVAR NDVAR");
    }
}

/// Which of the file's four lists a quantity is in, and what follows its name.
fn describe(quantity: &Quantity, shape: Shape) -> (usize, String) {
    match quantity {
        Quantity::Head { cell, period } => (0, format!("{} {}", writer::cell(*cell), period + 1)),
        Quantity::WellHead { bore, period } => (0, format!("{} {}", bores::place(bore), period + 1)),
        Quantity::Streamflow { reach, period } => (1, format!("{} {}", writer::reach(*reach), period + 1)),
        Quantity::Leakage { reach, period } => (1, format!("{} {} 1", writer::reach(*reach), period + 1)),
        Quantity::StorageChange { zone, first_period, last_period } => {
            let extent = zone.as_ref().map_or("ALL".to_owned(), |zone| zone_lines(zone, shape));
            (2, format!("{} {} {extent}", first_period + 1, last_period + 1))
        }
        Quantity::Discharge { .. } => unreachable!("no valid problem has this as a state variable"),
        Quantity::DrainFlow { drains, period } => {
            (3, format!("{} 1 {} 0 0{}", drains.len(), period + 1, drain_lines(drains)))
        }
        Quantity::DrainVolume { drains, first_period, last_period } => (
            3,
            format!("{} 2 0 {} {}{}", drains.len(), first_period + 1, last_period + 1, drain_lines(drains)),
        ),
    }
}

fn zone_lines(zone: &[ZoneLayer], shape: Shape) -> String {
    let mut text = format!("ZONE\n{}\n", zone.len());
    for ZoneLayer { layer, included, .. } in zone {
        text += &format!("{}\n", layer + 1);
        write_array(&mut text, &included.map(i32::from), shape, "SVZONE");
    }
    text.trim_end().to_owned()
}

fn drain_lines(drains: &[DrainId]) -> String {
    drains
        .iter()
        .map(|drain| format!("\n    {} {}", writer::cell(drain.cell), drain.tag.unwrap_or(0)))
        .collect()
}
