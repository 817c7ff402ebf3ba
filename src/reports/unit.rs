//! The one scale between a project's numbers, which are in its model's units, and what people read and type.

use std::fmt;

use super::labels::{self, number, with_unit};
use crate::manage::rounded;
use crate::model::{Item, LengthUnit, Measure, Project, RateUnit, TimeUnit, Weighting};

/// A maximum this large stands for none, in any unit.
const NO_MAXIMUM: f64 = 1e20;

/// The unit in which a number is shown. Every method takes values in the model's units, unless it says otherwise.
#[derive(Clone, Debug, PartialEq)]
pub struct Unit {
    /// Empty if there is none, or none that is known.
    pub symbol: String,
    /// So many of the model's units make one of these.
    pub size: f64,
    /// For a rate: the model's units, into which any other unit of rate can be turned.
    of_rate: Option<(LengthUnit, TimeUnit)>,
}

impl Default for Unit {
    fn default() -> Self {
        "".into()
    }
}

/// A label alone, which changes no number.
impl From<&str> for Unit {
    fn from(symbol: &str) -> Self {
        Self { symbol: symbol.to_owned(), size: 1.0, of_rate: None }
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.symbol)
    }
}

impl Unit {
    /// The project's unit of rate. It is the model's own for as long as that is undefined.
    pub fn rate(project: &Project) -> Self {
        let (flow, chosen) = (&*project.flow, project.management.rate_unit);
        let (symbol, size) = match chosen.symbol().zip(chosen.factor(flow)) {
            Some((symbol, size)) => (symbol.to_owned(), size),
            None => (labels::rate_unit(flow), 1.0),
        };
        Self { symbol, size, of_rate: Some((flow.grid.length_unit, flow.time_unit)) }
    }

    /// For what the model counts in the unit that `symbol` spells.
    pub fn spelled(project: &Project, symbol: &str) -> Self {
        if symbol == labels::rate_unit(&project.flow) { Self::rate(project) } else { symbol.into() }
    }

    /// Of a variable's value, or a constraint's bound.
    pub fn of(project: &Project, item: Item) -> Self {
        Self::spelled(project, &labels::item_unit(project, item))
    }

    pub fn measure(project: &Project, measure: &Measure) -> Self {
        Self::spelled(project, &labels::measure_unit(&project.flow, measure))
    }

    pub fn objective(project: &Project) -> Self {
        Self::spelled(project, &labels::objective_unit(project))
    }

    /// Of a variable's cost. It is named only where a chosen unit of rate would leave that in doubt.
    pub fn cost(project: &Project, item: Item) -> Self {
        let (own, objective) = (Self::of(project, item), &project.management.objective);
        let is_weighted = match objective.weighting {
            Weighting::FlowVariables => matches!(item, Item::FlowVariable(_)),
            weighting => weighting == Weighting::All,
        };
        let per = |unit: String| Self { symbol: format!("per {unit}"), ..Self::default() };
        match () {
            () if own.size == 1.0 || Self::objective(project).is_rate() => Self::default(),
            () if is_weighted => per(labels::volume_unit(&project.flow)),
            // Without a label the objective is a rate while every cost is 1, and a cost would jump as it left 1.
            () if objective.unit.is_empty() => per(labels::rate_unit(&project.flow)),
            () => Self::default().per(&own),
        }
    }

    /// Of a price or a response: `$ per L/s`.
    pub fn per(&self, other: &Self) -> Self {
        let below = if other.symbol.is_empty() { "unit" } else { &other.symbol };
        let symbol = format!("{self} per {below}").trim_start().to_owned();
        Self { symbol, size: self.size / other.size, of_rate: None }
    }

    pub fn is_rate(&self) -> bool {
        self.of_rate.is_some()
    }

    /// The same rates in another unit. None if these are not rates, or the model's units are undefined.
    pub fn instead(&self, other: RateUnit) -> Option<Self> {
        let (length, time) = self.of_rate?;
        Some(Self { symbol: other.symbol()?.to_owned(), size: other.factor_in(length, time)?, ..*self })
    }

    /// `value` in this unit, without the digits that arithmetic adds.
    pub fn shown(&self, value: f64) -> f64 {
        if self.changes(value) { to_digits(value / self.size, 12) } else { value }
    }

    /// The inverse of [`Self::shown`].
    pub fn stored(&self, shown: f64) -> f64 {
        if self.changes(shown) { to_digits(shown * self.size, 15) } else { shown }
    }

    /// For a field: as it was typed if that was in this unit, and else to seven digits.
    pub fn editable(&self, value: f64) -> f64 {
        let shown = self.shown(value);
        if self.changes(value) && to_digits(shown, 10) != shown { to_digits(shown, 7) } else { shown }
    }

    /// The nearest value that is round in this unit, to about `precision`.
    pub fn rounded(&self, value: f64, precision: f64) -> f64 {
        self.stored(rounded(self.shown(value), precision / self.size))
    }

    fn changes(&self, value: f64) -> bool {
        self.size != 1.0 && value.abs() < NO_MAXIMUM
    }

    /// `12`.
    pub fn number(&self, value: f64) -> String {
        number(self.shown(value))
    }

    /// `12 L/s`.
    pub fn amount(&self, value: f64) -> String {
        with_unit(&self.number(value), &self.symbol)
    }
}

fn to_digits(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}
