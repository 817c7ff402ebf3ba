//! BAS6: which cells are active, and the starting heads.

use super::deck::{Deck, options, real_or_zero};
use super::write::numbers;
use crate::formats::text::{ArrayValue, Result, Shape, TextFile, read_array, write_array};
use crate::model::{CellStatus, Field, FlowModel, Layer};

const USUAL_INACTIVE_HEAD: f64 = -999.99;
/// Any other word on the options line is a remark, as it is to MODFLOW.
const SKIPPED_OPTIONS: [&str; 4] = ["CHTOCH", "PRINTTIME", "SHOWPROGRESS", "STOPERROR"];

/// Fills in the layers, and gives HNOFLO.
pub(super) fn read(deck: &mut Deck, file: &TextFile, layers: &mut [Layer]) -> Result<f64> {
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
    let inactive_head = real_or_zero(&mut deck.record(file, 1, what)?, what)?;
    let heads = read_layers(deck, file, cross_section, "the starting heads (STRT)")?;
    for ((layer, codes), heads) in layers.iter_mut().zip(codes).zip(heads) {
        layer.status = codes.map(CellStatus::from);
        layer.starting_head = heads;
    }
    Ok(inactive_head)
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

pub(super) fn write(model: &FlowModel) -> String {
    let shape = Shape::of(&model.grid);
    let mut out = String::from("FREE\n");
    for (number, layer) in (1..).zip(&model.aquifer.layers) {
        write_array(&mut out, &layer.status.map(i32::from), shape, &format!("IBOUND, layer {number}"));
    }
    put!(out, "{}  HNOFLO", numbers(&[model.files.inactive_head.unwrap_or(USUAL_INACTIVE_HEAD)]));
    for (number, layer) in (1..).zip(&model.aquifer.layers) {
        write_array(&mut out, &layer.starting_head, shape, &format!("STRT, layer {number}"));
    }
    out
}
