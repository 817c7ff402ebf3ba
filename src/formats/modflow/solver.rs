//! Solver files. Only their head closure and damping are read, and one PCG file is written for every model.

use super::deck::Deck;
use super::writing::{Writing, numbers};
use crate::formats::text::{Result, TextFile, parse_real};
use crate::model::{CellStatus, Damping, Diagnostic, Layer, Severity};

/// Taken where a deck gives none.
const USUAL_HEAD_CLOSURE: f64 = 1e-6;
/// GWM subtracts the heads of two runs, so each needs more digits than one simulation does.
const LOOSEST_EXPORTED_CLOSURE: f64 = 1e-7;
/// On one line of a solver file.
const MOST_SETTINGS: usize = 8;
/// Starts the file that we write. The model's own closure follows.
const OUR_HEADING: &str = "# Closure fit for GWM's perturbations. The model's own HCLOSE is";

pub(super) fn is_ours(file: &TextFile) -> bool {
    file.text().starts_with(OUR_HEADING)
}

/// HCLOSE and the damping from the deck's first solver file, given with its type.
pub(super) fn read(deck: &mut Deck, solver: Option<(String, TextFile)>) -> (f64, Damping) {
    let Some((file_type, file)) = solver else { return (USUAL_HEAD_CLOSURE, Damping::NONE) };
    let own =
        file.text().strip_prefix(OUR_HEADING).and_then(|rest| parse_real(rest.split_whitespace().next()?));
    let (closure, damping) = find_settings(deck, &file_type, &file).unwrap_or_else(|mut fault| {
        fault.message += &format!("; a head closure of {USUAL_HEAD_CLOSURE:e} is assumed");
        deck.input.report(Diagnostic { severity: Severity::Note, ..fault });
        (USUAL_HEAD_CLOSURE, Damping::NONE)
    });
    (own.or(Some(closure)).filter(|&closure| closure > 0.0).unwrap_or(USUAL_HEAD_CLOSURE), damping)
}

fn find_settings(deck: &Deck, file_type: &str, file: &TextFile) -> Result<(f64, Damping)> {
    // The line and field of each.
    let ((line, field), (damping_line, damping_field)) = match file_type {
        "PCG" => ((1, 0), (1, 6)),
        "SIP" | "SOR" => ((1, 1), (1, 0)),
        "DE4" => ((1, 3), (1, 2)),
        "GMG" => ((0, 2), (1, 0)),
        "PCGN" => ((0, 3), (2, 1)),
        _ => return Err(file.error(format!("{file_type} gives no head closure"))),
    };
    let what = "the head closure (HCLOSE)";
    let next_record = || -> Result<_> {
        let record = file.record(what)?;
        Ok(if matches!(file_type, "DE4" | "GMG") {
            record
        } else {
            deck.in_deck_format(record, MOST_SETTINGS)
        })
    };
    for _ in 0..line {
        file.record(what)?;
    }
    let mut record = next_record()?;
    let mut settings = (0..field).map(|_| record.real("a solver setting")).collect::<Result<Vec<_>>>()?;
    let closure = record.real(what)?;
    settings.push(closure);
    for _ in line..damping_line {
        let Ok(next) = next_record() else { return Ok((closure, Damping::NONE)) };
        (record, settings) = (next, Vec::new());
    }
    while settings.len() < MOST_SETTINGS
        && let Ok(Some(setting)) = record.optional_real("a solver setting")
    {
        settings.push(setting);
    }
    let setting = |field: usize| settings.get(field).copied().unwrap_or(0.0);
    let (steady, transient) = match setting(damping_field) {
        first if first < 0.0 && file_type == "PCG" => (-first, setting(damping_field + 1)),
        both => (both, both),
    };
    // 0 stands for none, and over-relaxation only hastens the solver's inner iteration.
    let share = |given: f64| if given > 0.0 { given.clamp(Damping::LEAST, 1.0) } else { 1.0 };
    Ok((closure, Damping { steady: share(steady), transient: share(transient) }))
}

pub(super) fn write(model: &Writing) -> String {
    let head_closure = model.whole.head_closure.min(model.head_closure).min(LOOSEST_EXPORTED_CLOSURE);
    // The flow that an error of this size in one head would drive.
    let flow_closure = 10.0 * head_closure * greatest_transmissivity(model);
    let mut out = String::new();
    put!(out, "{OUR_HEADING} {}", numbers(&[model.head_closure]));
    let Damping { steady, transient } = model.whole.damping;
    // A negative DAMP says that a second one follows, for transient periods.
    let damping = if steady == transient { vec![steady] } else { vec![-steady, transient] };
    put!(out, "{} 100 1", (2000.0 / steady.min(transient).sqrt()).round());
    put!(out, "{} {flow_closure:.0e} 0.97 0 999 3 {}", numbers(&[head_closure]), numbers(&damping));
    out
}

fn greatest_transmissivity(model: &Writing) -> f64 {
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
