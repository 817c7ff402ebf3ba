//! What the writers of GWM's files share.

use std::fmt::Display;

use super::{Part, Written};
use crate::formats::file_stem;
use crate::formats::modflow::Writing;
use crate::formats::text::base_name;
use crate::model::{Cell, Management, ReachId};

/// Lists are continued on a new line after this many characters; GWM reads 199.
pub(super) const LIST_WIDTH: usize = 100;

pub(super) struct Writer<'a> {
    pub flow: &'a Writing<'a>,
    pub management: &'a Management,
    /// The file being written.
    pub text: String,
    stem: &'a str,
    pub written: &'a mut Written,
}

impl<'a> Writer<'a> {
    pub fn new(
        flow: &'a Writing<'a>,
        management: &'a Management,
        stem: &'a str,
        written: &'a mut Written,
    ) -> Self {
        Self { flow, management, text: String::new(), stem, written }
    }

    /// Returns the file's name, if the problem needs the file.
    pub fn write_part(&mut self, part: &Part) -> Option<String> {
        (part.write)(self);
        let text = std::mem::take(&mut self.text);
        (!text.is_empty()).then(|| self.add_file(&part.keyword.to_ascii_lowercase(), text.into()))
    }

    /// Returns the file's name.
    pub fn add_file(&mut self, extension: &str, contents: Vec<u8>) -> String {
        let name = format!("{}.{extension}", self.stem);
        self.written.files.files.insert(name.clone(), contents);
        name
    }

    /// The name to write for a file that a run is to make.
    pub fn output(&mut self, name: &str) -> String {
        let name = file_stem(base_name(name));
        self.written.outputs.push(name.clone());
        name
    }

    pub fn line(&mut self, line: impl Display) {
        self.text += &format!("{line}\n");
    }

    /// A line of values, and the manual's names for them.
    pub fn labelled(&mut self, values: impl Display, label: &str) {
        self.line(format_args!("{:<24} # {label}", values.to_string()));
    }

    /// IPRN.
    pub fn print_flag(&self, keyword: &str) -> u8 {
        u8::from(!self.management.files.brief_echo.iter().any(|brief| brief == keyword))
    }

    pub fn header(&mut self, keyword: &str) {
        self.labelled(self.print_flag(keyword), "IPRN");
    }

    /// The lines of several kinds of thing, after a line that counts each kind.
    pub fn counted_groups(&mut self, groups: &[Vec<String>], label: &str) {
        let counts: Vec<_> = groups.iter().map(|group| group.len().to_string()).collect();
        self.labelled(counts.join(" "), label);
        groups.iter().flatten().for_each(|line| self.line(line));
    }
}

pub(super) fn cell(cell: Cell) -> String {
    format!("{} {} {}", cell.layer + 1, cell.row() + 1, cell.column() + 1)
}

pub(super) fn reach(reach: ReachId) -> String {
    format!("{} {}", reach.segment + 1, reach.reach + 1)
}

pub(super) fn keyword<T: PartialEq>(choices: &[(&'static str, T)], value: T) -> &'static str {
    choices.iter().find(|(_, choice)| *choice == value).expect("every value has a keyword").0
}

/// `pieces` in lines of about [`LIST_WIDTH`], each but the last ending in `continuation`.
pub(super) fn wrapped(pieces: impl Iterator<Item = String>, continuation: &str) -> String {
    let (mut text, mut line_start) = (String::new(), 0);
    for piece in pieces {
        if text.len() - line_start > LIST_WIDTH {
            text += &format!("{continuation}\n    ");
            line_start = text.len();
        }
        text += &piece;
    }
    text
}
