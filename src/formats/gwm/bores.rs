//! Multi-node wells in GWM's files: as decision variables, and as the place of a head.

use super::{Reader, Writer};
use crate::formats::bore::{self, Heading};
use crate::formats::modflow::write_multi_node_wells;
use crate::formats::text::{Record, Result, TextFile, format_number};
use crate::model::{Cell, Diagnostic, LimitedWells, ManagedBore, MultiNodeWells, Project, Severity};

/// The lines after a flow variable's own, if it has `count` multi-node wells.
pub(super) fn read(reader: &Reader, file: &TextFile, count: usize) -> Result<Vec<ManagedBore>> {
    let well = |number| {
        let mut record = file.counted("multi-node well", number, count)?;
        let share = if count > 1 { record.real("the well's share of the rate (RATIO)")? } else { 1.0 };
        let (name, count) = bore::read_name_and_count(&mut record)?;
        let mut flags = file.record("LOSSTYPE and PPFLAG")?;
        let kind = bore::read_loss_type(&mut flags)?;
        let partial_penetration = flags.integer("the flag for partial penetration (PPFLAG)")? > 0;
        let heading = Heading { name, count, kind, partial_penetration };
        let bore = bore::read_openings(file, heading, &|layer, record| match layer {
            Some(layer) => reader.cell_in(layer, record),
            None => reader.cell(record),
        })?;
        Ok(ManagedBore { bore, share })
    };
    (1..=count).map(well).collect()
}

/// Each line starts with a line break.
pub(super) fn lines(bores: &[ManagedBore]) -> String {
    let mut lines = Vec::new();
    for ManagedBore { bore, share } in bores {
        // GWM gives a lone well all of the rate.
        let share = if bores.len() > 1 { format_number(*share) + " " } else { String::new() };
        lines.push(share + &bore::name_and_count(bore));
        lines.push(format!("{} {}", bore.losses()[0].keyword(), u8::from(bore.partial_penetration)));
        lines.extend(bore::opening_lines(bore));
    }
    lines.iter().map(|line| format!("\n    {line}")).collect()
}

/// Where a head is: in a cell, or in the bore of this name.
pub(super) enum HeadPlace {
    Cell(Cell),
    Bore(String),
}

/// Layer 0 and a name stand for the head in a bore.
pub(super) fn read_head_place(reader: &Reader, record: &mut Record) -> Result<HeadPlace> {
    if record.clone().integer("a layer") != Ok(0) {
        return reader.cell(record).map(HeadPlace::Cell);
    }
    record.next_word();
    let name = bore::read_name(record)?;
    let mut known = reader.management.flow_variables.iter().flat_map(|well| &well.bores);
    match known.find(|known| known.bore.name.eq_ignore_ascii_case(&name)) {
        Some(known) => Ok(HeadPlace::Bore(known.bore.name.clone())),
        None if reader.management.flow_variables.len() < reader.declared[0].max(1) => {
            Err(Diagnostic::new(Severity::Note, "this line can be checked once DECVAR has no errors")
                .at(record.source()))
        }
        None => Err(record.expected("a layer above 0, or 0 and the name of a multi-node well in DECVAR")),
    }
}

/// A cell of a drawdown, a difference or a gradient.
pub(super) fn read_cell(reader: &Reader, record: &mut Record) -> Result<Cell> {
    let mut ahead = record.clone();
    if ahead.integer("a layer") == Ok(0) && ahead.peek_word().is_some() && !ahead.has_number() {
        return Err(ahead.error(
            "as in GWM, the head in a multi-node well takes only a head limit (NHB): use one, or a cell",
        ));
    }
    reader.cell(record)
}

pub(super) fn place(bore: &str) -> String {
    format!("0 {}", bore::quoted_name(bore))
}

/// GWM adds the managed wells to the model's MNW2 file, so there must be one, with room for them. This writes it
/// in place of the model's own, and gives its name.
pub(super) fn write_package(writer: &mut Writer) -> Option<String> {
    let managed: Vec<_> =
        writer.management.flow_variables.iter().flat_map(|well| &well.bores).map(|part| &part.bore).collect();
    let package = writer.flow.boundaries.get::<MultiNodeWells>().cloned().unwrap_or_default();
    let text = (!managed.is_empty()).then(|| write_multi_node_wells(package, writer.flow, &managed))?;
    Some(writer.add_file("mnw2", text.into()))
}

pub(super) fn doubt(Project { flow, management, .. }: &Project) -> Option<&'static str> {
    let has_bores = management.flow_variables.iter().any(|well| !well.bores.is_empty());
    if has_bores && flow.models().count() > 1 {
        return Some(
            "GWM-2005 stops on managed multi-node wells in a model with refined grids: to run it there, give the wells cells instead",
        );
    }
    let has_both = flow.models().any(|model| {
        model.boundaries.get::<LimitedWells>().is_some()
            && (has_bores || model.boundaries.get::<MultiNodeWells>().is_some())
    });
    has_both.then_some("GWM-2005 does not take MNW1 together with MNW2 or managed multi-node wells: to run it there, keep one kind")
}
