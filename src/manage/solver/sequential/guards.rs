//! A trust region for the heads of cells that a step has dried.
//!
//! No limit marks where a cell goes dry. Shrinking every rate's move would stop at the first such place that is
//! met; bounding the fall of that one head lets the other wells go on, and this one give way to them.

use super::{Point, Sequence};
use crate::flow::Observation;
use crate::lp::{Row, Sense};
use crate::manage::solver::Stop;
use crate::model::{Cell, Quantity};

/// What the allowed fall is multiplied by after the cell dried, and after it was used up and the cell did not.
const DRIED: f64 = 0.4;
const STAYED_WET: f64 = 1.5;
/// A guard cannot stop a cell from drying whose head was to fall by less than this share of what moves it.
const LEAST_NET_FALL: f64 = 0.1;

pub(super) struct Guard {
    pub cell: Cell,
    pub period: usize,
    /// The head is that in this bore, and not the cell's.
    bore: Option<String>,
    allowed_fall: f64,
    /// The head's response to each rate, at the centre.
    slopes: Vec<f64>,
}

impl Guard {
    pub fn head(&self) -> Observation {
        let (cell, period) = (self.cell, self.period);
        let head = self
            .bore
            .clone()
            .map_or(Quantity::Head { cell, period }, |bore| Quantity::WellHead { bore, period });
        Observation { terms: vec![(head, 1.0)] }
    }

    /// The predicted fall from `from` to `to`, and the same with no rate's part cancelling another's.
    fn fall(&self, from: &[f64], to: &[f64]) -> (f64, f64) {
        let parts =
            self.slopes.iter().zip(from.iter().zip(to)).map(|(slope, (from, to))| slope * (from - to));
        parts.fold((0.0, 0.0), |(net, gross), part| (net + part, gross + part.abs()))
    }

    pub fn holds(&self, from: &[f64], to: &[f64]) -> bool {
        self.fall(from, to).0 > 0.999 * self.allowed_fall
    }
}

#[derive(Default)]
pub(super) struct Guards(pub Vec<Guard>);

impl Guards {
    pub fn rows(&self, centre: &[f64]) -> impl Iterator<Item = Row> {
        self.0.iter().filter_map(|guard| {
            let terms: Vec<_> =
                guard.slopes.iter().copied().enumerate().filter(|term| term.1 != 0.0).collect();
            let mut row =
                Row { name: String::new(), terms, sense: Sense::AtLeast, rhs: 0.0, is_rounded: true };
            row.rhs = row.activity(centre) - guard.allowed_fall;
            (!row.terms.is_empty()).then_some(row)
        })
    }

    pub fn hold(&self, from: &[f64], to: &[f64]) -> bool {
        self.0.iter().any(|guard| guard.holds(from, to))
    }

    /// After the step from `from` to `to` was taken.
    pub fn advance(&mut self, from: &[f64], to: &[f64], was_refused: bool) {
        for guard in self.0.iter_mut().filter(|guard| !was_refused && guard.holds(from, to)) {
            guard.allowed_fall *= STAYED_WET;
        }
    }
}

impl Sequence<'_, '_> {
    /// Guards a cell or a bore that dried on the way to `to`. Returns whether that alone shortens the step.
    pub(super) fn guard(
        &mut self,
        guards: &mut Guards,
        (cell, period): (Cell, usize),
        bore: Option<&String>,
        centre: &Point,
        to: &[f64],
    ) -> Result<bool, Stop> {
        let known = guards
            .0
            .iter()
            .position(|guard| (guard.cell, guard.period, guard.bore.as_ref()) == (cell, period, bore));
        let place = known.unwrap_or(guards.0.len());
        if known.is_none() {
            guards.0.push(Guard {
                cell,
                period,
                bore: bore.cloned(),
                allowed_fall: f64::MAX,
                slopes: Vec::new(),
            });
            self.respond(&mut guards.0[place..], centre)?;
        }
        let guard = &mut guards.0[place];
        let (net, gross) = guard.fall(&centre.trial.rates, to);
        guard.allowed_fall = DRIED * guard.allowed_fall.min(net.max(LEAST_NET_FALL * gross));
        Ok(net > LEAST_NET_FALL * gross)
    }

    /// Finds the guards' slopes at `centre`.
    pub(super) fn respond(&mut self, guards: &mut [Guard], centre: &Point) -> Result<(), Stop> {
        if guards.is_empty() {
            return Ok(());
        }
        let heads: Vec<_> = guards.iter().map(Guard::head).collect();
        let columns = self.solver.head_responses(&centre.trial, &heads)?;
        for (index, guard) in guards.iter_mut().enumerate() {
            guard.slopes = columns.iter().map(|column| column[index]).collect();
        }
        Ok(())
    }
}
