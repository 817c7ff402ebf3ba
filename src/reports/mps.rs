//! A linear program in free MPS format, at full precision, as HiGHS, GLPK and CBC all read it.

use std::collections::HashSet;

use super::printing::put;
use crate::formats::text::format_number;
use crate::lp::{Column, Program, Sense};

/// Words that a reader could take for the start of a section, and the names that this file uses itself.
const RESERVED: &str = "NAME OBJSENSE OBJNAME MAX MIN ROWS COLUMNS RHS RANGES BOUNDS ENDATA SOS SETS QUADOBJ QMATRIX \
    QSECTION QCMATRIX CSECTION INDICATORS GENCONS PWLOBJ PWLNAM PWLCON DELAYEDROWS MODELCUTS USERCUTS OBJ BOUND MARKER \
    CONSTANT FREE + -";
/// CBC cuts longer lines short.
const LONGEST_NAME: usize = 60;
/// HiGHS takes a bound this large as none, and the others lose their precision on it.
const NO_BOUND: f64 = 1e20;

pub fn mps(title: &str, program: &Program) -> String {
    let rows = safe_names(program.rows.iter().map(|row| row.name.as_str()));
    let columns = safe_names(program.columns.iter().map(|column| column.name.as_str()));
    let mut text = String::new();
    // GLPK refuses OBJSENSE and CBC ignores it, so a maximum is written as GWM writes it.
    let sign = if program.maximize { -1.0 } else { 1.0 };
    if program.maximize {
        put!(
            text,
            "* The goal is a maximum. Its costs are negated here, so this minimum is minus that maximum."
        );
    }
    // Without FREE, CBC guesses line by line whether fields are in fixed columns.
    put!(text, "NAME          {} FREE", safe_names([title].into_iter())[0]);
    put!(text, "ROWS\n N  OBJ");
    for (row, name) in program.rows.iter().zip(&rows) {
        let kind = match row.sense {
            Sense::AtMost => 'L',
            Sense::AtLeast => 'G',
            Sense::Equal => 'E',
        };
        put!(text, " {kind}  {name}");
    }
    put_columns(&mut text, program, sign, &columns, &rows);
    // Readers disagree on the sign of a right-hand side of the objective, and agree on a fixed column.
    let has_constant = program.constant != 0.0;
    if has_constant {
        put_entry(&mut text, "CONSTANT", "OBJ", sign * program.constant);
    }
    put!(text, "RHS");
    program.rows.iter().zip(&rows).for_each(|(row, name)| put_entry(&mut text, "RHS", name, row.rhs));
    put!(text, "BOUNDS");
    program.columns.iter().zip(&columns).for_each(|(column, name)| put_bounds(&mut text, column, name));
    if has_constant {
        put!(text, " FX BOUND      CONSTANT   1");
    }
    put!(text, "ENDATA");
    text
}

fn put_columns(text: &mut String, program: &Program, sign: f64, columns: &[String], rows: &[String]) {
    let mut entries: Vec<Vec<(&String, f64)>> = vec![Vec::new(); columns.len()];
    for (row, name) in program.rows.iter().zip(rows) {
        for &(column, value) in &row.terms {
            match entries[column].last_mut() {
                Some((last, sum)) if *last == name => *sum += value,
                _ => entries[column].push((name, value)),
            }
        }
    }
    put!(*text, "COLUMNS");
    let mut in_integers = false;
    let mut mark = |text: &mut String, binary: bool| {
        if std::mem::replace(&mut in_integers, binary) != binary {
            put!(*text, "    MARKER     'MARKER'   '{}'", if binary { "INTORG" } else { "INTEND" });
        }
    };
    for ((column, name), entries) in program.columns.iter().zip(columns).zip(entries) {
        mark(text, column.binary);
        put_entry(text, name, "OBJ", sign * column.cost + 0.0);
        entries.into_iter().for_each(|(row, value)| put_entry(text, name, row, value));
    }
    mark(text, false);
}

fn put_entry(text: &mut String, owner: &str, row: &str, value: f64) {
    put!(*text, "    {owner:<10} {row:<10} {}", format_number(value));
}

fn put_bounds(text: &mut String, column: &Column, name: &str) {
    let mut bound = |kind: &str, value: String| put!(*text, " {kind} BOUND      {name:<10} {value}");
    let upper = if column.binary { column.upper.min(1.0) } else { column.upper };
    match (column.lower, upper) {
        (lower, upper) if lower == upper => return bound("FX", format_number(lower)),
        (f64::NEG_INFINITY, NO_BOUND..) => bound("FR", String::new()),
        (f64::NEG_INFINITY, _) => bound("MI", String::new()),
        (0.0, _) => {}
        (lower, _) => bound("LO", format_number(lower)),
    }
    if upper < NO_BOUND {
        bound("UP", format_number(upper));
    }
}

fn one_word(name: &str) -> String {
    let is_safe = |letter: char| letter.is_ascii_graphic() && !"*$'\"".contains(letter);
    name.chars().take(LONGEST_NAME).map(|letter| if is_safe(letter) { letter } else { '_' }).collect()
}

/// The names as single words, with the entry's number added to any that is empty, reserved or taken.
fn safe_names<'a>(names: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut taken: HashSet<String> = RESERVED.split(' ').chain([""]).map(str::to_owned).collect();
    let safe = |(number, name)| {
        let mut word = one_word(name);
        while !taken.insert(word.to_ascii_uppercase()) {
            word = format!("{word}_{number}");
        }
        word
    };
    (1_usize..).zip(names).map(safe).collect()
}
