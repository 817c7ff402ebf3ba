//! Typed text to values and back. A refusal says what was expected.

use std::collections::BTreeSet;

use gwm::model::RateUnit;

use super::Checked;
use crate::wording::{self, Unit};

/// The numbers that make sense for a quantity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Domain {
    Any,
    NotNegative,
    Positive,
    NotZero,
    /// From 0 to 1.
    Fraction,
    /// 0, 1, 2, ...
    Whole,
    /// 1, 2, 3, ...
    Count,
}

impl Domain {
    pub fn check(self, value: f64) -> Checked<f64> {
        let is_whole = value.fract() == 0.0 && value <= f64::from(i32::MAX);
        let (holds, expected) = match self {
            Self::Any => (true, "a finite number"),
            Self::NotNegative => (value >= 0.0, "0 or more"),
            Self::Positive => (value > 0.0, "more than 0"),
            Self::NotZero => (value != 0.0, "a number other than 0"),
            Self::Fraction => ((0.0..=1.0).contains(&value), "a number from 0 to 1"),
            Self::Whole => (is_whole && value >= 0.0, "a whole number, 0 or more"),
            Self::Count => (is_whole && value >= 1.0, "a whole number, 1 or more"),
        };
        if holds && value.is_finite() { Ok(value) } else { Err(format!("Expected {expected}.")) }
    }
}

pub(super) const MISPLACED_COMMA: &str =
    "Write decimals with a point: 0.5. Commas only group thousands: 20,000.";

/// Also takes Fortran's `2.0d4`, and thousands in groups of three: `20,000` or `20 000`.
pub fn number(text: &str, domain: Domain) -> Checked<f64> {
    let text = text.trim();
    let plain = text.replace('−', "-").replace(['d', 'D'], "e");
    match ungrouped(&plain).unwrap_or(plain).parse::<f64>() {
        Ok(value) if value.is_finite() => domain.check(value),
        _ if text.is_empty() => Err("A number is needed.".to_owned()),
        _ if text.contains(',') => Err(MISPLACED_COMMA.to_owned()),
        _ => Err(format!("“{text}” is not a number.")),
    }
}

/// A number in `unit`, as the project stores it. A rate may bring a unit of its own: `12 L/s`.
pub fn amount(text: &str, unit: &Unit, domain: Domain) -> Checked<f64> {
    let (text, unit) = match RateUnit::split_off(text).filter(|_| unit.is_rate()) {
        Some((bare, own)) => (bare, &unit.instead(own).ok_or(UNDEFINED_UNITS)?),
        None => (text, unit),
    };
    domain.check(unit.stored(number(text, domain)?))
}

const UNDEFINED_UNITS: &str =
    "The model's own units are not stated, so a rate cannot be converted. Choose them first, under Units.";

/// What a field shows of `value`, for [`amount`] to read.
pub fn amount_text(value: f64, unit: &Unit) -> String {
    number_text(unit.editable(value))
}

/// `text` without its thousands separators, if they stand just where such separators do.
fn ungrouped(text: &str) -> Option<String> {
    let separator = text.chars().find(|letter| ",'’ \u{a0}\u{2009}\u{202f}".contains(*letter))?;
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let are_digits = |digits: &str| digits.bytes().all(|byte| byte.is_ascii_digit());
    let mut groups = whole.split(separator);
    let first = groups.next()?;
    let is_grouped = (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && are_digits(first)
        && are_digits(fraction)
        && groups.all(|group| group.len() == 3 && are_digits(group));
    is_grouped.then(|| text.replace(separator, ""))
}

/// The shortest text that reads back as exactly `value`.
pub fn number_text(value: f64) -> String {
    if value == 0.0 {
        "0".to_owned()
    } else if (1e-5..1e12).contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}

/// One of `count` things that people number from 1, as an index.
pub fn index(text: &str, count: usize, noun: &str) -> Checked<usize> {
    match number(text, Domain::Count)? as usize {
        place if place <= count => Ok(place - 1),
        place => Err(format!("There is no {noun} {place}, only {}.", wording::count(count, noun))),
    }
}

/// `all`, `1-4, 7` or GWM's `1-4:7`, ascending and without repeats.
pub fn periods(text: &str, count: usize) -> Checked<Vec<usize>> {
    if text.trim().eq_ignore_ascii_case("all") {
        return Ok((0..count).collect());
    }
    let joined = text.split(['-', '–']).map(str::trim).collect::<Vec<_>>().join("-");
    let mut periods = BTreeSet::new();
    for part in joined.split([',', ':', ';', ' ']).filter(|part| !part.is_empty()) {
        let (first, last) = part.split_once('-').unwrap_or((part, part));
        let (first, last) = (index(first, count, "period")?, index(last, count, "period")?);
        if first > last {
            return Err(format!("{part} runs backwards."));
        }
        periods.extend(first..=last);
    }
    if periods.is_empty() {
        return Err("List the periods, as in 1-4, 7, or write all.".to_owned());
    }
    Ok(periods.into_iter().collect())
}

pub fn periods_text(periods: &[usize]) -> String {
    let run_text = |run: &[usize]| match run {
        [first, .., last] => format!("{}-{}", first + 1, last + 1),
        _ => (run[0] + 1).to_string(),
    };
    periods.chunk_by(|a, b| a + 1 == *b).map(run_text).collect::<Vec<_>>().join(", ")
}

/// The sizes of `count` rows or columns: one for all, or a list in which `10*50` is ten of 50.
pub fn sizes(text: &str, count: usize, noun: &str) -> Checked<Vec<f64>> {
    let mut runs = Vec::new();
    for part in text.split_whitespace().map(|part| part.trim_end_matches([',', ';'])) {
        if part.contains(',') {
            // `100,200` could be one size or two.
            return Err("Write sizes without commas, and with a space between them.".to_owned());
        }
        let (repeats, size) = part.split_once(['*', '×']).unwrap_or(("1", part));
        runs.push((number(repeats, Domain::Count)? as usize, number(size, Domain::Positive)?));
    }
    match runs.iter().fold(0, |total: usize, run| total.saturating_add(run.0)) {
        1 => Ok(vec![runs[0].1; count]),
        given if given == count => {
            Ok(runs.into_iter().flat_map(|(repeats, size)| std::iter::repeat_n(size, repeats)).collect())
        }
        given => Err(format!(
            "{} for {}: give one for all, or one for each.",
            wording::count(given, "size"),
            wording::count(count, noun)
        )),
    }
}

pub fn sizes_text(sizes: &[f64]) -> String {
    let run_text = |run: &[f64]| match run.len() {
        repeats if repeats == 1 || repeats == sizes.len() => number_text(run[0]),
        repeats => format!("{repeats}*{}", number_text(run[0])),
    };
    sizes.chunk_by(|a, b| a == b).map(run_text).collect::<Vec<_>>().join(" ")
}

/// A value, its label, and other words for it, such as GWM's keyword.
pub(super) type Choice<T> = (T, &'static str, &'static [&'static str]);

/// Takes a label, another word for it, or the start of exactly one label.
pub(super) fn choice<T: Copy>(text: &str, choices: &[Choice<T>]) -> Checked<T> {
    let typed = text.trim().to_lowercase();
    let is_named =
        |(_, label, words): &&Choice<T>| label.to_lowercase() == typed || words.contains(&typed.as_str());
    let mut begun =
        choices.iter().filter(|(_, label, _)| !typed.is_empty() && label.to_lowercase().starts_with(&typed));
    let only_begun = begun.next().filter(|_| begun.next().is_none());
    (choices.iter().find(is_named).or(only_begun).map(|choice| choice.0))
        .ok_or_else(|| format!("Expected one of: {}.", labels(choices).join(", ")))
}

pub(super) fn labels<T>(choices: &[Choice<T>]) -> Vec<&'static str> {
    choices.iter().map(|choice| choice.1).collect()
}
