//! Solver files. Only their head closure is read, and one PCG file is written for every model.

use super::deck::Deck;
use super::write::numbers;
use crate::formats::text::{Result, TextFile, parse_real};
use crate::model::{CellStatus, Diagnostic, FlowModel, Layer, Severity};

/// Taken where a deck gives none.
const USUAL_HEAD_CLOSURE: f64 = 1e-6;
/// GWM subtracts the heads of two runs, so each needs more digits than one simulation does.
const LOOSEST_EXPORTED_CLOSURE: f64 = 1e-7;
/// Starts the file that we write. The model's own closure follows.
const OUR_HEADING: &str = "# Closure fit for GWM's perturbations. The model's own HCLOSE is";

pub(super) fn is_ours(file: &TextFile) -> bool {
    file.text().starts_with(OUR_HEADING)
}

/// HCLOSE from the deck's first solver file, given with its type.
pub(super) fn read_head_closure(deck: &mut Deck, solver: Option<(String, TextFile)>) -> f64 {
    let Some((file_type, file)) = solver else { return USUAL_HEAD_CLOSURE };
    let own =
        file.text().strip_prefix(OUR_HEADING).and_then(|rest| parse_real(rest.split_whitespace().next()?));
    let closure =
        own.map_or_else(|| find_closure(deck, &file_type, &file), Ok).unwrap_or_else(|mut fault| {
            fault.message += &format!("; a head closure of {USUAL_HEAD_CLOSURE:e} is assumed");
            deck.input.report(Diagnostic { severity: Severity::Note, ..fault });
            USUAL_HEAD_CLOSURE
        });
    if closure > 0.0 { closure } else { USUAL_HEAD_CLOSURE }
}

fn find_closure(deck: &Deck, file_type: &str, file: &TextFile) -> Result<f64> {
    let (line, field) = match file_type {
        "PCG" => (1, 0),
        "SIP" | "SOR" => (1, 1),
        "DE4" => (1, 3),
        "GMG" => (0, 2),
        "PCGN" => (0, 3),
        _ => return Err(file.error(format!("{file_type} gives no head closure"))),
    };
    let what = "the head closure (HCLOSE)";
    for _ in 0..line {
        file.record(what)?;
    }
    let mut record = file.record(what)?;
    if !matches!(file_type, "DE4" | "GMG") {
        record = deck.in_deck_format(record, field + 1);
    }
    for _ in 0..field {
        record.real("a solver setting")?;
    }
    record.real(what)
}

pub(super) fn write(model: &FlowModel) -> String {
    let head_closure = model.head_closure.min(LOOSEST_EXPORTED_CLOSURE);
    // The flow that an error of this size in one head would drive.
    let flow_closure = 10.0 * head_closure * greatest_transmissivity(model);
    let mut out = String::new();
    put!(out, "{OUR_HEADING} {}", numbers(&[model.head_closure]));
    put!(out, "2000 100 1");
    put!(out, "{} {flow_closure:.0e} 0.97 0 999 3 1", numbers(&[head_closure]));
    out
}

fn greatest_transmissivity(model: &FlowModel) -> f64 {
    let aquifer = &model.aquifer;
    let in_layer = |(index, layer): (usize, &Layer)| {
        let top = aquifer.layer_top(index);
        let thickness = |cell| {
            if aquifer.takes_transmissivity(index) { 1.0 } else { top.at(cell) - layer.bottom.at(cell) }
        };
        let active =
            (0..model.grid.cells_per_layer()).filter(|&cell| layer.status.at(cell) != CellStatus::Inactive);
        active.map(|cell| layer.horizontal.at(cell) * thickness(cell)).fold(0.0, f64::max)
    };
    let greatest = aquifer.layers.iter().enumerate().map(in_layer).fold(0.0, f64::max);
    if greatest.is_normal() { greatest } else { 1.0 }
}
