//! Round numbers for axes, legends and contours.

use super::wording;

/// Whether two values differ by no more than a solver's rounding.
pub fn indistinct(low: f64, high: f64) -> bool {
    high - low <= 1e-9 * low.abs().max(high.abs()) || !(high - low).is_normal()
}

/// `before` less `after`, or 0 if only rounding parts them. NaN if either is.
pub fn fall(before: f64, after: f64) -> f64 {
    if indistinct(before.min(after), before.max(after)) { (before - after) * 0.0 } else { before - after }
}

/// A marked value, with its label.
#[derive(Clone, Debug, PartialEq)]
pub struct Tick {
    pub value: f64,
    pub label: String,
}

/// The least of 1, 2 or 5 times a power of ten that cuts `span` into at most `parts`.
pub fn round_step(span: f64, parts: usize) -> f64 {
    let least = span / parts.max(1) as f64 * (1.0 - 1e-9);
    let decade = 10f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0]
        .into_iter()
        .map(|times| times * decade)
        .find(|&step| step >= least)
        .unwrap_or(10.0 * decade)
}

/// The multiples of `step` from `low` to `high`.
pub fn multiples(low: f64, high: f64, step: f64) -> Vec<Tick> {
    let (first, last) = ((low / step - 1e-9).ceil() as i64, (high / step + 1e-9).floor() as i64);
    let tick = |value| Tick { value, label: label(value, step) };
    (first..=last).map(|count| tick(count as f64 * step)).collect()
}

/// Round values that cut the range into at most `parts`; none if it has no width.
pub fn linear(low: f64, high: f64, parts: usize) -> Vec<Tick> {
    if indistinct(low, high) { Vec::new() } else { multiples(low, high, round_step(high - low, parts)) }
}

/// Powers of ten in a positive range, with 2 and 5 times them where there is room.
pub fn logarithmic(low: f64, high: f64, parts: usize) -> Vec<Tick> {
    let (first, last) = (low.log10().floor() as i32, high.log10().ceil() as i32);
    let decades = (high.log10() - low.log10()).max(1.0);
    let times: &[f64] = if decades * 3.0 <= parts as f64 { &[1.0, 2.0, 5.0] } else { &[1.0] };
    let stride = (decades / parts.max(1) as f64).ceil() as i32;
    let powers = (first..=last).filter(|power| power % stride == 0).map(|power| 10f64.powi(power));
    (powers.flat_map(|power| times.iter().map(move |times| times * power)))
        .filter(|value| (low * (1.0 - 1e-9)..=high * (1.0 + 1e-9)).contains(value))
        .map(|value| Tick { value, label: label(value, value) })
        .collect()
}

/// `value` to the precision of `step`.
fn label(value: f64, step: f64) -> String {
    let digits = (value / step).abs().max(1.0).log10() as usize + 2;
    if value.abs() >= 1e8 {
        format!("{:e}", rounded(value, digits))
    } else {
        wording::number_to(value, digits)
    }
}

fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.digits$e}").parse().unwrap_or(value)
}
