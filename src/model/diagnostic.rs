//! What is wrong or doubtful in the input, and where.

use std::collections::HashMap;
use std::fmt;
use std::hash::Hash;

use serde::{Deserialize, Serialize};

use super::{Cell, Item};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Severity {
    Error,
    Warning,
    /// Something was skipped that cannot change the answer.
    Note,
}

/// What a diagnostic tells of. Logic reads this, and never the message.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum DiagnosticKind {
    /// A value or a file that was given.
    Input,
    /// The flow equations, of input that looks sound.
    Simulation,
    OutOfMemory,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Diagnostic {
    pub severity: Severity,
    pub kind: DiagnosticKind,
    /// What was expected, what was found, and what to do.
    pub message: String,
    pub source: Option<Box<SourceLine>>,
    pub subject: Option<Subject>,
}

/// A place in an input file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SourceLine {
    pub file: String,
    /// From 1; 0 for the file as a whole.
    pub line: usize,
    pub text: String,
    /// The bytes of `text` that are at fault.
    pub span: Option<std::ops::Range<usize>>,
}

/// The part of a project that a diagnostic is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Subject {
    Item(Item),
    Cell(Cell),
    Method,
    /// A child as a whole, numbered as in [`Cell::model`].
    Grid(usize),
}

impl Diagnostic {
    pub fn new(severity: Severity, message: impl Into<String>) -> Self {
        Self { severity, kind: DiagnosticKind::Input, message: message.into(), source: None, subject: None }
    }

    pub fn error(message: impl Into<String>) -> Self {
        Self::new(Severity::Error, message)
    }

    pub fn warning(message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, message)
    }

    pub fn of_kind(self, kind: DiagnosticKind) -> Self {
        Self { kind, ..self }
    }

    pub fn at(self, source: SourceLine) -> Self {
        Self { source: Some(Box::new(source)), ..self }
    }

    pub fn about(self, subject: Subject) -> Self {
        Self { subject: Some(subject), ..self }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.source.as_deref() {
            Some(SourceLine { file, line: 0, .. }) => write!(f, "{file}: {}", self.message),
            Some(SourceLine { file, line, .. }) => write!(f, "{file}, line {line}: {}", self.message),
            None => f.write_str(&self.message),
        }
    }
}

/// A message names this many things, and counts the rest.
pub const MOST_NAMED: usize = 10;

/// `a, b, c`, or the first ten and `and 32 more`.
pub fn name_some(things: impl IntoIterator<Item = impl fmt::Display>) -> String {
    let mut things = things.into_iter();
    let named: Vec<_> = things.by_ref().take(MOST_NAMED).map(|thing| thing.to_string()).collect();
    match things.count() {
        0 => named.join(", "),
        more => format!("{} and {more} more", named.join(", ")),
    }
}

/// Keeps the first ten diagnostics of each kind, the last of which counts the others.
pub struct Tally<Kind> {
    kept: Vec<Diagnostic>,
    /// The place of the last one kept, and how many there have been.
    kinds: HashMap<Kind, (usize, usize)>,
}

impl<Kind> Default for Tally<Kind> {
    fn default() -> Self {
        Self { kept: Vec::new(), kinds: HashMap::new() }
    }
}

impl<Kind: Eq + Hash> Tally<Kind> {
    pub fn add(&mut self, kind: Kind, diagnostic: Diagnostic) {
        let (last, count) = self.kinds.entry(kind).or_default();
        *count += 1;
        if *count <= MOST_NAMED {
            *last = self.kept.len();
            self.kept.push(diagnostic);
        }
    }

    /// Adds one that has been through a tally already.
    pub fn add_tallied(&mut self, diagnostic: Diagnostic) {
        self.kept.push(diagnostic);
    }

    pub fn kept(&self) -> &[Diagnostic] {
        &self.kept
    }

    pub fn finish(mut self) -> Vec<Diagnostic> {
        for (last, count) in self.kinds.into_values().filter(|&(_, count)| count > MOST_NAMED) {
            self.kept[last].message += &format!(" (and {} more like it)", count - MOST_NAMED);
        }
        self.kept
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ten_things_are_named_and_the_rest_counted() {
        assert_eq!(name_some(1..=10), "1, 2, 3, 4, 5, 6, 7, 8, 9, 10");
        assert_eq!(name_some(1..=42), "1, 2, 3, 4, 5, 6, 7, 8, 9, 10 and 32 more");
    }

    #[test]
    fn a_flood_of_one_kind_hides_no_other() {
        let mut tally = Tally::default();
        (1..=25).for_each(|number| tally.add("common", Diagnostic::warning(number.to_string())));
        tally.add("rare", Diagnostic::warning("rare"));
        let messages: Vec<_> = tally.finish().into_iter().map(|found| found.message).collect();
        assert_eq!(messages[8..], ["9", "10 (and 15 more like it)", "rare"]);
    }
}
