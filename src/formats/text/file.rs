//! A text file, read line by line.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::record::QUOTED_CONTEXT;
use super::{Record, Result};
use crate::model::{Diagnostic, SourceLine, Tally};

/// An open file. Clones share their position, as all readers of one Fortran unit do.
#[derive(Clone)]
pub struct TextFile(Rc<Contents>);

struct Contents {
    name: String,
    text: String,
    /// The offset of the next line, and the number of lines before it.
    position: Cell<(usize, usize)>,
    doubts: Doubts,
}

/// Warnings about values that were read as MODFLOW reads them, and maybe not as they were meant. The files of
/// a deck share one list, whose kinds are a file's name and the doubt.
pub(super) type Doubts = Rc<RefCell<Tally<(String, &'static str)>>>;

impl TextFile {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self::sharing(name.into(), text.into(), Doubts::default())
    }

    pub(super) fn sharing(name: String, text: String, doubts: Doubts) -> Self {
        Self(Rc::new(Contents { name, text, position: Cell::default(), doubts }))
    }

    pub(super) fn doubt(&self, kind: &'static str, warning: Diagnostic) {
        self.0.doubts.borrow_mut().add((self.name().into(), kind), warning);
    }

    pub fn name(&self) -> &str {
        &self.0.name
    }

    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// The next line, whatever it holds.
    pub fn next_line(&self) -> Option<Record> {
        let (start, lines_read) = self.0.position.get();
        let line = self.text()[start..].split_inclusive('\n').next()?;
        self.0.position.set((start + line.len(), lines_read + 1));
        let length = line.trim_end_matches(['\r', '\n']).len();
        Some(Record::new(self.clone(), lines_read + 1, start..start + length))
    }

    /// The next line that is neither blank nor a `#` comment.
    pub fn next_record(&self) -> Option<Record> {
        std::iter::from_fn(|| self.next_line()).find(|line| !line.is_blank() && !line.is_comment())
    }

    /// What [`Self::next_record`] will return.
    pub fn peek_record(&self) -> Option<Record> {
        let position = self.0.position.get();
        let record = self.next_record();
        self.0.position.set(position);
        record
    }

    /// The next line that is neither blank nor a comment, which must hold what is `expected`.
    pub fn record(&self, expected: &str) -> Result<Record> {
        self.next_record().ok_or_else(|| self.ended(expected))
    }

    /// The record of the `number`th of the `count` things that the file has promised.
    pub fn counted(&self, what: &str, number: usize, count: usize) -> Result<Record> {
        self.next_record().ok_or_else(|| {
            let mut error = self.ended(&format!("{what} {number} of {count}"));
            error.message += ": there are fewer than their count says";
            error
        })
    }

    /// The next line that is not a comment. In fixed columns a blank line holds zeros.
    pub fn line(&self, expected: &str) -> Result<Record> {
        let mut lines = std::iter::from_fn(|| self.next_line());
        lines.find(|line| !line.is_comment()).ok_or_else(|| self.ended(expected))
    }

    /// The file as a whole, as the place of a diagnostic.
    pub fn source(&self) -> SourceLine {
        SourceLine { file: self.name().into(), line: 0, text: String::new(), span: None }
    }

    /// An error about the file as a whole.
    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).at(self.source())
    }

    fn ended(&self, expected: &str) -> Diagnostic {
        let message = format!("expected {expected}, found the end of the file");
        let (_, lines) = self.0.position.get();
        let last_line = self.text().lines().next_back().unwrap_or_default();
        let text = last_line[..last_line.floor_char_boundary(QUOTED_CONTEXT)].into();
        Diagnostic::error(message).at(SourceLine { line: lines, text, ..self.source() })
    }
}
