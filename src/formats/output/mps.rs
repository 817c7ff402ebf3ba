//! A linear program in free MPS format, at full precision.

use std::collections::HashSet;

use super::printing::put;
use crate::formats::text::format_number;
use crate::lp::{Column, Program, Sense};

/// Words that a reader could take for the start of a section, and the names that this file uses itself.
const RESERVED: &str = "NAME OBJSENSE OBJNAME MAX MIN ROWS COLUMNS RHS RANGES BOUNDS ENDATA SOS SETS QUADOBJ QMATRIX \
    QSECTION QCMATRIX CSECTION INDICATORS GENCONS PWLOBJ PWLNAM PWLCON DELAYEDROWS MODELCUTS USERCUTS OBJ BOUND MARKER";

pub fn mps(title: &str, program: &Program) -> String {
    let rows = safe_names(program.rows.iter().map(|row| row.name.as_str()));
    let columns = safe_names(program.columns.iter().map(|column| column.name.as_str()));
    let mut text = String::new();
    put!(text, "NAME          {}", one_word(title));
    if program.maximize {
        put!(text, "OBJSENSE\n    MAX");
    }
    put!(text, "ROWS\n N  OBJ");
    for (row, name) in program.rows.iter().zip(&rows) {
        let kind = match row.sense {
            Sense::AtMost => 'L',
            Sense::AtLeast => 'G',
            Sense::Equal => 'E',
        };
        put!(text, " {kind}  {name}");
    }
    put_columns(&mut text, program, &columns, &rows);
    put!(text, "RHS");
    if program.constant != 0.0 {
        put_entry(&mut text, "RHS", "OBJ", -program.constant);
    }
    program.rows.iter().zip(&rows).for_each(|(row, name)| put_entry(&mut text, "RHS", name, row.rhs));
    put!(text, "BOUNDS");
    program.columns.iter().zip(&columns).for_each(|(column, name)| put_bounds(&mut text, column, name));
    put!(text, "ENDATA");
    text
}

fn put_columns(text: &mut String, program: &Program, columns: &[String], rows: &[String]) {
    let mut entries = vec![Vec::new(); columns.len()];
    for (row, name) in program.rows.iter().zip(rows) {
        row.terms.iter().for_each(|&(column, value)| entries[column].push((name, value)));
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
        put_entry(text, name, "OBJ", column.cost);
        entries.into_iter().for_each(|(row, value)| put_entry(text, name, row, value));
    }
    mark(text, false);
}

fn put_entry(text: &mut String, owner: &str, row: &str, value: f64) {
    put!(*text, "    {owner:<10} {row:<10} {}", format_number(value));
}

fn put_bounds(text: &mut String, column: &Column, name: &str) {
    let mut bound = |kind: &str, value: String| put!(*text, " {kind} BOUND      {name:<10} {value}");
    if column.lower == f64::NEG_INFINITY {
        bound("MI", String::new());
    } else if column.lower != 0.0 {
        bound("LO", format_number(column.lower));
    }
    let upper = if column.binary { column.upper.min(1.0) } else { column.upper };
    if upper.is_finite() {
        bound("UP", format_number(upper));
    }
}

fn one_word(name: &str) -> String {
    let is_safe = |letter: char| letter.is_ascii_graphic() && !"*$'\"".contains(letter);
    name.chars().map(|letter| if is_safe(letter) { letter } else { '_' }).collect()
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
