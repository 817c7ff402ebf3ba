//! Numbers that Fortran reads in silence as something that their writer did not mean.

use std::ops::Range;

use super::Record;
use crate::formats::text::number::{has_decimal_comma, has_thousands_marks};
use crate::formats::text::{Result, parse_real};

const BLANKS: [char; 2] = [' ', '\t'];

impl Record {
    /// Where the word last taken starts, and all from there to the next blank, if a comma joins more to it.
    fn joined_by_comma(&self) -> Option<(usize, &str)> {
        let (text, Range { start, end }) = (self.text(), self.word.clone()?);
        let is_first = text[end..].starts_with(',') && !text[..start].ends_with(',');
        is_first.then(|| (start, text[start..].split(BLANKS).next().unwrap_or_default()))
    }

    /// Fails if the real last taken is the first part of `1,5` or `1,250,000`.
    pub(in crate::formats::text) fn refuse_commas(&mut self, what: &str) -> Result<()> {
        let Some((start, chunk)) = self.joined_by_comma() else { return Ok(()) };
        if !has_decimal_comma(chunk) {
            // A line that parts its values with blanks does not part them with commas too.
            let before = self.text()[..start].trim_end();
            let after = self.text()[start + chunk.len()..].split_whitespace().next();
            let has_neighbour =
                !before.is_empty() && !before.ends_with(',') || after.and_then(parse_real).is_some();
            return self.refuse_thousands(what, has_neighbour);
        }
        let advice = if has_thousands_marks(chunk) {
            "a decimal comma, or a comma between thousands: write a point or leave it out, or a space if two values are meant"
        } else {
            "a decimal comma: write a point, or a space if two values are meant"
        };
        self.refuse(start..start + chunk.len(), what, advice)
    }

    /// `100,200,300` may be three values, unless it `stands_apart`. Nobody writes three as `1,000,000`.
    pub(super) fn refuse_thousands(&mut self, what: &str, stands_apart: bool) -> Result<()> {
        match self.joined_by_comma() {
            Some((start, chunk)) if (stands_apart || chunk.contains(",0")) && has_thousands_marks(chunk) => {
                let advice = "one number with marks between its thousands. Fortran ends a number at a comma: write \
                              it without them, or use spaces if several values are meant";
                self.refuse(start..start + chunk.len(), what, advice)
            }
            _ => Ok(()),
        }
    }

    fn refuse(&mut self, chunk: Range<usize>, what: &str, likeness: &str) -> Result<()> {
        self.word = Some(chunk);
        let mut error = self.expected(what);
        error.message += &format!(", which looks like {likeness}");
        Err(error)
    }

    /// Warns if the word last taken is the first part of `1 000 000`.
    pub(super) fn doubt_spaced_thousands(&self) {
        let Some(rest) = self.text()[self.cursor..].strip_prefix(" 0") else { return };
        let (first, next) = (self.last_word(), rest.split([' ', '\t', '.']).next().unwrap_or_default());
        if next.len() == 2 && has_thousands_marks(&format!("{first},0{next}")) {
            let message = format!(
                "`{first} 0{next}` is read as two values, as in Fortran: if it is one number, leave out the spaces \
                 between its thousands"
            );
            self.file.doubt("spaced", self.warning(message));
        }
    }

    /// Whether a word goes on past the field last taken, and ends before another of `width` would.
    pub(in crate::formats::text) fn is_inside_word(&self, width: usize) -> bool {
        let rest = &self.text().as_bytes()[self.cursor..];
        rest.first().is_some_and(|&next| next != b' ')
            && self.word.as_ref().is_some_and(|word| !word.is_empty() && word.end == self.cursor)
            && rest.get(..width).is_none_or(|next| next.contains(&b' '))
    }

    /// Warns if the fixed field last taken ends in the middle of a number. Values may touch, but then the
    /// later one fills its field, of `next_width`.
    pub(in crate::formats::text) fn doubt_cut_number(&self, next_width: Option<usize>) {
        let (Some(word), rest) = (&self.word, &self.text()[self.cursor..]) else { return };
        let limit = next_width.unwrap_or(30);
        let overhang = rest.bytes().take(limit).take_while(|byte| !b" \t,#(".contains(byte)).count();
        if word.is_empty() || word.end < self.cursor || overhang == 0 || overhang == limit {
            return;
        }
        let Some(whole) = self.text().get(word.start..word.end + overhang) else { return };
        let Some((meant, read)) = whole.parse::<f64>().ok().zip(parse_real(self.last_word())) else { return };
        // Digits lost after the last field matter only if they change the value.
        if next_width.is_some() || (meant - read).abs() > 1e-4 * meant.abs() {
            let message = format!(
                "`{whole}` runs past the end of its field at column {}, so it is read as {}, as in MODFLOW: keep it \
                 within its columns, or use free format (FREE)",
                self.cursor,
                self.last_word()
            );
            self.file.doubt("cut", self.warning(message));
        }
    }
}
