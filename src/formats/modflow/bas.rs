//! BAS6: which cells are active, and the starting heads.

use super::deck::{Deck, options, real_or_zero, take_not_a_number};
use super::writing::{Writing, numbers};
use crate::formats::text::{ArrayValue, Result, Shape, TextFile, read_array, write_array};
use crate::model::{CellStatus, Field, FlowFiles, FlowModel, Layer};

const USUAL_INACTIVE_HEAD: f64 = -999.99;
/// Any other word on the options line is a remark, as it is to MODFLOW.
const SKIPPED_OPTIONS: [&str; 4] = ["CHTOCH", "PRINTTIME", "SHOWPROGRESS", "STOPERROR"];

/// Fills in the layers, and what BAS6 says about outputs.
pub(super) fn read(
    deck: &mut Deck,
    file: &TextFile,
    layers: &mut [Layer],
    files: &mut FlowFiles,
) -> Result<()> {
    let record = file.line("the options line, which may be blank")?;
    let words = options(record.clone());
    let has = |option: &str| words.iter().any(|word| word == option);
    deck.free = has("FREE");
    let cross_section = has("XSECTION");
    if cross_section && deck.shape.rows != 1 {
        return Err(record.error(format!("XSECTION needs a grid of one row, found {}", deck.shape.rows)));
    }
    for option in SKIPPED_OPTIONS.into_iter().filter(|option| has(option)) {
        deck.note(record.source(), format!("{option} is skipped: it does not change heads"));
    }
    let codes = read_layers::<i32>(deck, file, cross_section, "the cell status (IBOUND)")?;
    let what = "the head of inactive cells (HNOFLO)";
    let mut record = deck.record(file, 1, what)?;
    let inactive_head =
        if take_not_a_number(&mut record) { USUAL_INACTIVE_HEAD } else { real_or_zero(&mut record, what)? };
    (files.inactive_head, files.cross_section) = (Some(inactive_head), cross_section);
    let heads = read_layers(deck, file, cross_section, "the starting heads (STRT)")?;
    for ((layer, codes), heads) in layers.iter_mut().zip(&codes).zip(heads) {
        layer.status = codes.map(CellStatus::from);
        layer.starting_head = heads;
    }
    deck.ties.status_codes = codes;
    Ok(())
}

/// An array for each layer. A cross-section has one array, with a row for each layer.
fn read_layers<T: ArrayValue>(
    deck: &mut Deck,
    file: &TextFile,
    cross_section: bool,
    what: &str,
) -> Result<Vec<Field<T>>> {
    if !cross_section {
        return (1..=deck.layers)
            .map(|layer| deck.array(file, &format!("{what} of layer {layer}")))
            .collect();
    }
    let columns = deck.shape.columns;
    Ok(match read_array(deck.input, file, Shape { rows: deck.layers, columns }, what)? {
        Field::Cells(values) => values.chunks(columns).map(|row| Field::from_cells(row.to_vec())).collect(),
        uniform => vec![uniform; deck.layers],
    })
}

pub(super) fn write(model: &Writing) -> String {
    let mut out = String::from(if model.is_cross_section() { "FREE XSECTION\n" } else { "FREE\n" });
    write_layers(&mut out, model, "IBOUND", (0..model.layers()).map(|layer| model.status_codes(layer)));
    put!(out, "{}  HNOFLO", numbers(&[model.files.inactive_head.unwrap_or(USUAL_INACTIVE_HEAD)]));
    write_layers(
        &mut out,
        model,
        "STRT",
        model.aquifer.layers.iter().map(|layer| layer.starting_head.clone()),
    );
    out
}

fn write_layers<T: ArrayValue>(
    out: &mut String,
    model: &FlowModel,
    label: &str,
    fields: impl Iterator<Item = Field<T>>,
) {
    let shape = Shape::of(&model.grid);
    if model.is_cross_section() {
        let section = Field::from_cells(fields.flat_map(|field| field.to_cells(shape.columns)).collect());
        return write_array(out, &section, Shape { rows: model.layers(), ..shape }, label);
    }
    (1..)
        .zip(fields)
        .for_each(|(number, field)| write_array(out, &field, shape, &format!("{label}, layer {number}")));
}
