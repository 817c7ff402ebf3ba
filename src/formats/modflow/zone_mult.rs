//! ZONE and MULT: the named arrays that parameters refer to.

use super::deck::{Deck, as_count};
use super::parameters::read_name;
use crate::formats::text::{Record, Result, TextFile};
use crate::model::Field;

fn read_count(file: &TextFile) -> Result<usize> {
    let what = "the number of arrays";
    Ok(as_count(file.record(what)?.integer(what)?))
}

pub(super) fn read_zones(deck: &mut Deck, file: &TextFile) -> Result<()> {
    for _ in 0..read_count(file)? {
        let what = "the name of a zone array";
        let name = read_name(&mut file.record(what)?, what)?;
        let array = deck.array(file, &format!("the zone array {name}"))?;
        deck.parameters.zones.entry(name).or_insert(array);
    }
    Ok(())
}

pub(super) fn read_multipliers(deck: &mut Deck, file: &TextFile) -> Result<()> {
    for _ in 0..read_count(file)? {
        let what = "the name of a multiplier array";
        let mut record = file.record(what)?;
        let name = read_name(&mut record, what)?;
        let array = if record.take_keyword("FUNCTION") {
            read_function(deck, file)?
        } else {
            deck.array(file, &format!("the multiplier array {name}"))?
        };
        deck.parameters.multipliers.entry(name).or_insert(array);
    }
    Ok(())
}

/// Earlier arrays, combined strictly from left to right.
fn read_function(deck: &mut Deck, file: &TextFile) -> Result<Field> {
    let mut record = file.record("the arrays and operators of a function")?;
    let cells = deck.shape.len();
    let mut result = read_operand(deck, &mut record)?;
    loop {
        let operation: fn(f64, f64) -> f64 = match record.next_word().as_deref() {
            Some("+") => |left, right| left + right,
            Some("-") => |left, right| left - right,
            Some("*") => |left, right| left * right,
            Some("/") => |left, right| if right == 0.0 { 0.0 } else { left / right },
            Some("^") => {
                deck.input.report(record.warning(
                    "the power is applied, as in later MODFLOW-2005; GWM-2005 ignores `^` and all after it, so its \
                     answer will differ",
                ));
                |left, right| left.abs().powf(right)
            }
            _ => return Ok(result),
        };
        let operand = read_operand(deck, &mut record)?;
        deck.spend(file, cells)?;
        result = Field::from_cells(
            (0..cells).map(|index| operation(result.at(index), operand.at(index))).collect(),
        );
    }
}

fn read_operand(deck: &Deck, record: &mut Record) -> Result<Field> {
    let what = "the name of an earlier multiplier array";
    deck.parameters.multipliers.get(&read_name(record, what)?).cloned().ok_or_else(|| record.expected(what))
}
