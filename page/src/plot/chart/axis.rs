//! A chart's axes: their range, ticks and mapping to pixels.

use std::ops::Range;

use gwm::model::{Calendar, Date};
use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};

use crate::plot::ticks::{self, Tick};
use crate::wording::Unit;

/// Longer names are cut.
const LONGEST_NAME: usize = 22;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Axis {
    pub title: String,
    pub spacing: Spacing,
    /// None: a little more than the series need.
    pub range: Option<(f64, f64)>,
    /// In which its ticks and its figures are given. The chart's points stay in the model's units.
    pub unit: Unit,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Spacing {
    #[default]
    Linear,
    /// Linear, with ticks at whole numbers only.
    Whole,
    Logarithmic,
    /// The names of 0, 1, 2 and so on.
    Named(Vec<String>),
    /// Linear, without ticks.
    Bare,
    /// Times, with ticks at the starts of days, months or years.
    Dates(Calendar),
}

impl Axis {
    pub fn new(title: impl Into<String>, spacing: Spacing) -> Self {
        Self { title: title.into(), spacing, range: None, unit: Unit::default() }
    }

    pub fn in_unit(self, unit: &Unit) -> Self {
        Self { unit: unit.clone(), ..self }
    }

    pub fn between(self, low: f64, high: f64) -> Self {
        Self { range: Some((low, high)), ..self }
    }

    /// Fitted to `values`, with at most about `parts` ticks.
    pub(super) fn fitted(&self, values: impl Iterator<Item = f64>, parts: usize) -> Ruler {
        let logarithmic = self.spacing == Spacing::Logarithmic;
        let (low, high) = match (&self.spacing, self.range) {
            (_, Some((low, high))) if !ticks::indistinct(low, high) && (low > 0.0 || !logarithmic) => {
                (low, high)
            }
            (Spacing::Named(names), _) => (-0.5, names.len().max(1) as f64 - 0.5),
            (Spacing::Logarithmic, _) => {
                let (low, high) = crate::extremes(values.map(f64::log10)).unwrap_or_default();
                (10f64.powf((low - 0.1).floor()), 10f64.powf((high + 0.1).ceil()))
            }
            _ => padded(crate::extremes(values).unwrap_or_default(), self.spacing == Spacing::Whole),
        };
        let ruler = Ruler { low, high, logarithmic, ticks: Vec::new() };
        let (low, high) = (low / self.unit.size, high / self.unit.size);
        let mut ticks = match &self.spacing {
            Spacing::Linear => ticks::linear(low, high, parts),
            Spacing::Whole => ticks::multiples(low, high, ticks::round_step(high - low, parts).max(1.0)),
            Spacing::Logarithmic => ticks::logarithmic(low, high, parts),
            Spacing::Named(names) => {
                let tick =
                    |(index, name): (usize, &String)| Tick { value: index as f64, label: shortened(name) };
                names
                    .iter()
                    .enumerate()
                    .step_by(names.len().div_ceil(parts.max(1)).max(1))
                    .map(tick)
                    .collect()
            }
            Spacing::Bare => Vec::new(),
            Spacing::Dates(calendar) => date_ticks(calendar, low, high, parts).unwrap_or_default(),
        };
        ticks.iter_mut().for_each(|tick| tick.value *= self.unit.size);
        Ruler { ticks, ..ruler }
    }
}

fn date_ticks(calendar: &Calendar, low: f64, high: f64, parts: usize) -> Option<Vec<Tick>> {
    let (first, last) = (calendar.date(low)?, calendar.date(high)?);
    let days = (last.days_since(first)? as usize).div_ceil(parts.max(1)).max(1);
    let months = [1, 2, 3, 6].into_iter().find(|months| 31 * months >= days);
    let months = months.unwrap_or_else(|| 12 * ticks::round_step(days as f64 / 366.0, 1).max(1.0) as usize);
    let (is_daily, years) = (days <= 10, (months / 12).max(1) as i16);
    let new_year = Date { year: first.year - first.year % years, month: 1, day: 1 };
    let mut ticks = Vec::new();
    for step in 0.. {
        let date = if is_daily {
            first.days_later((step * days) as i64)
        } else {
            new_year.months_later(step * months)
        };
        let Some(date) = date.filter(|&date| date <= last) else { break };
        let label = match months {
            _ if is_daily => date.label(),
            ..12 => date.month_label(),
            _ => date.year.to_string(),
        };
        ticks.extend(
            calendar.time(date).filter(|&value| value >= low - 1e-9).map(|value| Tick { value, label }),
        );
    }
    Some(ticks)
}

fn padded((low, high): (f64, f64), whole: bool) -> (f64, f64) {
    let margin = match ticks::indistinct(low, high) {
        false => (high - low) * 0.06,
        true if whole || high == 0.0 => 1.0,
        true => high.abs() * 0.05,
    };
    (low - margin, high + margin)
}

/// Control characters are not allowed in XML.
pub(super) fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

fn shortened(name: &str) -> String {
    match name.char_indices().nth(LONGEST_NAME) {
        Some((end, _)) => printable(&name[..end]) + "…",
        None => printable(name),
    }
}

#[derive(Clone, Debug)]
pub(super) struct Ruler {
    low: f64,
    high: f64,
    logarithmic: bool,
    pub ticks: Vec<Tick>,
}

impl Ruler {
    pub fn fraction(&self, value: f64) -> f64 {
        if self.logarithmic {
            (value / self.low).ln() / (self.high / self.low).ln()
        } else {
            (value - self.low) / (self.high - self.low)
        }
    }

    pub fn value(&self, fraction: f64) -> f64 {
        if self.logarithmic {
            self.low * (self.high / self.low).powf(fraction)
        } else {
            self.low + (self.high - self.low) * fraction
        }
    }
}

impl Ranged for Ruler {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (start, end): (i32, i32)) -> i32 {
        start + (f64::from(end - start) * self.fraction(*value).clamp(0.0, 1.0)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        self.ticks.iter().map(|tick| tick.value).filter(|_| !hint.weight().allow_light_points()).collect()
    }

    fn range(&self) -> Range<f64> {
        self.low..self.high
    }
}

impl ValueFormatter<f64> for Ruler {
    fn format_ext(&self, value: &f64) -> String {
        self.ticks.iter().find(|tick| tick.value == *value).map(|tick| tick.label.clone()).unwrap_or_default()
    }
}
