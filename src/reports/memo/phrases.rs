//! Figures and scraps of sentences that several sections use.

use super::html::{Column, Fit};
use crate::model::Project;
use crate::plan::{Point, extremes};
use crate::reports::labels::grouped;
use crate::reports::wording::{self, number, with_unit};

/// The most names in a sentence, and rows in a table that only illustrates.
pub const MOST_NAMED: usize = 10;
pub const MOST_ROWS: usize = 40;

pub fn capitalized(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// `one` for a count of 1, else `many`.
pub fn agreeing<'a>(count: usize, one: &'a str, many: &'a str) -> &'a str {
    if count == 1 { one } else { many }
}

pub fn names<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    wording::list(&Vec::from_iter(names), MOST_NAMED)
}

/// What to say under a table that has only the first [`MOST_ROWS`] of `all`; empty if it is whole.
pub fn rest(all: usize) -> String {
    all.checked_sub(MOST_ROWS + 1)
        .map_or(String::new(), |more| format!("The workbook lists {} more.", more + 1))
}

/// `50 ft` or `40 to 50 ft`; empty if there are no values.
pub fn span(values: impl IntoIterator<Item = f64>, unit: &str) -> String {
    match extremes(values).map(|(low, high)| [low, high].map(number)) {
        None => String::new(),
        Some([low, high]) if low == high => with_unit(&low, unit),
        Some([low, high]) => format!("{low} to {}", with_unit(&high, unit)),
    }
}

/// `1`, `1–3, 7`, from ascending places that count from 0.
pub fn runs(places: &[usize]) -> String {
    let run = |run: &[usize]| match run {
        [first, .., last] => format!("{}–{}", first + 1, last + 1),
        _ => (run[0] + 1).to_string(),
    };
    places.chunk_by(|a, b| a + 1 == *b).map(run).collect::<Vec<_>>().join(", ")
}

/// The decimals that give four digits of the largest value, or five if the smallest needs that; fewer if only zeros
/// would follow.
pub fn decimals(values: impl Iterator<Item = f64>) -> usize {
    let sizes: Vec<f64> = values.filter(|value| value.is_normal()).map(f64::abs).collect();
    let Some((least, greatest)) = extremes(sizes.iter().copied()) else { return 0 };
    let for_digits = |digits: f64, size: f64| (digits - 1.0 - size.log10().floor()).clamp(0.0, 12.0) as i32;
    let is_noise = least < 1e-5 * greatest;
    let most = for_digits(3.0, if is_noise { greatest } else { least })
        .clamp(for_digits(4.0, greatest), for_digits(5.0, greatest));
    let is_enough = |decimals: &i32| {
        sizes.iter().all(|size| (size * 10f64.powi(most)).round() % 10f64.powi(most - decimals) == 0.0)
    };
    (0..most).find(is_enough).unwrap_or(most) as usize
}

/// Empty for NaN.
pub fn fixed(value: f64, decimals: usize) -> String {
    let digits = format!("{:.decimals$}", value.abs());
    match value {
        _ if value.is_nan() => String::new(),
        _ if value.abs() >= 1e12 => number(value),
        _ if digits.bytes().all(|digit| matches!(digit, b'0' | b'.')) => "0".into(),
        ..0.0 => format!("-{}", grouped(&digits)),
        _ => grouped(&digits),
    }
}

/// As [`fixed`], but a value that is not 0 never reads as 0.
pub fn exact(value: f64, decimals: usize) -> String {
    Some(fixed(value, decimals)).filter(|text| text != "0").unwrap_or_else(|| wording::number_to(value, 1))
}

/// A column whose decimal points line up.
pub fn figures(heading: &str, unit: &str, decimals: usize, values: &[f64]) -> Column {
    Column::new(Fit::Figures, heading, values.iter().map(|&value| exact(value, decimals))).in_unit(unit)
}

/// The easting and the northing, to about a tenth of the narrowest cell.
pub fn coordinates(project: &Project, narrowest: f64) -> impl Fn(Point) -> [String; 2] {
    let grid = &project.flow.grid;
    let (frame, scale) = (grid.frame(), grid.placement.as_ref().map_or(1.0, |placement| placement.scale));
    let decimals = (1.0 - (narrowest * scale).log10().floor()).clamp(0.0, 8.0) as usize;
    move |Point { x, y }| frame.to_world([x, y]).map(|value| fixed(value, decimals))
}

/// What the two coordinates are called, and their unit if that is known.
pub fn axes(project: &Project) -> ([&'static str; 2], &'static str) {
    let grid = &project.flow.grid;
    let Some(placement) = &grid.placement else { return (["X", "Y"], grid.length_unit.symbol()) };
    let unit = match placement.crs.as_ref().and_then(crate::formats::gis::metres_per_unit) {
        Some(1.0) => "m",
        Some(0.3048) => "ft",
        Some(metres) if (metres - 1200.0 / 3937.0).abs() < 1e-9 => "US ft",
        None if placement.crs.is_none() && placement.scale == 1.0 => grid.length_unit.symbol(),
        _ => "",
    };
    (["Easting", "Northing"], unit)
}
