//! One line of a file, read value by value in free format or in fixed columns.

mod misreading;

use std::ops::{Range, RangeInclusive};

use super::number::is_not_a_number;
use super::{Result, TextFile, parse_integer, parse_real};
use crate::model::{Diagnostic, SourceLine};

/// How much of a long line a diagnostic quotes on each side of the fault, in bytes.
pub(super) const QUOTED_CONTEXT: usize = 120;

/// A line and a position in it. Words end at blanks, tabs and commas, may be quoted, and stop at a
/// word that starts with `#`. Each `what` names the value for an error: "the number of rows (NROW)".
#[derive(Clone)]
pub struct Record {
    file: TextFile,
    number: usize,
    line: Range<usize>,
    cursor: usize,
    /// The word last taken.
    word: Option<Range<usize>>,
    /// How many more times that word counts, after `3*1.5`.
    repeats: usize,
    /// The widths of the fixed fields not yet taken.
    widths: &'static [usize],
    /// The reals that are left have no effect, so NaN will do for them.
    is_idle: bool,
}

/// Values that list-directed input leaves out: with `,,` or `3*`, or all the rest with `/`.
pub(super) enum Omission {
    Values(usize),
    Rest,
}

fn is_separator(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b',' | b'\r' | b'\x0c' | 0)
}

impl Record {
    pub(super) fn new(file: TextFile, number: usize, line: Range<usize>) -> Self {
        Self { file, number, line, cursor: 0, word: None, repeats: 0, widths: &[], is_idle: false }
    }

    pub fn text(&self) -> &str {
        &self.file.text()[self.line.clone()]
    }

    /// What has not been taken yet, trimmed.
    pub fn rest(&self) -> &str {
        self.text()[self.cursor..].trim_matches([' ', '\t', ','])
    }

    /// Whether nothing is left to take but a comment.
    pub fn is_finished(&self) -> bool {
        let next = self.text().bytes().skip(self.cursor).find(|&byte| !is_separator(byte));
        self.repeats == 0 && self.widths.is_empty() && matches!(next, None | Some(b'#'))
    }

    pub fn is_blank(&self) -> bool {
        self.text().bytes().all(is_separator)
    }

    pub fn is_comment(&self) -> bool {
        self.text().trim_start().starts_with('#')
    }

    /// Reads the next numbers from fields of these widths, in which values may touch and a blank is
    /// 0. A line whose fields do not each hold one number or none stays in free format.
    pub fn in_columns(mut self, widths: &'static [usize]) -> Self {
        let mut fields = Self { widths, ..self.clone() };
        let fits = widths.iter().all(|_| {
            fields.advance();
            let word = fields.last_word();
            word.is_empty() || parse_real(word).is_some() || is_not_a_number(word)
        });
        if fits && !fields.has_passed_tab() {
            self.widths = widths;
        }
        self
    }

    /// Lets NaN stand for 0 in the rest of a line that is about an inactive cell.
    pub fn make_idle(&mut self) {
        self.is_idle = true;
    }

    /// How many numbers the whole line starts with, counting no further than `most`.
    pub fn leading_numbers(&self, most: usize) -> usize {
        let mut words = Self::new(self.file.clone(), self.number, self.line.clone());
        let is_number = |word: &str| parse_real(word).is_some() || is_not_a_number(word);
        (0..most).take_while(|_| words.advance_to_number() && is_number(words.last_word())).count()
    }

    /// Takes what stands between two values of a list-directed read, up to a value that is left out.
    /// `after_value` is whether a comma would only end the value before, and is kept up to date.
    pub(super) fn take_omission(&mut self, after_value: &mut bool) -> Option<Omission> {
        while self.repeats == 0 {
            let rest = &self.text().as_bytes()[self.cursor..];
            let digits = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
            let (length, omission) = match *rest.first()? {
                b'/' => (1, Some(Omission::Rest)),
                b',' => (1, (!std::mem::take(after_value)).then_some(Omission::Values(1))),
                byte if is_separator(byte) => (1, None),
                _ if rest.get(digits) == Some(&b'*')
                    && rest.get(digits + 1).is_none_or(|&next| is_separator(next)) =>
                {
                    *after_value = true;
                    (digits + 1, Some(Omission::Values(self.text()[self.cursor..][..digits].parse().ok()?)))
                }
                _ => return None,
            };
            self.cursor += length;
            if omission.is_some() {
                self.word = Some(self.cursor - length..self.cursor);
                return omission;
            }
        }
        None
    }

    /// Gives back a slash that touches the number last taken, and ends a list-directed read.
    pub(super) fn give_back_slash(&mut self) -> bool {
        let touches = self.last_word().len() > 1 && self.last_word().ends_with('/');
        if let Some(word) = self.word.as_mut().filter(|_| touches) {
            word.end -= 1;
            self.cursor = word.end;
        }
        touches
    }

    /// Whether a tab comes before the last text taken, so that columns mean nothing.
    pub(super) fn has_passed_tab(&self) -> bool {
        self.text().trim_end().bytes().take(self.cursor).any(|byte| byte == b'\t')
    }

    /// Takes the next `width` bytes, and gives them trimmed.
    pub fn field(&mut self, width: usize) -> &str {
        let (text, start) = (self.text(), self.cursor);
        let end = text.ceil_char_boundary(start.saturating_add(width));
        let first = end - text[start..end].trim_start().len();
        self.word = Some(first..first + text[first..end].trim_end().len());
        self.cursor = end;
        self.last_word()
    }

    /// Moves to the next field or word, if there is one.
    fn advance(&mut self) -> bool {
        if let Some((&width, later)) = self.widths.split_first() {
            self.widths = later;
            self.field(width);
            return true;
        }
        let bytes = self.text().as_bytes();
        let find = |from: usize, wanted: &dyn Fn(u8) -> bool| {
            bytes[from..].iter().position(|&byte| wanted(byte)).map_or(bytes.len(), |offset| from + offset)
        };
        let start = find(self.cursor, &|byte| !is_separator(byte));
        let (word, cursor) = match bytes.get(start) {
            None | Some(b'#') => (start..start, start),
            Some(&quote @ (b'\'' | b'"')) => {
                let end = find(start + 1, &|byte| byte == quote);
                (start + 1..end, bytes.len().min(end + 1))
            }
            Some(_) => {
                let end = find(start, &is_separator);
                (start..end, end)
            }
        };
        (self.word, self.cursor) = (Some(word), cursor);
        cursor > start
    }

    /// Moves to the next number, of which `3*1.5` holds three.
    fn advance_to_number(&mut self) -> bool {
        if self.repeats > 0 {
            self.repeats -= 1;
            return true;
        }
        let found = self.advance();
        let word = self.last_word();
        if let Some(star) = word.bytes().position(|byte| matches!(byte, b'*' | b'#' | b'(')) {
            let range = self.word.clone().unwrap_or_default();
            if star > 0 && !word[star..].starts_with('*') {
                // A comment or a format touches the number.
                self.cursor = range.start + star;
                self.word = Some(range.start..self.cursor);
            } else if let Ok(count @ 1..) = word[..star].parse::<usize>()
                && star + 1 < word.len()
            {
                self.repeats = count - 1;
                self.word = Some(range.start + star + 1..range.end);
            }
        }
        found
    }

    /// Takes a Fortran format: all that its parentheses enclose, blanks and commas too.
    pub fn format(&mut self) -> String {
        let rest = &self.text()[self.cursor..];
        let before = rest.len() - rest.trim_start_matches([' ', '\t', ',', '\'', '"']).len();
        let mut depth = 0;
        let close = rest[before..].bytes().position(|byte| {
            depth += i32::from(byte == b'(') - i32::from(byte == b')');
            depth <= 0
        });
        match close {
            Some(close @ 1..) => {
                self.cursor += before;
                self.field(close + 1).into()
            }
            _ => self.next_word().unwrap_or_default(),
        }
    }

    pub fn last_word(&self) -> &str {
        self.word.clone().map_or("", |word| &self.text()[word])
    }

    pub fn next_word(&mut self) -> Option<String> {
        self.advance().then(|| self.last_word().into())
    }

    pub fn peek_word(&self) -> Option<String> {
        self.clone().next_word()
    }

    pub fn word(&mut self, what: &str) -> Result<String> {
        self.next_word().ok_or_else(|| self.expected(what))
    }

    /// Takes the next word if it is `keyword`, in any case.
    pub fn take_keyword(&mut self, keyword: &str) -> bool {
        let mut ahead = self.clone();
        let found = ahead.advance() && ahead.last_word().eq_ignore_ascii_case(keyword);
        if found {
            *self = ahead;
        }
        found
    }

    /// Whether a number comes next, and not the end of the line or a remark.
    pub fn has_number(&self) -> bool {
        let mut ahead = self.clone();
        let starts_number = |first: char| first.is_ascii_digit() || "+-.".contains(first);
        ahead.advance_to_number()
            && (!self.widths.is_empty()
                || ahead.last_word().starts_with(starts_number)
                    && ahead.last_word().contains(|character: char| character.is_ascii_digit()))
    }

    /// The next number as `parse` reads it, or nothing at the end of the line.
    pub(super) fn next_number<T>(&mut self, what: &str, parse: fn(&str) -> Option<T>) -> Result<Option<T>> {
        let in_columns = !self.widths.is_empty();
        if !self.advance_to_number() {
            return Ok(None);
        }
        if in_columns {
            self.doubt_cut_number(self.widths.first().copied());
        }
        let word = self.last_word();
        parse(if in_columns && word.is_empty() || self.is_idle && is_not_a_number(word) { "0" } else { word })
            .map(Some)
            .ok_or_else(|| self.expected(what))
    }

    pub fn integer(&mut self, what: &str) -> Result<i64> {
        let value = self.next_number(what, parse_integer)?.ok_or_else(|| self.expected(what))?;
        self.refuse_thousands(what, false)?;
        Ok(value)
    }

    pub fn real(&mut self, what: &str) -> Result<f64> {
        let value = self.next_number(what, parse_real)?.ok_or_else(|| self.expected(what))?;
        self.refuse_commas(what)?;
        self.doubt_spaced_thousands();
        Ok(value)
    }

    /// Nothing if the line ends, or goes on with a remark.
    pub fn optional_integer(&mut self, what: &str) -> Result<Option<i64>> {
        self.has_number().then(|| self.integer(what)).transpose()
    }

    /// Nothing if the line ends, or goes on with a remark.
    pub fn optional_real(&mut self, what: &str) -> Result<Option<f64>> {
        self.has_number().then(|| self.real(what)).transpose()
    }

    pub fn integer_in(&mut self, what: &str, range: RangeInclusive<i64>) -> Result<i64> {
        let value = self.integer(what)?;
        let out_of_range = || self.expected(&format!("{what} from {} to {}", range.start(), range.end()));
        range.contains(&value).then_some(value).ok_or_else(out_of_range)
    }

    /// A number from 0 to `most`.
    pub fn count(&mut self, what: &str, most: usize) -> Result<usize> {
        Ok(self.integer_in(what, 0..=most.try_into().unwrap_or(i64::MAX))? as usize)
    }

    /// A number from 1 to `count`, less one.
    pub fn index(&mut self, what: &str, count: usize) -> Result<usize> {
        Ok(self.integer_in(what, 1..=count.try_into().unwrap_or(i64::MAX))? as usize - 1)
    }

    /// The line, with the word last taken marked. A long line is cut to the part around that word.
    pub fn source(&self) -> SourceLine {
        let (text, word) = (self.text(), self.word.clone().unwrap_or_default());
        let start = text.floor_char_boundary(word.start.saturating_sub(QUOTED_CONTEXT));
        let end = text.floor_char_boundary(word.start + QUOTED_CONTEXT);
        SourceLine {
            file: self.file.name().into(),
            line: self.number,
            text: text[start..end].into(),
            span: self.word.is_some().then(|| word.start - start..word.end.min(end) - start),
        }
    }

    /// An error at the word last taken.
    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).at(self.source())
    }

    /// A warning at the word last taken.
    pub fn warning(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::warning(message).at(self.source())
    }

    /// "expected `what`, found" the word last taken.
    pub fn expected(&self, what: &str) -> Diagnostic {
        let word = self.last_word();
        let found = match word {
            "" if self.rest().is_empty() || self.rest().starts_with('#') => "the end of the line".into(),
            "" => "a blank".into(),
            _ => format!("`{}`", word[..word.floor_char_boundary(40)].replace(char::is_control, "\u{fffd}")),
        };
        self.error(format!("expected {what}, found {found}"))
    }
}
