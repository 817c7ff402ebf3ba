//! The wells of one stress period. A well has a line for each cell, and the first says what limits it.

use super::line::{self, Line};
use crate::formats::modflow::deck::Deck;
use crate::formats::text::{Result, TextFile, parse_real};
use crate::model::{Cell, LimitedWell, WellLevel, WellNode};

/// MODFLOW's own mark for a well without a limit.
pub const NO_LIMIT: f64 = 1e26;
/// It is larger than any marker of inactive cells, so MODFLOW takes the reference from the heads.
pub const NO_REFERENCE: f64 = 1e38;
/// No real reference is this large.
const MARKER: f64 = 1e9;

/// Adds the wells of `count` lines to `wells`.
pub fn read(
    deck: &mut Deck,
    file: &TextFile,
    count: usize,
    loss_power: Option<f64>,
    mut wells: Vec<LimitedWell>,
) -> Result<Vec<LimitedWell>> {
    let (mut default_cutoff, mut follows_dropped) = ([0.0; 2], false);
    for number in 1..=count {
        let mut line = Line::read(file, &format!("line {number} of the period's {count}"))?;
        let name = line.take_site();
        let (cell, rate, rest) = read_start(deck, &line)?;
        let rest = rest.split("ZONE").next().unwrap_or_default();
        let values = read_values(deck, &line, rest)?;
        let value = |place: usize| values.get(place).copied();
        let nonlinear =
            line.after("CP:").filter(|_| loss_power > Some(1.0)).and_then(|rest| line::numbers(rest).next());
        let (radius, skin) = (value(1).unwrap_or(0.0), value(2).unwrap_or(0.0));
        let node = WellNode { cell, radius, skin, nonlinear: nonlinear.unwrap_or(0.0) };
        let continues = (rest.contains("MN") || rest.contains("MULTI")) && radius != 0.0;
        if !deck.may_hold_water(cell) {
            follows_dropped |= !continues;
            deck.input.report(
                line.record
                    .warning("this cell is inactive, so, as in MODFLOW, the line and its rate are left out"),
            );
            continue;
        }
        let cutoff = read_cutoff(&line, rate, &mut default_cutoff)?;
        if !continues {
            follows_dropped = false;
            let limit = level(&line, rate, value(3), value(4));
            wells.push(LimitedWell { name, rate, nodes: vec![node], limit, cutoff });
            continue;
        }
        let Some(well) = wells.last_mut().filter(|_| !follows_dropped) else {
            return Err(line.record.error(
                "this line continues a well (MN) that has no first line in an active cell, and MODFLOW would join it to \
                 another well: remove MN, and give the well's rate and limit here",
            ));
        };
        if rest.contains("MULTI") {
            let between = cells_between(deck, well.nodes[well.nodes.len() - 1].cell, cell, &line)?;
            well.nodes.extend(between.into_iter().map(|cell| WellNode { cell, ..node }));
        }
        well.nodes.push(node);
        add_rate(deck, &line, well, rate);
        if !name.is_empty() {
            well.name = name;
        }
    }
    wells.iter_mut().filter(|well| well.rate == 0.0).for_each(|well| well.limit = None);
    Ok(wells)
}

/// The cell and rate, in free format or in four fields of ten columns, and what follows them.
fn read_start<'a>(deck: &Deck, line: &'a Line) -> Result<(Cell, f64, &'a str)> {
    let mut record = line.record.clone();
    if record.leading_numbers(4) < 4 {
        record = record.in_columns(&[10; 4]);
    }
    let (cell, rate) = (deck.cell(&mut record)?, record.real("the well's rate")?);
    let taken = record.text().trim_end_matches([' ', '\t', ',']).len().saturating_sub(record.rest().len());
    Ok((cell, rate, line.capitals.get(taken..).unwrap_or_default()))
}

/// Up to six numbers: water quality, Rw, Skin, Hlim, Href and a group.
fn read_values(deck: &mut Deck, line: &Line, rest: &str) -> Result<Vec<f64>> {
    let own = ["CP:", "QCUT", "%CUT", "#"]
        .iter()
        .fold(rest, |own, keyword| own.split(keyword).next().unwrap_or_default());
    let starts_like_number = |word: &&str| {
        word.trim_start_matches(['+', '-', '.']).starts_with(|first: char| first.is_ascii_digit())
    };
    if let Some(word) =
        line::words(own).filter(starts_like_number).take(5).find(|word| parse_real(word).is_none())
    {
        let word = line::words(&line.text).find(|typed| typed.eq_ignore_ascii_case(word)).unwrap_or(word);
        return Err(line
            .record
            .error(format!("expected a number, found `{word}`, which MODFLOW would pass over")));
    }
    let values: Vec<f64> = line::numbers(rest).take(5).collect();
    let own_count = line::numbers(own).count();
    if own_count < values.len() && (own_count < 4 || line.has("DD")) {
        let what = ["the water quality", "Rw", "Skin", "Hlim", "Href"][own_count];
        deck.input.report(line.record.warning(format!(
            "as in MODFLOW, {} is also read as {what}, which the line lacks: give all six numbers before any keyword or remark",
            values[own_count]
        )));
    }
    Ok(values)
}

/// In percent.
fn read_cutoff(line: &Line, rate: f64, default: &mut [f64; 2]) -> Result<[f64; 2]> {
    let given =
        line.after("QCUT").map(|rest| (rest, 100.0 / rate)).or(line.after("%CUT").map(|rest| (rest, 1.0)));
    let Some((rest, scale)) = given.filter(|_| rate != 0.0) else { return Ok(*default) };
    let mut values = line::numbers(rest).map(|value| value * scale);
    let stop = values
        .next()
        .ok_or_else(|| line.record.error("expected the rate that stops the pump after CUT, found none"))?;
    let cutoff = [stop, values.next().unwrap_or(stop)];
    if rest.contains("DEFAULT") {
        *default = cutoff;
    }
    Ok(cutoff)
}

/// MODFLOW takes the side of a limit from the rate on the well's first line alone. At no rate, a drawdown
/// counts for nothing, and no limit is a limit of 0.
fn level(line: &Line, rate: f64, limit: Option<f64>, reference: Option<f64>) -> Option<WellLevel> {
    match limit {
        None => (rate == 0.0).then_some(WellLevel::Head { head: 0.0 }),
        Some(drawdown) if line.has("DD") => Some(WellLevel::Drawdown {
            drawdown: if rate == 0.0 { 0.0 } else { drawdown },
            reference: reference.filter(|head| head.abs() < MARKER),
        }),
        Some(head) => (head != NO_LIMIT.copysign(rate)).then_some(WellLevel::Head { head }),
    }
}

fn add_rate(deck: &mut Deck, line: &Line, well: &mut LimitedWell, rate: f64) {
    let before = well.rate;
    well.rate += rate;
    let is_unmeant =
        matches!(well.limit, Some(WellLevel::Head { head: 0.0 } | WellLevel::Drawdown { drawdown: 0.0, .. }));
    if before == 0.0 && rate != 0.0 && is_unmeant {
        deck.input.report(line.record.warning(
            "the well's first line has no rate, so, as in MODFLOW, its limit is a head or a drawdown of 0: move the rate there",
        ));
    }
    if before * well.rate < 0.0 {
        well.limit = match well.limit {
            Some(WellLevel::Drawdown { drawdown, reference }) => {
                Some(WellLevel::Drawdown { drawdown: -drawdown, reference })
            }
            other => other,
        };
    }
}

/// MULTI: the active cells on the straight line from one cell to another, without those two.
fn cells_between(deck: &mut Deck, first: Cell, last: Cell, line: &Line) -> Result<Vec<Cell>> {
    let [from, to] = [first, last].map(|cell| [cell.layer, cell.row(), cell.column()]);
    let axes: Vec<usize> = (0..3).filter(|&axis| from[axis] != to[axis]).collect();
    let &[axis] = axes.as_slice() else {
        return Err(line
            .record
            .error("MULTI needs a cell in line with the one before: list the well's cells with MN"));
    };
    deck.input.report(line.record.warning(
        "MULTI makes one well of the cells from the line before to this one, as MNW1's manual says; MODFLOW-2005 \
         leaves the first of them a well of its own. List the cells with MN to get the same from both",
    ));
    let count = from[axis].abs_diff(to[axis]);
    deck.input.spend(10 * count).map_err(|error| error.at(line.record.source()))?;
    let cell = |step: usize| {
        let mut indices = from;
        indices[axis] = if to[axis] > from[axis] { from[axis] + step } else { from[axis] - step };
        Cell::new(indices[0], indices[1], indices[2])
    };
    Ok((1..count).map(cell).filter(|&cell| deck.may_hold_water(cell)).collect())
}
