//! What is wrong or doubtful in the input, and where.

use std::fmt;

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

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Diagnostic {
    pub severity: Severity,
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
}

impl Diagnostic {
    pub fn new(severity: Severity, message: impl Into<String>) -> Self {
        Self { severity, message: message.into(), source: None, subject: None }
    }

    pub fn error(message: impl Into<String>) -> Self {
        Self::new(Severity::Error, message)
    }

    pub fn warning(message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, message)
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
