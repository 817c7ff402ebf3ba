//! MNW1: drawdown-limited, multi-node wells.

mod line;
mod list;

use line::Line;

use super::deck::Deck;
use super::package_file::PackageFile;
use super::writing::{Writing, budget_unit, cell_row, numbers};
use crate::formats::text::{Result, TextFile, format_number};
use crate::model::{Change, LimitedWell, LimitedWells, Schedule, WellLevel};

impl PackageFile for LimitedWells {
    const FILE_TYPES: &'static [&'static str] = &["MNW1"];

    fn read(deck: &mut Deck, _file_type: &str, file: &TextFile) -> Result<Option<Self>> {
        let first = Line::read(file, "MXMNW, IWL2CB and IWELPT")?;
        let counts: Vec<f64> =
            line::numbers(first.capitals.split("REF").next().unwrap_or_default()).collect();
        if counts.is_empty() {
            return Err(first
                .record
                .error("expected the most nodes in a stress period (MXMNW), found no number"));
        }
        deck.budget_units.extend(counts.get(1).map(|&unit| unit as i64));
        let reference = first.after("REF").and_then(|rest| line::numbers(rest).next());
        let reference_period = (reference.unwrap_or(1.0).round() as usize).clamp(1, deck.periods.len()) - 1;
        let loss_power = read_loss_type(file)?;
        while let Some(line) =
            file.peek_record().map(Line::of).filter(|line| line.has("FILE:") || line.has("PREFIX:"))
        {
            file.next_record();
            deck.note(line.record.source(), "MNW1's own output files are not written");
        }
        let mut wells = Schedule::default();
        for from_period in 0..deck.periods.len() {
            let what = format!("the number of lines in stress period {} (ITMP)", from_period + 1);
            let line = Line::read(file, &what)?;
            let Ok(count) = usize::try_from(line.record.clone().integer(&what)?) else { continue };
            let kept = if line.has("ADD") { wells.list(from_period).to_vec() } else { Vec::new() };
            deck.spend(file, 10 * kept.len())?;
            let value = list::read(deck, file, count, loss_power, kept)?;
            wells.changes.push(Change { from_period, value });
        }
        let is_limited = |well: &LimitedWell| well.nodes.len() == 1 && well.limit.is_some();
        if counts.get(3).is_some_and(|&iterations| iterations <= 2.0)
            && wells.values().flatten().any(is_limited)
        {
            deck.input.report(first.record.warning(
                "with so few iterations (NOMOITER), MODFLOW lets a well of one cell pass its limit within a time step; \
                 here it is held to it",
            ));
        }
        Ok(Some(Self { loss_power, reference_period, wells }))
    }

    fn write(&self, model: &Writing, _unit: i64) -> Result<Option<(&'static str, String)>> {
        let line_count = |wells: &Vec<LimitedWell>| wells.iter().map(|well| well.nodes.len()).sum::<usize>();
        let mut out = String::new();
        let most = self.wells.values().map(line_count).max().unwrap_or(0);
        put!(
            out,
            "{most} {} 0 REFERENCE SP = {}",
            budget_unit(model),
            self.reference_period.min(model.periods.len()) + 1
        );
        match self.loss_power {
            None => put!(out, "SKIN"),
            Some(1.0) => put!(out, "LINEAR"),
            Some(power) => put!(out, "NONLINEAR: {}", format_number(power)),
        }
        let mut changes = self.wells.changes.iter().peekable();
        for period in 0..model.periods.len() {
            match changes.next_if(|change| change.from_period == period) {
                None => put!(out, "{}", if period == 0 { 0 } else { -1 }),
                Some(change) => {
                    put!(out, "{}", line_count(&change.value));
                    change.value.iter().for_each(|well| write_well(&mut out, well));
                }
            }
        }
        Ok(Some(("MNW1", out)))
    }
}

fn read_loss_type(file: &TextFile) -> Result<Option<f64>> {
    let line = Line::read(file, "the type of loss (SKIN, LINEAR or NONLINEAR)")?;
    if !line.has("LINEAR") {
        return match line::words(&line.capitals).all(|word| line::numbers(word).next().is_some()) {
            true => Err(line
                .record
                .error("expected the type of loss (SKIN, LINEAR or NONLINEAR), found only numbers")),
            false => Ok(None),
        };
    }
    let power = line::numbers(line.after(":").unwrap_or(&line.capitals)).next().unwrap_or(1.0);
    if power > 3.6 {
        return Err(line.record.error(format!("expected a power of at most 3.6, found {power}")));
    }
    Ok((power > 0.99).then_some(if power > 1.001 { power } else { 1.0 }))
}

/// Every line has all six of its numbers, since MODFLOW would take those after a keyword for the missing ones.
fn write_well(out: &mut String, well: &LimitedWell) {
    let none = list::NO_LIMIT.copysign(well.rate);
    let (keyword, level, reference) = match well.limit {
        None => ("", none, None),
        Some(WellLevel::Head { head }) => ("", head, None),
        Some(WellLevel::Drawdown { drawdown, reference }) => ("DD ", drawdown, reference),
    };
    let levels = format!("{keyword}{}", numbers(&[level, reference.unwrap_or(list::NO_REFERENCE)]));
    for (number, node) in well.nodes.iter().enumerate() {
        let (rate, mark) = if number == 0 { (well.rate, "") } else { (0.0, "MN ") };
        *out += &format!(
            "{} {mark}-1 {} {levels} 1",
            cell_row(node.cell, &[rate]),
            numbers(&[node.radius, node.skin])
        );
        if node.nonlinear != 0.0 {
            *out += &format!(" CP: {}", format_number(node.nonlinear));
        }
        if number == 0 && well.cutoff != [0.0; 2] {
            *out += &format!(" Q-%CUT: {}", numbers(&well.cutoff));
        }
        // Keywords are sought in names too.
        let capitals = well.name.to_ascii_uppercase();
        let is_safe =
            !["CUT", "CP:", "!", "DEFAULT", "REDIRECT", "RETURN"].iter().any(|word| capitals.contains(word));
        if number == 0 && is_safe && !well.name.is_empty() {
            *out += &format!(
                " SITE:{}",
                well.name.replace(|character: char| character.is_whitespace() || character.is_control(), "_")
            );
        }
        out.push('\n');
    }
}
