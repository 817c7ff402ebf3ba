//! Heads and drawdowns of one layer, and their contours.

use std::collections::BTreeMap;

use super::{Standing, Study};
use crate::flow::Simulation;
use crate::plan::{Level, Plan, extremes};
use crate::reports::ticks::{self, Tick};

/// Intervals between contours over most of a surface, and over all of it with the cones around its wells.
const USUAL_INTERVALS: usize = 12;
const MOST_INTERVALS: usize = 30;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    Head,
    Drawdown,
}

impl Topic {
    pub fn word(self) -> &'static str {
        match self {
            Self::Head => "head",
            Self::Drawdown => "drawdown",
        }
    }
}

/// A layer at the end of a period.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Scene {
    pub period: usize,
    pub level: Level,
}

pub struct Surface {
    pub plan: Plan,
    /// By the plan's index; NaN where there is none.
    pub values: Vec<f64>,
}

impl Study<'_> {
    /// Where most limits are broken or bind; else the layer of the largest well, when most is pumped.
    pub(in crate::reports) fn telling_scene(&self) -> Scene {
        let flow = &self.project.flow;
        let mut tight = BTreeMap::<Scene, [usize; 2]>::new();
        for placed in self.limits.iter().filter(|placed| placed.standing >= Standing::Binding) {
            let Some(&cell) = placed.cells.first() else { continue };
            let scene = Scene { period: placed.limit.period, level: Level::of(flow, cell) };
            tight.entry(scene).or_default()[usize::from(placed.standing == Standing::Binding)] += 1;
        }
        let by_pumping = || {
            let total = |period: usize| self.wells.iter().map(|well| well.rates[period]).sum::<f64>();
            let period = (0..flow.periods.len()).max_by(|&a, &b| total(a).total_cmp(&total(b)));
            let largest = self.wells.iter().max_by(|a, b| a.volume.total_cmp(&b.volume));
            let cell = largest.and_then(|well| well.variables[0].sites().first().copied());
            Scene {
                period: period.unwrap_or(0),
                level: cell.map_or_else(Level::default, |cell| Level::of(flow, cell)),
            }
        };
        tight.into_iter().max_by_key(|&(_, counts)| counts).map_or_else(by_pumping, |(scene, _)| scene)
    }

    /// Heads are those of [`Self::shown`]. Drawdown needs a plan that was simulated.
    pub(in crate::reports) fn surface(
        &self,
        topic: Topic,
        Scene { period, level }: Scene,
    ) -> Option<Surface> {
        let flow = &self.project.flow;
        let heads =
            |simulation: Option<&Simulation>| level.pick(flow, &simulation?.periods.get(period)?.heads);
        let values = match topic {
            Topic::Head => heads(self.shown())?,
            Topic::Drawdown => {
                let pairs = heads(self.reference)?.into_iter().zip(heads(self.simulation)?);
                pairs.map(|(before, after)| ticks::fall(before, after)).collect()
            }
        };
        Some(Surface { plan: self.plan.renewed(flow, level), values })
    }
}

impl Surface {
    /// Round levels, evenly spaced and strictly inside the range of `values`.
    pub fn levels(values: impl Iterator<Item = f64>) -> Vec<Tick> {
        let mut values: Vec<f64> = values.filter(|value| value.is_finite()).collect();
        let Some((low, high)) =
            extremes(values.iter().copied()).filter(|ends| !ticks::indistinct(ends.0, ends.1))
        else {
            return Vec::new();
        };
        let places = [values.len() / 50, values.len() - 1 - values.len() / 50];
        let [from, to] = places.map(|place| *values.select_nth_unstable_by(place, f64::total_cmp).1);
        let span = (to - from).max((high - low) * USUAL_INTERVALS as f64 / MOST_INTERVALS as f64);
        let margin = (high - low) * 1e-3;
        ticks::multiples(low + margin, high - margin, ticks::round_step(span, USUAL_INTERVALS))
    }
}
