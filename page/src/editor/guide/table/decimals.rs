//! Whether a table's decimal mark is the point or the comma.

use crate::editor::Checked;
use crate::editor::guide::Form;

#[derive(Clone, Copy, PartialEq)]
pub enum Mark {
    Point,
    Comma,
}

impl Mark {
    /// `text` as it is written with a point.
    pub fn to_point(self, text: &str) -> String {
        let swapped = |letter| match (self, letter) {
            (Self::Comma, ',') => '.',
            (Self::Comma, '.') => ',',
            _ => letter,
        };
        text.chars().map(swapped).collect()
    }

    /// The mark that the `numbers` show. It is asked for if some could be read both ways and the rest do not tell.
    pub fn of<'a>(numbers: impl Iterator<Item = &'a str>, delimiter: u8, form: &mut Form) -> Checked<Self> {
        let (mut shown, mut doubtful) = (Vec::new(), None);
        for text in numbers {
            match evidence(text) {
                Some((mark, true)) if !shown.contains(&mark) => shown.push(mark),
                // Semicolons part the columns where the comma is taken.
                Some((mark, false)) if mark == Self::Comma || delimiter == b';' => {
                    doubtful = doubtful.or(Some(text))
                }
                _ => {}
            }
        }
        let label = match (&shown[..], doubtful) {
            ([mark], _) => return Ok(*mark),
            ([], None) => return Ok(Self::Point),
            ([], Some(text)) => format!("Decimal mark, as for {text}"),
            _ => "Decimal mark, since both are used".to_owned(),
        };
        Ok([Self::Point, Self::Comma][form.question(&label, &["Point: 1,234.5", "Comma: 1.234,5"])?])
    }
}

/// The decimal mark that a number suggests, and whether it can have no other.
fn evidence(text: &str) -> Option<(Mark, bool)> {
    let figure = text.trim_start_matches(|letter: char| !letter.is_ascii_digit() && !".,".contains(letter));
    let figure = figure.split(|letter: char| letter.is_alphabetic()).next()?.trim_end();
    let at = figure.rfind(['.', ','])?;
    let (before, separator, after) = (&figure[..at], &figure[at..=at], &figure[at + 1..]);
    let [mark, other] =
        if separator == "." { [Mark::Point, Mark::Comma] } else { [Mark::Comma, Mark::Point] };
    if before.contains(separator) {
        return Some((other, true));
    }
    let may_group = after.len() == 3 && (1..=3).contains(&before.len()) && !before.starts_with('0');
    Some((mark, !may_group))
}
