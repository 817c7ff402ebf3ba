//! Fortran format specifications, such as `(1P10G13.5)`, as far as arrays of numbers use them.

/// Bounds what nested repeat counts expand to.
const MOST_EDITS: usize = 20_000;
const DEEPEST_GROUP: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Edit {
    /// `count` fields under I, F, E, ES, EN, D or G.
    Numbers { letters: &'static str, count: usize, width: usize, decimals: i32 },
    /// X.
    Skip(usize),
    /// P.
    Scale(i32),
    /// A slash.
    NextLine,
}

#[derive(Debug)]
pub(super) struct Format {
    pub edits: Vec<Edit>,
    /// Where a row that outlasts the format starts again: at the last outer group.
    reversion: usize,
}

impl Format {
    pub fn parse(text: &str) -> Option<Self> {
        let compact = text.replace(' ', "").to_ascii_uppercase();
        let mut rest = compact.strip_prefix('(')?;
        let format = Self::group(&mut rest, 0)?;
        // A format must read numbers, and not spend long between them.
        let reads = |edits: &[Edit]| {
            8 * edits.iter().filter(|edit| matches!(edit, Edit::Numbers { .. })).count() > edits.len()
        };
        (reads(&format.edits) && reads(&format.edits[format.reversion..])).then_some(format)
    }

    /// The edits that read one row, without end.
    pub fn edits(&self) -> impl Iterator<Item = Edit> {
        let again = [Edit::NextLine].iter().chain(&self.edits[self.reversion..]).cycle();
        self.edits.iter().chain(again).copied()
    }

    /// Parses up to and including the closing parenthesis.
    fn group(rest: &mut &str, depth: usize) -> Option<Self> {
        let mut format = Self { edits: Vec::new(), reversion: 0 };
        while !take(rest, ")") {
            if [",", ":", "BN", "SS", "SP"].iter().any(|inert| take(rest, inert)) {
                continue;
            }
            let sign = if take(rest, "-") { -1 } else { 1 };
            let number = take_number(rest);
            let count = number.unwrap_or(1);
            if take(rest, "P") {
                format.edits.push(Edit::Scale(sign * i32::try_from(number?).ok()?));
            } else if take(rest, "X") {
                format.edits.push(Edit::Skip(count));
            } else if take(rest, "/") {
                format.repeat(&[Edit::NextLine], count)?;
            } else if depth < DEEPEST_GROUP && take(rest, "(") {
                format.reversion = format.edits.len();
                format.repeat(&Self::group(rest, depth + 1)?.edits, count)?;
            } else {
                format.repeat(&[numbers(rest, count)?], 1)?;
            }
        }
        Some(format)
    }

    fn repeat(&mut self, edits: &[Edit], count: usize) -> Option<()> {
        let added = edits.len().checked_mul(count).filter(|added| added + self.edits.len() <= MOST_EDITS)?;
        self.edits.extend(edits.iter().cycle().take(added));
        Some(())
    }
}

fn numbers(rest: &mut &str, count: usize) -> Option<Edit> {
    let letters = ["ES", "EN", "E", "F", "G", "D", "I"].into_iter().find(|letters| take(rest, letters))?;
    let width = take_number(rest)?;
    let decimals = if take(rest, ".") { take_number(rest)? } else { 0 };
    if take(rest, "E") {
        take_number(rest)?;
    }
    let decimals = if letters == "I" { 0 } else { decimals.try_into().ok()? };
    (count > 0 && width > 0).then_some(Edit::Numbers { letters, count, width, decimals })
}

fn take(rest: &mut &str, prefix: &str) -> bool {
    rest.strip_prefix(prefix).map(|after| *rest = after).is_some()
}

fn take_number(rest: &mut &str) -> Option<usize> {
    let (digits, after) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
    let number = digits.parse::<u32>().ok().filter(|&number| number < 1 << 30)?;
    *rest = after;
    Some(number as usize)
}
